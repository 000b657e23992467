"""The Archimedean copula of a generator that the user writes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from tailwise._logspace import log1mexp
from tailwise._probability import Probability
from tailwise._quadrature import unit_interval_rule
from tailwise._types import Array
from tailwise.copulas._generator_germ import Germ, fit_germs
from tailwise.copulas.archimedean import Archimedean

_EDGE = 1e-9
_PROBES = 1e-3 * np.arange(16) ** 1.25  # uneven, or rounding errors could fall into step
_OFFSETS = np.arange(-3.0, 4.0)
_FIRST = np.array([-1, 9, -45, 0, 45, -9, 1]) / 60
_SECOND = np.array([2, -27, 270, -490, 270, -27, 2]) / 180


@dataclass(frozen=True)
class FromGenerator(Archimedean):
    """The pair with C(u, v) = ψ(φ(u) + φ(v)), for a function ``phi`` that acts on numpy arrays.

    φ must be convex and fall strictly to φ(1) = 0. This is checked on a grid, and ValueError
    names the condition that fails. φ should also be smooth: ψ comes from bisection and the
    derivatives from differences. Away from the edges expect 12 digits in the cdf, 9 in the
    conditional law and 6 in the density. Tail dependence is read off close to the corners, so a
    slow limit is only approximate. Within 1e-9 of an edge, derivatives are taken at that distance.

    Floats cannot resolve the upper corner. There `sf` fits φ(1 - s) as sᵖ times a smooth function
    and, if the fit holds to rounding, keeps six digits or more however rare the event. Without
    such a fit it has an absolute error only, and the stress tests refuse a scenario that is too
    rare for it. What hides in the rounding of φ cannot be seen: p = 1 + 1e-12 is taken for 1.

    >>> copula = FromGenerator(lambda u: 1 / u - u)
    >>> round(copula.kendall_tau(), 6)
    0.227411
    """

    phi: Callable[[Array], Array]
    dim: ClassVar[int] = 2

    def __post_init__(self) -> None:
        near = 2.0 ** -np.arange(11, 21)
        u = np.concatenate([near[::-1], np.arange(1, 1024) / 1024, 1 - near, [1]])
        try:
            t = self._phi(u)
        except (TypeError, ValueError) as error:
            raise ValueError(f"phi must be a function that takes a numpy array: {error}") from None
        if t.shape != u.shape:
            raise ValueError(f"phi must return one value for each u, got shape {t.shape}")
        _need(~np.isnan(t) & (np.isfinite(t) | (u < 2.0**-10)), u, "be finite on (0, 1]")
        u, t = u[np.isfinite(t)], t[np.isfinite(t)]
        scale = abs(t[u == 0.5][0])
        if abs(t[-1]) > 1e-12 * scale:
            raise ValueError(f"phi must have phi(1) = 0, got {t[-1]:g}")
        slopes, noise = np.diff(t) / np.diff(u), 1e-14 * (np.abs(t[:-1]) + scale) / np.diff(u)
        _need((slopes < 0) | ((slopes < noise) & (u[:-1] > 0.99)), u, "decrease strictly")
        _need(np.diff(slopes) >= -noise[1:] - noise[:-1], u[1:], "be convex")

    def kendall_tau(self) -> float:
        """τ = 1 + 4∫φ/φ′."""
        nodes, weights = unit_interval_rule()
        return float(1 - 4 * weights @ self._kendall_excess(nodes))

    def tail_dependence(self) -> tuple[float, float]:
        """The limits of ψ(2φ(u))/u at 0, and of 2 - 2^(1/p) where φ(1 - s) behaves like sᵖ."""
        u = np.ldexp(1.0, -np.arange(1, 900))
        low = u[self._phi(u) < 1e300][-1]
        lower = self._cdf(Probability.of(np.full((1, 2), low)))[0] / low
        upper = 2 - 2 ** (1 / self._power_law[2])
        return round(float(lower), 6), round(max(float(upper), 0.0), 6)

    @cached_property
    def _power_law(self) -> tuple[float, float, float]:
        """ln s, ln φ(1 - s) and p at a small s. Nearer to 1 floats thin out, and sᵖ is used."""
        s = np.ldexp(1.0, -np.arange(1, 27))
        t = self._phi(1 - s)
        far, close = t[t > 1e-300][-2:]
        return np.log(s[t > 1e-300][-1]), np.log(close), np.log2(far / close)

    def _phi(self, u: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.asarray(self.phi(u), dtype=float)

    def _log_generator(self, u: Probability) -> Array:
        t = self._phi(u.value)
        t = np.where(np.isnan(t), self._phi(np.array([1e-300]))[0], t)  # such as 0·ln 0
        log_s, log_edge, power = self._power_law
        closer = np.log(u.complement) - log_s
        return np.where(closer < 0, log_edge + power * closer, np.log(np.maximum(t, 0)))

    def _inverse(self, log_t: Array) -> Probability:
        t, logit = np.exp(log_t), np.zeros_like(log_t)
        for step in 350 / 2.0 ** np.arange(62):
            logit = logit + np.where(
                self._phi(Probability.from_logit(logit).value) > t, step, -step
            )
        log_s, log_edge, power = self._power_law
        closer = (log_t - log_edge) / power
        logit = np.where(
            closer < 0, log1mexp(log_s + np.minimum(closer, 0)) - log_s - closer, logit
        )
        logit = np.where(logit < -699, -np.inf, logit)
        return Probability.from_logit(logit)

    def _cdf(self, u: Probability) -> Array:
        return np.minimum(super()._cdf(u), u.value.min(axis=1))

    def _sf(self, u: Probability) -> Array:
        return self._sf_and_error(u)[0]

    def _error(self, u: Probability, *, upper: bool) -> Array:
        if upper:
            return self._sf_and_error(u)[1]
        log_t, least = self._log_total(u), u.value.min(axis=1)
        c = self._inverse(log_t).value
        points = np.minimum(np.column_stack([u.value, np.where(c > 0, c, least)]), 0.5)
        t = self._phi(points[..., None] * (1 + _PROBES / 10))
        # φ may overflow near 0, or lose u in 1 - u and then fall in noisy steps or not at all.
        sound = (log_t < 709) & (t[..., 0] < 1e300).all(axis=1) & (t[..., -1] < t[..., 0]).all(1)
        noise = _noise(t[sound])
        shifted = np.exp(log_t[sound]) * (1 - 1e-14) - noise
        error = least.copy()
        error[sound] = np.abs(self._inverse(np.log(np.maximum(shifted, 0))).value - c[sound])
        return np.minimum(error, least)

    def _sf_and_error(self, u: Probability) -> tuple[Array, Array]:
        """1 - u - v + C, or the integral of the conditional tail where that is more accurate."""
        rare, least = u.complement.min(axis=1), u.value.min(axis=1)
        value = np.maximum(super()._sf(u), rare - least)
        error = np.minimum(self._rounding(u), np.minimum(rare, least))
        if not self._germs:
            return value, error
        rows = np.flatnonzero((error > 1e-10 * value) & (rare < self._germs[1].span / 4))
        if len(rows):
            (first, slack), (second, _) = (self._sf_by_germ(g, u[rows]) for g in self._germs)
            doubt = 10 * np.abs(first - second) + slack
            better = doubt < error[rows]
            value[rows[better]], error[rows[better]] = first[better], doubt[better]
        return value, error

    def _rounding(self, u: Probability) -> Array:
        """The error of 1 - u - v + C."""
        s = np.clip(np.sort(u.complement, axis=1), 1e-12, 0.5)
        t = self._phi(1 - s[..., None] * (1 + _PROBES))
        noise = _noise(t)
        slope = (t[:, 1, -1] - t[:, 1, 0]) / (_PROBES[-1] * s[:, 1])
        measured = np.divide(noise, slope, out=np.full_like(noise, np.inf), where=slope > 0)
        rare = u.complement.min(axis=1)
        guessed = (np.log(rare) < self._power_law[0]) | (t[:, 0, -1] <= t[:, 0, 0])
        return np.where(guessed, np.inf, 1e-15 + measured)

    @cached_property
    def _germs(self) -> list[Germ]:
        return fit_germs(self._phi)

    def _sf_by_germ(self, germ: Germ, u: Probability) -> tuple[Array, Array]:
        """∫ 1 - φ′(w)/φ′(C(w, v)) dw over the rarer tail, and the error of any differences used."""
        nodes, weights = unit_interval_rule(1 / 8)
        rare, common = np.sort(u.complement, axis=1).T
        log_s, near = np.log(rare)[:, None] + nodes.log(), common < germ.span / 2
        own, log_ratio = germ.log_value(log_s), germ.log_slope(log_s)

        log_r = np.log(common[near, None])
        log_c = germ.log_inverse(np.logaddexp(own[near], germ.log_value(log_r)), log_r)
        log_ratio[near] -= germ.log_slope(log_c)

        log_t = np.logaddexp(own[~near], self._log_generator(u[~near]).max(axis=1, keepdims=True))
        c = self._inverse(log_t).value
        slope = self._derivatives(c.ravel())[0].reshape(c.shape)
        log_ratio[~near] += germ.level + np.log(germ.power) - np.log(slope)

        slack = np.where(near, 0, 1e-11 * rare)
        slack[~near] += np.where((c == 0).any(axis=1), np.inf, 0)  # the integrand jumps there
        return rare * (-np.expm1(log_ratio) @ weights), slack

    def _derivatives(self, u: Array) -> tuple[Array, Array]:
        """-φ′ and φ″ by differences of order six. A step that is a power of 2 is exact."""
        u = np.clip(u, self._floor, 1 - _EDGE)
        h = 2.0 ** np.floor(np.log2(np.minimum(u, 1 - u) / 256))
        t = self._phi(u[:, None] + h[:, None] * _OFFSETS)
        t = t - t[:, [3]]
        return np.maximum(-t @ _FIRST / h, 1e-300), np.maximum(t @ _SECOND / h**2, 0)

    @cached_property
    def _floor(self) -> float:
        """The least u at which to differentiate: 1e-9, unless φ overflows before that."""
        u = np.geomspace(0.5, _EDGE, 100)
        return float(u[self._phi(0.98 * u) < 1e280][-1])

    @cached_property
    def _mass_on_zero_curve(self) -> float:
        """φ/|φ′| at 0, which vanishes unless both are finite. Then it has settled by 1e-6."""
        far, close = self._kendall_excess(Probability.of(np.array([1e-6, 1e-7])))
        return round(float(close), 5) if close > 1e-5 and abs(far - close) < 1e-3 * close else 0.0

    def _kendall_excess(self, w: Probability) -> Array:
        inner = np.clip(w.value, self._floor, 1 - _EDGE)
        return np.maximum(self._phi(inner), 0) / self._derivatives(inner)[0]

    def _conditional_cdf(self, u: Probability, given: int) -> Probability:
        """∂C/∂u = φ′(u)/φ′(C)."""
        c = self._cdf(u)
        ratio = self._derivatives(u.value[:, given])[0] / self._derivatives(c)[0]
        return Probability.of(np.where(c > 0, np.minimum(ratio, 1), 0))

    def _logpdf(self, u: Probability) -> Array:
        """c = φ″(C)·φ′(u)·φ′(v)/|φ′(C)|³."""
        if self._mass_on_zero_curve:
            return super()._logpdf(u)
        c = self._cdf(u)
        slope, bend = np.log(self._derivatives(c))
        margins = sum(np.log(self._derivatives(column)[0]) for column in u.value.T)
        return np.where(c > 0, bend + margins - 3 * slope, -np.inf)

    def _conditional_ppf(self, known: Probability, level: Probability, given: int) -> Probability:
        """Find C from φ′(C) = φ′(u)/q, and then v from φ(v) = φ(C) - φ(u)."""
        target = self._derivatives(known.value)[0] / level.value
        share = np.full_like(target, 0.5)
        for step in 0.25 / 2.0 ** np.arange(46):
            share += np.where(self._derivatives(share * known.value)[0] > target, step, -step)
        largest = np.finfo(float).max
        joint, own = (np.minimum(self._phi(s * known.value), largest) for s in (share, 1))
        return self._inverse(np.log(np.maximum(joint - own, 0)))


def _noise(t: Array) -> Array:
    """The rounding in φ, summed over a row's points: what a quintic leaves of it at the probes."""
    basis = np.linalg.qr(np.vander(_PROBES / _PROBES[-1], 6))[0]
    rise = t - t[..., :1]
    return np.asarray(8 * np.abs(rise - rise @ basis @ basis.T).max(axis=2).sum(axis=1))


def _need(holds: NDArray[np.bool_], u: Array, what: str) -> None:
    if not holds.all():
        raise ValueError(
            f"phi is no generator: it must {what}, but fails near u = {u[np.argmin(holds)]:.3g}"
        )
