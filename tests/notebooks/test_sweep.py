"""Every control of every explorer in the chapters, driven in a real kernel."""

import nbformat
import pytest

from tailwise.course.execute import execute
from tests.checkout import CHAPTERS, label

COUNT = "from tailwise.widgets.sweep import live_explorers; print(len(live_explorers()))"


@pytest.mark.parametrize("path", CHAPTERS, ids=label)
def test_explorers_survive_the_sweep(path):
    notebook = nbformat.read(path, 4)
    notebook.cells.append(nbformat.v4.new_code_cell(COUNT))
    execute(notebook, path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = sum("widget-view" in kind for output in outputs for kind in output.get("data", {}))
    assert int(outputs[-1].text) >= shown >= 4
