"""Time every explorer's redraw beside the same figure through ``interactive_output``.

    python -m tests.benchmarks.redraw [NN ...]

Both run in one kernel, in turns, from the change of a slider's value to the finished PNG.
"""

import statistics
import sys
import time

import nbformat
from nbclient import NotebookClient

from tests.checkout import CHAPTERS

MOVES = 9


def measure():
    """Runs inside the kernel, after the chapter."""
    import ipywidgets
    import matplotlib.pyplot as plt

    from tailwise.widgets.sweep import live_explorers

    for explorer in live_explorers():
        figure = explorer._canvas._figure
        name, control = max(explorer._controls.items(), key=lambda item: len(item[1].positions))

        def usual_way(explorer=explorer, figure=figure, **values):
            options = {"figsize": figure.get_size_inches(), "dpi": figure.dpi}
            _, axes = plt.subplots(1, len(figure.axes), **options)
            explorer._draw(axes, **values)
            plt.show()

        theirs = {key: each.widget() for key, each in explorer._controls.items()}
        ipywidgets.interactive_output(usual_way, theirs)
        here = control.positions.index(control.value)
        values = [control.positions[here - 1 if here else 1], control.value]
        times = [], []
        for move in range(MOVES):
            for widget, spent in zip((explorer._inputs[name], theirs[name]), times, strict=True):
                start = time.perf_counter()
                widget.value = values[move % 2]
                spent.append(1000 * (time.perf_counter() - start))
        yield explorer._draw.__name__, *map(statistics.median, times)


def main(numbers):
    rows = []
    print(f"{'explorer':<30}{'ours (ms)':>10}{'interactive_output':>20}{'ratio':>7}")
    for path in CHAPTERS:
        if numbers and path.stem[:2] not in numbers:
            continue
        notebook = nbformat.read(path, 4)
        sources = ["from tests.benchmarks.redraw import measure; rows = list(measure())"]
        sources += ["for row in rows: print(*row)"]
        notebook.cells += map(nbformat.v4.new_code_cell, sources)
        here = {"metadata": {"path": path.parents[1]}}
        NotebookClient(notebook, resources=here, extra_arguments=["--log-level=ERROR"]).execute()
        for line in "".join(output.text for output in notebook.cells[-1].outputs).splitlines():
            name, ours, theirs = line.split()
            ours, theirs = float(ours), float(theirs)
            rows.append((ours, theirs, theirs / ours))
            print(f"{path.stem[:2]} {name:<27}{ours:10.0f}{theirs:20.0f}{theirs / ours:7.2f}")
    ours, theirs, ratio = map(statistics.median, zip(*rows, strict=True))
    print(f"{'median':<30}{ours:10.0f}{theirs:20.0f}{ratio:7.2f}")


if __name__ == "__main__":
    main(sys.argv[1:])
