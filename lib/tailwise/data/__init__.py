"""The data sets of the course. Their credits are in docs/data.md."""

from tailwise.data.bundled import describe, load

__all__ = ["describe", "load"]
