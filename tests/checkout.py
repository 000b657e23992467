"""Where things are in the repository."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CHAPTERS, SOLUTIONS, SHEETS = (
    sorted((ROOT / folder).glob("*.ipynb")) for folder in ("notebooks", "solutions", "exercises")
)


def label(path):
    return f"{path.parent.name}/{path.stem}"
