"""``python -m tailwise`` is the ``tailwise`` command."""

from tailwise.course.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
