"""The command line."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from tailwise.course.files import CourseError, material


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the ``tailwise`` command and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("--") and words[0] not in ("--help", "--version")):
        words.insert(0, "start")
    options = _parser().parse_args(words)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a console may lack a letter of a folder's name
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    try:
        return int(options.run(options))
    except (CourseError, OSError) as error:
        print(f"tailwise: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tailwise", description="A course on copulas, extreme values and stress testing."
    )
    parser.add_argument("--version", action="version", version=version("tailwise"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    start = commands.add_parser("start", help="make your own copy and open it (the default)")
    start.add_argument(
        "folder",
        metavar="DIR",
        nargs="?",
        type=Path,
        default=Path("my-course"),
        help="where your copy lives (default: my-course)",
    )
    start.add_argument("--no-launch", action="store_true", help="copy, but do not open JupyterLab")
    start.add_argument("--solutions", action="store_true", help="copy the worked solutions too")
    start.add_argument("--no-browser", action="store_true", help="only print JupyterLab's address")
    start.add_argument("--port", type=int, help="the port for JupyterLab (default: 8888)")
    start.set_defaults(run=_start)

    build = commands.add_parser("build", help="execute the notebooks and regenerate the sheets")
    build.add_argument("chapters", metavar="NN", nargs="*", help="chapter numbers (default: all)")
    build.add_argument("--check", action="store_true", help="change nothing; fail on a stale sheet")
    build.set_defaults(run=_build)
    return parser


# Each command imports its own modules, so that `start` does not wait for those of `build`.


def _start(options: argparse.Namespace) -> int:
    from tailwise.course.lab import launch
    from tailwise.course.start import copy_course

    folder = options.folder.expanduser()
    report = copy_course(material(), folder, options.solutions)
    print(
        f"Your course is in {folder}: {len(report.added)} notebooks added, "
        f"{len(report.updated)} updated, {len(report.kept + report.outdated)} of yours kept."
    )
    if report.outdated:
        print("You changed these, so they were kept, but the course has a newer version:")
        print("\n".join(f"  {name}" for name in report.outdated))
        print("To get it, rename your file and run this command again.")
    return 0 if options.no_launch else launch(folder, options.port, not options.no_browser)


def _build(options: argparse.Namespace) -> int:
    from tailwise.course import build

    root, failures = build.find_root(Path.cwd()), 0
    if options.check:
        if stale := build.stale_sheets(root, options.chapters):
            raise CourseError(
                f"out of step with solutions/: {', '.join(stale)}; run tailwise build"
            )
        print("The sheets match their solutions.")
        return 0
    for path in build.select(root, options.chapters):
        try:
            outcome = "rebuilt" if build.build(path) else "unchanged"
            print(f"{path.relative_to(root).as_posix()}: {outcome}")
        except CourseError as error:
            print(f"tailwise: {error}", file=sys.stderr)
            failures += 1
    return min(failures, 1)
