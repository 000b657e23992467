"""Making a figure and showing it with a caption."""

import base64
import io
from html import escape
from typing import Any, cast

import numpy as np
from IPython.display import display
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

# 150 dots are drawn for each 100 screen pixels, which keeps text sharp on a projector.
DPI, SCREEN_DPI = 150, 100


def subplots(
    columns: int = 1, rows: int = 1, height: float = 3.6, **options: Any
) -> tuple[Figure, Any]:
    """A figure as wide as the page and its axes. ``options`` go to ``Figure.subplots``."""
    width = 7.2 if columns == 1 else 8.6
    figure = Figure(figsize=(width, height), dpi=DPI, layout="constrained", facecolor="white")
    FigureCanvasAgg(figure)
    return figure, figure.subplots(rows, columns, **options)


def show(figure: Figure, caption: str) -> None:
    """Display a figure from `subplots`. The caption says what is drawn, and is its alt text."""
    publish(render(figure), screen_width(figure), caption)


def render(figure: Figure) -> bytes:
    """The figure as a PNG, compressed lightly because an explorer waits for it."""
    canvas = cast(FigureCanvasAgg, figure.canvas)
    canvas.draw()
    buffer = io.BytesIO()
    pixels = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    pixels.save(buffer, "png", compress_level=1)
    return buffer.getvalue()


def screen_width(figure: Figure) -> int:
    return round(figure.get_figwidth() * SCREEN_DPI)


def publish(png: bytes, width: int, caption: str, live: dict[str, Any] | None = None) -> None:
    """Send a picture, and a ``live`` view to be preferred to it, to the notebook.

    JupyterLab ignores an image's alt text, so the caption is also shown as text.
    """
    bundle = {"image/png": base64.b64encode(png).decode(), "text/plain": f"<Figure: {caption}>"}
    metadata = {"image/png": {"width": width, "alt": caption}}
    display(bundle | (live or {}), metadata=metadata, raw=True)
    style = f"max-width:{width}px;font-size:0.93em;opacity:0.75;margin:0"
    display({"text/html": f'<p style="{style}">{escape(caption)}</p>'}, raw=True)
