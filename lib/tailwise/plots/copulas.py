"""Pictures of copulas."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.contour import QuadContourSet

from tailwise.copulas import Copula

_LEVELS = [0.1, 0.25, 0.5, 0.9, 1.1, 2, 4, 10]
_COLOURS = [
    *("#2166AC", "#4393C3", "#92C5DE", "#D1E5F0"),
    "#F7F7F7",
    *("#FDDBC7", "#F4A582", "#D6604D", "#B2182B"),
]


def unit_square(ax: Axes, title: str = "") -> None:
    """Set up square axes for (u₁, u₂)."""
    ax.set(xlim=(0, 1), ylim=(0, 1), xticks=[0, 0.5, 1], yticks=[0, 0.5, 1], aspect="equal")
    ax.set(xlabel="u₁", ylabel="u₂", title=title)


def copula_density(ax: Axes, copula: Copula, title: str = "") -> QuadContourSet:
    """Map the density: red where pairs are likelier than under independence, blue where less.

    All maps share one colour scale. Pass the result to ``fig.colorbar`` to show it.
    """
    grid = np.clip((1 - np.cos(np.linspace(0, np.pi, 101))) / 2, 1e-4, 1 - 1e-4)
    density = copula.pdf(np.stack(np.meshgrid(grid, grid), axis=-1))
    colours = ListedColormap(_COLOURS)
    norm = BoundaryNorm(_LEVELS, colours.N, extend="both")
    contours = ax.contourf(grid, grid, density, _LEVELS, cmap=colours, norm=norm, extend="both")
    unit_square(ax, title)
    ax.grid(False)
    return contours
