"""What all Archimedean copulas share: they follow from one generator."""

from abc import abstractmethod
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from tailwise import _checks
from tailwise._probability import Probability
from tailwise._types import Array
from tailwise.copulas.base import Copula


class Archimedean(Copula):
    """A copula C(u) = ψ(φ(u₁) + ... + φ(u_d)).

    The generator φ is convex and falls to φ(1) = 0. It is strict if φ(0) = ∞. ψ is its inverse,
    continued by 0 beyond φ(0). Families work with ln φ, since φ overflows under strong dependence.

    >>> from tailwise.copulas import Clayton
    >>> print(Clayton(1).generator(0.2).round(6), Clayton(1).inverse_generator(4).round(6))
    4.0 0.2
    >>> print(Clayton(1).kendall_function(0.5).round(6))
    0.75
    """

    def generator(self, u: ArrayLike) -> Array:
        """φ(u) for u in [0, 1], entry by entry."""
        p = Probability.of(_checks.probabilities("u", u))
        with np.errstate(divide="ignore", over="ignore"):
            return np.exp(self._log_generator(p))[()]

    def inverse_generator(self, t: ArrayLike) -> Array:
        """ψ(t) for t in [0, ∞], entry by entry."""
        t = _checks.array("t", t)
        if (t < 0).any():
            raise ValueError(f"t must be in [0, inf], got {t.min()}")
        with np.errstate(divide="ignore", over="ignore"):
            return self._inverse(np.log(t)).value[()]

    def kendall_function(self, w: ArrayLike) -> Array:
        """K(w) = P(C(U) ≤ w) = Σ tᵏ|ψ⁽ᵏ⁾(t)|/k! over k < d, at t = φ(w), for w in [0, 1].

        For a pair this is w - φ(w)/φ′(w).
        """
        w = _checks.probabilities("w", w)
        with np.errstate(divide="ignore", over="ignore"):
            excess = self._kendall_excess(Probability.of(w.ravel()).inside()).reshape(w.shape)
        return np.where(w == 0, self._mass_on_zero_curve, np.minimum(w + excess, 1))[()]

    @abstractmethod
    def _log_generator(self, u: Probability) -> Array:
        """ln φ(u), for any shape and with 0 and 1 allowed."""

    @abstractmethod
    def _inverse(self, log_t: Array) -> Probability:
        """ψ(t), for any shape and with 0 and ∞ allowed."""

    @abstractmethod
    def _kendall_excess(self, w: Probability) -> Array:
        """K(w) - w, for shape (n,)."""

    @property
    def _mass_on_zero_curve(self) -> float:
        """K(0)."""
        return 0.0

    def _log_total(self, u: Probability) -> Array:
        """ln Σφ(uᵢ)."""
        return np.asarray(np.logaddexp.reduce(self._log_generator(u).T))

    def _cdf(self, u: Probability) -> Array:
        return self._inverse(self._log_total(u)).value

    def _drop(self, log_t: Array, log_s: Array) -> Array:
        """ψ(t) - ψ(t + s). A family may know how to avoid the subtraction."""
        after = self._inverse(np.logaddexp(log_t, log_s))
        return after.complement - self._inverse(log_t).complement

    def _sf(self, u: Probability) -> Array:
        """Inclusion and exclusion within the rarest of the d events."""
        _checks.integer(f"dim (for the sf of {type(self).__name__})", self.dim, 2, 16)
        log_t, rarest = np.sort(self._log_generator(u).T, axis=0), u.complement.min(axis=1)
        total = rarest.copy()
        for chosen in product([False, True], repeat=self.dim - 1):
            if any(chosen):
                others = np.logaddexp.reduce(log_t[1:][list(chosen)])
                total += (-1) ** sum(chosen) * self._drop(others, log_t[0])
        return np.minimum(total, rarest)

    def _rvs_given_frailty(self, log_v: Array, rng: np.random.Generator) -> Array:
        """Marshall and Olkin's Uᵢ = ψ(Eᵢ/V), where E[exp(-tV)] = ψ(t) and Eᵢ is exponential."""
        log_e = np.log(rng.exponential(size=(len(log_v), self.dim)))
        return self._inverse(log_e - log_v[:, None]).value
