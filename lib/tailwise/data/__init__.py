"""The data sets of the course (credited in docs/data.md), and readers for your own files."""

from tailwise.data.bundled import describe, load
from tailwise.data.readers import read_prices, read_table
from tailwise.data.returns import align, log_returns, simple_returns

__all__ = [
    "align",
    "describe",
    "load",
    "log_returns",
    "read_prices",
    "read_table",
    "simple_returns",
]
