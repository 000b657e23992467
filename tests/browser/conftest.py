import os

import pytest

from tests.browser import lab


@pytest.fixture(scope="module")
def browser():
    if not lab.find_chromium():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    with lab.chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with lab.serve(tmp_path_factory.mktemp("lab")) as server:
        yield server


@pytest.fixture
def open_notebook(browser, server):
    opened = []

    def open_notebook(path=None, **options):
        opened.append(lab.Notebook(browser, server, path, **options))
        return opened[-1]

    yield open_notebook
    for notebook in opened:
        notebook.page.evaluate(f"{lab.PANEL}.sessionContext.shutdown()")
        notebook.page.close()
