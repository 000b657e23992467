"""From data to the unit cube, without a model for the margins."""

from numpy.typing import ArrayLike
from scipy import stats

from tailwise import _checks
from tailwise._types import Array


def pseudo_observations(x: ArrayLike) -> Array:
    """Replace each value by rank/(n + 1) within its column. Ties share their average rank.

    ``x`` has one row per observation. Dividing by n + 1 keeps the result off the edges.

    >>> pseudo_observations([[10, 0.3], [30, 0.1], [20, 0.1]]).tolist()
    [[0.25, 0.75], [0.75, 0.375], [0.5, 0.375]]
    """
    table = _checks.table("x", x)
    return stats.rankdata(table, axis=0) / (len(table) + 1)
