"""Where the course's notebooks are, and how a file is written safely."""

import os
from pathlib import Path


class CourseError(Exception):
    """Something that the user can put right. The command prints it without a traceback."""


def material() -> Path:
    """The folder holding notebooks/, exercises/ and solutions/: in the wheel, or the checkout."""
    here = Path(__file__).resolve().parent
    for folder in (here / "material", here.parents[2]):
        if (folder / "notebooks").is_dir():
            return folder
    raise CourseError("this installation holds no notebooks; install Tailwise again")


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that an interruption leaves the old content or the new, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
