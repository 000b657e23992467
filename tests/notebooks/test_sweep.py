"""Every control of every explorer in the chapters, driven in a real kernel."""

import nbformat
import pytest

from tailwise.course.execute import execute
from tailwise.widgets.explorer import WIDGET_VIEW
from tests.checkout import CHAPTERS, label

COUNT = "from tailwise.widgets.sweep import live_explorers; print(len(live_explorers()))"


@pytest.mark.parametrize("path", CHAPTERS, ids=label)
def test_explorers_survive_the_sweep(path):
    notebook = nbformat.read(path, 4)
    notebook.cells.append(nbformat.v4.new_code_cell(COUNT))
    execute(notebook, path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    # An explorer is a widget that comes with a picture. An upload form has none.
    shown = sum({WIDGET_VIEW, "image/png"} <= output.get("data", {}).keys() for output in outputs)
    assert int(outputs[-1].text) >= shown >= 4
