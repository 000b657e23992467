"""Instant feedback for the problem sheets."""

from tailwise.problems.feedback import check, hint, score

__all__ = ["check", "hint", "score"]
