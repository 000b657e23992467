"""What this package needs of a one-dimensional law, and how it reads both of its tails."""

from typing import Any, TypeAlias

import numpy as np
from scipy import stats

from tailwise._probability import Probability
from tailwise._types import Array

# A frozen scipy law, or a law of this library. scipy has no public type for the former.
Margin: TypeAlias = Any


def checked(name: str, margin: Margin) -> Margin:
    """Return ``margin`` if it is a single law with valid parameters."""
    if isinstance(margin, stats.rv_continuous | stats.rv_discrete) and margin.numargs:
        raise ValueError(
            f"{name} must be a frozen law, got the family {margin.name}: "
            f"write stats.{margin.name}({margin.shapes}) with values for the parameters"
        )
    if isinstance(margin, type) or not all(
        hasattr(margin, method) for method in ("cdf", "sf", "ppf", "isf")
    ):
        raise ValueError(
            f"{name} must be a law with cdf, sf, ppf and isf, such as stats.expon(), got {margin!r}"
        )
    median = margin.ppf(0.5)
    if np.ndim(median) != 0 or not np.isfinite(median):
        raise ValueError(f"{name} must be one law with valid parameters, got the median {median}")
    return margin


def is_discrete(margin: Margin) -> bool:
    return hasattr(margin, "pmf")


def percentile(margin: Margin, x: Array) -> Probability:
    """F(x), with 1 - F(x) taken from the law's own survival function."""
    return Probability(np.asarray(margin.cdf(x), float), np.asarray(margin.sf(x), float))
