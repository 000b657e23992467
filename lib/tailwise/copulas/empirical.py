"""The copula of a sample."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from tailwise import _checks
from tailwise._probability import Probability
from tailwise._types import Array, Indices
from tailwise.copulas.base import Copula

_BLOCK = 2**18  # how many (point, observation) combinations are held at once


@dataclass(frozen=True, eq=False, repr=False)
class Empirical(Copula):
    """Deheuvels' empirical copula Cₙ(k/n) = #{rows whose ranks are all ≤ k}/n, interpolated.

    ``x`` has one row per observation, in any units: only its ranks are used. A row spreads the
    mass 1/n evenly over its cell ∏((rankⱼ - 1)/n, rankⱼ/n], and tied values share all their
    ranks. This "checkerboard" is a true copula, with ties too. Without ties it equals the step
    function on the grid k/n, and stays within d/n of it elsewhere.

    For a pair, `cdf` and `sf` at m points take O((n + m) log n). Everything else takes O(nmd),
    in blocks of bounded size.

    >>> sample = Empirical([[10, 0.2], [20, 0.1], [30, 0.4], [40, 0.3]])
    >>> sample.cdf([[0.25, 0.25], [0.5, 0.5], [0.75, 0.75]]).tolist()
    [0.0, 0.5, 0.5]
    """

    x: ArrayLike

    def __post_init__(self) -> None:
        table = _checks.table("x", self.x).copy()
        if table.shape[1] < 2:
            raise ValueError(f"x must have at least 2 columns, got shape {table.shape}")
        table.flags.writeable = False
        self._store(x=table)

    def __repr__(self) -> str:
        return f"Empirical(<{len(self._cells.low)} observations of {self.dim} variables>)"

    @property
    def dim(self) -> int:
        return int(np.shape(self.x)[1])

    def kendall_tau(self) -> float | Array:
        """(concordant - discordant pairs)/(n²/2): without ties, (1 - 1/n) times the sample's τ."""
        low, high = self._cells.low, self._cells.high
        untied = np.sqrt(1 - (high - low).mean(axis=0) / len(low))
        tau = np.eye(self.dim)
        for i, j in zip(*np.triu_indices(self.dim, 1), strict=True):
            tau_b = stats.kendalltau(low[:, i], low[:, j]).statistic
            tau[i, j] = tau[j, i] = tau_b * untied[i] * untied[j]
        return self._by_pair(tau)

    def spearman_rho(self) -> float | Array:
        """12 cov(U₁, U₂): without ties, (1 - 1/n²) times the sample's ρ."""
        centred = self._centres() - 0.5
        return self._by_pair(12 * centred.T @ centred / len(centred))

    def tail_dependence(self) -> tuple[float, float]:
        """(0, 0), as for any bounded density. See `dependence.tail_dependence_at` for data."""
        return 0.0, 0.0

    def _by_pair(self, values: Array) -> float | Array:
        np.fill_diagonal(values, 1)
        return float(values[0, 1]) if self.dim == 2 else values

    def _centres(self) -> Array:
        """The middle of each row's cell."""
        return (self._cells.low + self._cells.high) / (2 * len(self._cells.low))

    @cached_property
    def _cells(self) -> "_Cells":
        table = np.asarray(self.x)
        first, last = (stats.rankdata(table, end, axis=0).astype(np.intp) for end in ("min", "max"))
        return _Cells(first - 1, last)

    def _cdf(self, u: Probability) -> Array:
        return self._cells.mass_below(u.value)

    def _sf(self, u: Probability) -> Array:
        n = len(self._cells.low)
        return _Cells(n - self._cells.high, n - self._cells.low).mass_below(u.complement)

    def _conditional_cdf(self, u: Probability, given: int) -> Probability:
        slope = self._cells.derivative(u.value, lambda j: j == given)
        return Probability.of(np.minimum(slope, 1))

    def _logpdf(self, u: Probability) -> Array:
        return np.log(self._cells.derivative(u.value, lambda _: True))

    def _rvs(self, size: int, rng: np.random.Generator) -> Array:
        n = len(self._cells.low)
        rows = rng.integers(n, size=size)
        return rng.uniform(self._cells.low[rows], self._cells.high[rows]) / n


@dataclass(frozen=True, eq=False)
class _Cells:
    """Row i of a sample occupies the ranks (low[i, j], high[i, j]] of variable j."""

    low: Indices
    high: Indices

    def mass_below(self, u: Array) -> Array:
        """For a pair, count at the four corners of the cell around u, and interpolate."""
        n, dim = self.low.shape
        if dim > 2:
            return self.derivative(u, lambda _: False)
        rank = np.ceil(n * u).astype(np.intp) - 1
        low, high = (
            np.take_along_axis(np.sort(ends, axis=0), rank, axis=0)
            for ends in (self.low, self.high)
        )
        second = self.low[np.argsort(self.low[:, 0]), 1]
        sides = [(low, (high - n * u) / (high - low)), (high, (n * u - low) / (high - low))]
        total = np.zeros(len(u))
        for (a, weight_a), (b, weight_b) in product(sides, repeat=2):
            total += weight_a[:, 0] * weight_b[:, 1] * _count_smaller(second, a[:, 0], b[:, 1])
        return total / n

    def derivative(self, u: Array, along: Callable[[int], bool]) -> Array:
        """The cdf, differentiated once in each variable j for which ``along(j)`` holds."""
        n, dim = self.low.shape
        width, step, result = self.high - self.low, max(_BLOCK // n, 1), np.empty(len(u))
        for start in range(0, len(u), step):
            ranks = n * u[start : start + step]
            terms = np.ones((len(ranks), n))
            for j in range(dim):
                share = (ranks[:, j, None] - self.low[:, j]) / width[:, j]
                if along(j):
                    terms *= ((share > 0) & (share <= 1)) * (n / width[:, j])
                else:
                    terms *= np.clip(share, 0, 1, out=share)
            result[start : start + step] = terms.mean(axis=1)
        return result


def _count_smaller(values: Indices, stop: Indices, bound: Indices) -> Indices:
    """How many of values[:stop] are below ``bound``, for many (stop, bound) at once.

    From the highest bit down, the values are split stably by that bit (a wavelet matrix).
    values[start:stop] remain the candidates that agree with the bound in all bits so far.
    """
    start, count = np.zeros_like(stop), np.zeros_like(stop)
    for bit in reversed(range(len(values).bit_length())):
        is_zero, bound_is_one = (values >> bit) & 1 == 0, (bound >> bit) & 1 == 1
        zeros = np.append(0, np.cumsum(is_zero))
        before, through = zeros[start], zeros[stop]
        count += bound_is_one * (through - before)
        start = np.where(bound_is_one, zeros[-1] + start - before, before)
        stop = np.where(bound_is_one, zeros[-1] + stop - through, through)
        values = np.append(values[is_zero], values[~is_zero])
    return count
