"""The Gaussian copula, also called the Normal copula."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg, special

from tailwise import _checks
from tailwise._probability import Probability
from tailwise._types import Array
from tailwise.copulas._correlation import cholesky, correlation_matrix
from tailwise.copulas._normal_cdf import normal_cdf
from tailwise.copulas.base import Copula


@dataclass(frozen=True, eq=False)
class Gaussian(Copula):
    """C(u) = Φ_R(Φ⁻¹(u₁), ..., Φ⁻¹(u_d)), the copula of a normal vector with correlations R.

    ``corr`` is a number in [-1, 1] for a pair, or a correlation matrix. A singular one is
    allowed, but has no density. τ = (2/π) arcsin ρ, and there is no tail dependence unless
    ρ = 1. For more than two variables `cdf` and `sf` are good to about four digits.
    `from_uniforms` is Φ(PΦ⁻¹(v)) in any dimension, where P is the Cholesky factor of R.

    >>> print(round(Gaussian(0.5).cdf([0.5, 0.5]), 6))
    0.333333
    """

    corr: ArrayLike

    def __post_init__(self) -> None:
        self._store(corr=self.matrix if np.ndim(self.corr) else float(self.matrix[0, 1]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Gaussian) and np.array_equal(self.matrix, other.matrix)

    def __hash__(self) -> int:
        return hash(tuple(self.matrix.flat))

    @classmethod
    def from_kendall_tau(cls, tau: float) -> Self:
        """The pair with ρ = sin(πτ/2), for τ in [-1, 1]."""
        return cls(np.sin(np.pi / 2 * _checks.number("tau", tau, -1, 1, "[]")))

    @cached_property
    def matrix(self) -> Array:
        """The correlation matrix, also when ``corr`` is a number."""
        return correlation_matrix(self.corr)

    @property
    def dim(self) -> int:
        return len(self.matrix)

    def kendall_tau(self) -> float | Array:
        return self._by_pair(2 / np.pi * np.arcsin(self.matrix))

    def spearman_rho(self) -> float | Array:
        rho = 6 / np.pi * np.arcsin(self.matrix / 2)
        return self._by_pair(np.where(np.abs(self.matrix) == 1, self.matrix, rho))

    def tail_dependence(self) -> tuple[Any, Any]:
        both = self._by_pair((self.matrix == 1).astype(float))
        return both, both

    def _by_pair(self, values: Array) -> float | Array:
        return float(values[0, 1]) if self.dim == 2 else values

    @cached_property
    def _factor(self) -> Array:
        return cholesky(self.matrix)

    def _cdf(self, u: Probability) -> Array:
        return normal_cdf(u, self.matrix)

    def _sf(self, u: Probability) -> Array:
        return self._cdf(u.flip())

    def _logpdf(self, u: Probability) -> Array:
        """c = exp(-(zᵀR⁻¹z - zᵀz)/2) / √det R, where z = Φ⁻¹(u)."""
        pivots = np.diag(self._factor)
        if not pivots.all():
            return super()._logpdf(u)
        z = u.normal_score().T
        # I - R⁻¹ = R⁻¹(R - I), and the right side does not cancel when the correlations are weak.
        white = linalg.solve_triangular(self._factor, z, lower=True)
        pull = linalg.solve_triangular(
            self._factor, (self.matrix - np.eye(self.dim)) @ z, lower=True
        )
        explained = np.sum(np.tril(self._factor, -1) ** 2, axis=1)
        log_det = Probability(pivots**2, explained).log().sum()
        return (np.sum(white * pull, axis=0) - log_det) / 2

    def _conditional_cdf(self, u: Probability, given: int) -> Probability:
        """Given Z₁ = z, each other score is normal with mean ρz and variance 1 - ρ²."""
        z, others = u.normal_score(), np.arange(self.dim) != given
        rho = self.matrix[given, others]
        sd = np.sqrt((1 - rho) * (1 + rho))
        room, scale = z[:, others] - rho * z[:, [given]], np.where(sd > 0, sd, 1.0)
        limits = np.where(sd > 0, room / scale, np.where(room >= 0, np.inf, -np.inf))
        each = Probability.from_normal_score(limits)
        if self.dim == 2:
            return each[:, 0]
        partial = self.matrix[np.ix_(others, others)] - np.outer(rho, rho)
        partial /= np.outer(scale, scale)
        np.fill_diagonal(partial, 1.0)
        return Probability.of(np.minimum(normal_cdf(each.inside(), partial), 1))

    def _conditional_ppf(self, known: Probability, level: Probability, given: int) -> Probability:
        rho = self.matrix[0, 1]
        z = rho * known.normal_score() + np.sqrt((1 - rho) * (1 + rho)) * level.normal_score()
        return Probability.from_normal_score(z)

    def _from_independent(self, v: Probability) -> Probability:
        """u = Φ(PΦ⁻¹(v)) with PPᵀ = R: Cholesky's algorithm is the conditional method."""
        return Probability.from_normal_score(v.normal_score() @ self._factor.T)

    def _rvs(self, size: int, rng: np.random.Generator) -> Array:
        return special.ndtr(rng.standard_normal((size, self.dim)) @ self._factor.T)
