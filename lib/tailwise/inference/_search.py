"""The free parameters of a family, in coordinates that have no edges, and the climb in them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tailwise import _checks
from tailwise._newton import maximise
from tailwise._types import Array
from tailwise.copulas import Copula
from tailwise.inference.families import ELLIPTICAL, FamilyLike, resolve

STEP = 1e-4


class Chart:
    """Coordinates t for the parameters that are not fixed.

    A parameter in [a, b] is sinh(A + (B - A) sin²t), with A = arsinh a and B = arsinh b. Then a
    maximum on a bound is an ordinary smooth maximum in t, and no difference quotient steps out
    of the range. Correlations are their own coordinates, since a box does not describe theirs.
    """

    def __init__(self, family: FamilyLike, dim: int, fixed: Mapping[str, float] | None) -> None:
        self.given, self.family, self.dim = family, resolve(family, dim), dim
        ranges = self.family.ranges
        self.fixed = {
            _checks.option("a name in fixed", name, ranges): _checks.number(name, value)
            for name, value in (fixed or {}).items()
        }
        self.names = [name for name in ranges if name not in self.fixed]
        self.low, self.start, self.high = np.array([ranges[n] for n in self.names]).reshape(-1, 3).T
        self.elliptical = family in ELLIPTICAL and self.fixed.keys() <= {"df"}
        self.plain = np.array([self.elliptical and name != "df" for name in self.names], bool)
        self._from, self._span = np.arcsinh(self.low), np.arcsinh(self.high) - np.arcsinh(self.low)
        if (found := self.copula(self.start).dim) != dim:
            raise ValueError(f"x has {dim} columns, but {self.family.name} has dim = {found}")

    def params(self, values: Array) -> dict[str, float]:
        return dict(zip(self.names, values.tolist(), strict=True))

    def copula(self, values: Array) -> Copula:
        return self.family.make(**self.params(values), **self.fixed)

    def values(self, t: Array) -> Array:
        share = np.sin(t) ** 2
        inside = np.where(share == 0, self.low, np.sinh(self._from + self._span * share))
        inside = np.where(share == 1, self.high, inside)
        return np.clip(np.where(self.plain, t, inside), self.low, self.high)

    def coordinates(self, values: Array) -> Array:
        share = np.clip((np.arcsinh(values) - self._from) / self._span, 0, 1)
        return np.where(self.plain, values, np.arcsin(np.sqrt(share)))

    def slopes(self, t: Array) -> Array:
        """The derivative of each parameter in its coordinate."""
        return np.where(self.plain, 1, np.hypot(1, self.values(t)) * self._span * np.sin(2 * t))

    def snap(
        self, t: Array, objective: Callable[[Array], float]
    ) -> tuple[Array, NDArray[np.bool_]]:
        """Move each parameter to its nearer bound if that is as good, and say which are there.

        The parameters of the chart lead ``t``; those of margins may follow.
        """
        bound, best = np.zeros(len(t), dtype=bool), objective(t)
        for j in np.flatnonzero(~self.plain):
            trial = t.copy()
            trial[j] = np.round(np.sin(t[j]) ** 2) * np.pi / 2
            if objective(trial) > best - 1e-6:
                t, bound[j] = trial, True
        return t, bound


@dataclass
class Estimate:
    """What a method found: the copula's parameters, then those of any margins."""

    values: Array
    cov: Array
    bound: NDArray[np.bool_]
    converged: bool = True
    notes: list[str] = field(default_factory=list)


def differences(function: Callable[[Array], Any], t: Array) -> Array:
    """Central differences of an array-valued function, along a new last axis."""
    steps = STEP * np.eye(len(t))
    slopes = [(function(t + h) - function(t - h)) / (2 * STEP) for h in steps]
    return np.stack(slopes, axis=-1) if slopes else np.zeros((*np.shape(function(t)), 0))


def climb(
    objective: Callable[[Array], float],
    derivatives: Callable[[Array], tuple[Array, Array]],
    start: Array,
) -> tuple[Array, bool]:
    """Newton's method on one problem. Returns where it ended, and whether that is a maximum."""
    if not len(start):
        return start, True

    def batched(points: Array, _: object) -> tuple[Array, Array]:
        gradient, hessian = derivatives(points[0])
        return gradient[None], hessian[None]

    best = maximise(lambda points, _: np.array([objective(points[0])]), start[None], batched)
    point = best.point[0]
    if best.converged[0] or not np.isfinite(best.value[0]):
        return point, bool(best.converged[0])
    # Rounding in a long sum can stop the climb a few thousandths of a standard error short.
    gradient, hessian = derivatives(point)
    return point, bool(gradient @ inverse(-hessian) @ gradient < 1e-5)


def inverse(information: Array, held: NDArray[np.bool_] | None = None) -> Array:
    """The inverse, with zeros for the parameters that are ``held``. NaN if it is no maximum."""
    free = np.arange(len(information)) if held is None else np.flatnonzero(~held)
    block, result = information[np.ix_(free, free)], np.zeros(information.shape)
    if not np.isfinite(block).all() or (np.linalg.eigvalsh(block) <= 0).any():
        return result * np.nan
    result[np.ix_(free, free)] = np.linalg.inv(block)
    return result


def total(terms: Array) -> float:
    """The sum of log-densities, and -inf if a parameter made one of them NaN or infinite."""
    value = float(terms.sum())
    return value if np.isfinite(value) else -np.inf
