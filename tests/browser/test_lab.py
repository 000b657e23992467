import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.lab import PANEL
from tests.checkout import CHAPTERS, ROOT, SOLUTIONS, label

STRESS = "06_gev_stress_scenarios.ipynb"


def test_start_opens_chapter_0_behind_a_token_and_stays_offline(open_notebook, server):
    notebook = open_notebook()
    assert notebook.page.evaluate(f"{PANEL}.context.path") == "notebooks/00_start_here.ipynb"
    assert [
        url for url in notebook.requests if not url.startswith((server[0], "blob:", "data:"))
    ] == []
    expect(notebook.page.get_by_text("Jupyter news")).to_have_count(0)
    stranger = notebook.page.context.browser.new_context()
    assert stranger.request.get(f"{server[0]}/api/contents").status == 403


def test_a_student_stresses_the_index(open_notebook):
    notebook = open_notebook(f"notebooks/{STRESS}")
    notebook.run_all()
    explorer = notebook.output("block size (days)")
    notebook.slide(explorer, "block size", -2)
    notebook.slide(explorer, "return period", 1)
    expect(explorer.locator(".widget-readout")).to_have_text(["21", "200"])

    exercise = notebook.output("shortest return period")
    exercise.get_by_role("button", name="Check").click()
    expect(exercise.locator(".tailwise-wrong")).to_contain_text("Go left")
    exercise.get_by_role("button", name="Hint").click()
    expect(exercise).to_contain_text("Hint 1 of 2")
    notebook.slide(exercise, "return period", -3)
    exercise.get_by_role("button", name="Check").click()
    expect(exercise.locator(".tailwise-right")).to_contain_text("About 160 years")
    expect(
        notebook.page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
    ).to_have_count(0)


def test_a_student_fills_in_a_sheet_and_sees_the_score(open_notebook):
    notebook = open_notebook(f"exercises/{STRESS}")

    def fill_in(sources):
        notebook.page.evaluate(
            f"""sources => {PANEL}.content.widgets.forEach(({{model}}) => {{
                if (model.id in sources) model.sharedModel.setSource(sources[model.id]) }})""",
            sources,
        )
        notebook.run_all()

    cells = nbformat.read(ROOT / "solutions" / STRESS, 4).cells
    answers = {cell.id: cell.source for cell in cells if "BEGIN SOLUTION" in cell.source}
    fill_in({key: text.replace("n / period", "n / perid") for key, text in answers.items()})
    expect(notebook.output("Problem 6.1")).to_contain_text("line 3:   return 1 - (1 - n / perid)")
    expect(notebook.output("Score:")).to_contain_text("16 of 17")
    fill_in(answers)
    expect(notebook.output("Score:")).to_contain_text("17 of 17")


@pytest.mark.parametrize("path", CHAPTERS + SOLUTIONS, ids=label)
def test_unrun_it_shows_every_formula_and_figure(open_notebook, path):
    notebook = open_notebook(path.relative_to(ROOT).as_posix())
    assert notebook.formula_faults() == []
    outputs = [o for cell in nbformat.read(path, 4).cells for o in cell.get("outputs", [])]
    figures = sum("image/png" in output.get("data", {}) for output in outputs)
    expect(notebook.page.locator(".jp-RenderedImage img")).to_have_count(figures)
