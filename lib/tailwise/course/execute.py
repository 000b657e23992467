"""Running a notebook, widgets included."""

import os
import re
from pathlib import Path

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from tailwise.course.files import CourseError

_SWEEP = "from tailwise.widgets.sweep import sweep_all; sweep_all()"
_CELL_SECONDS = 600


def execute(notebook: NotebookNode, path: Path) -> None:
    """Run every cell in a new kernel, then sweep the explorers. Outputs go into ``notebook``.

    Raises CourseError on an exception or a warning, in a cell or in a widget's callback.
    """
    # With no folders to search, "python3" can only be the Python that is running now.
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        notebook,
        km=manager,
        timeout=_CELL_SECONDS,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
        extra_arguments=["--log-level=ERROR"],
    )
    notebook.cells.append(new_code_cell(_SWEEP))
    try:
        client.execute(cleanup_kc=True, env=os.environ | {"TQDM_DISABLE": "1"})
        faults = _hidden_faults(notebook)
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        faults = [str(error)]
    finally:
        notebook.cells.pop()
    if faults:
        plain = re.sub(r"\x1b\[[0-9;]*m", "", faults[0])
        raise CourseError(f"{path.parent.name}/{path.name} does not run cleanly:\n{plain}")


def _hidden_faults(notebook: NotebookNode) -> list[str]:
    """Errors that stop no cell: nbclient passes over those raised in a widget's callback."""
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    for saved in notebook.metadata.get("widgets", {}).values():
        for widget in saved["state"].values():
            outputs += widget["state"].get("outputs", [])
    return [
        f"{output['ename']}: {output['evalue']}" if "ename" in output else output["text"]
        for output in outputs
        if output["output_type"] == "error" or output.get("name") == "stderr"
    ]
