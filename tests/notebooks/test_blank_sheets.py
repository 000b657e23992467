import nbformat
import pytest

from tailwise.course.execute import execute
from tailwise.problems import sheets
from tests.checkout import SHEETS, label


@pytest.mark.parametrize("path", SHEETS, ids=label)
def test_a_blank_sheet_runs_and_scores_nothing(path):
    notebook, problems = nbformat.read(path, 4), sheets.sheet(path.stem)
    assert notebook.metadata.tailwise == {"sheet": path.stem, "format": 1}
    assert not any("SOLUTION" in c.source or "**Solution" in c.source for c in notebook.cells)
    execute(notebook, path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    texts = [output.get("data", {}).get("text/plain", "") for output in outputs]
    for problem in problems:
        assert any(text.startswith(f"Problem {problem.id}: not attempted") for text in texts)
    assert texts[-1].startswith(f"Score: 0 of {sum(p.points for p in problems)} points.")
