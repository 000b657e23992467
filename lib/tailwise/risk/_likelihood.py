"""What the GARCH and Student fits share: the t density, and a maximum within bounds."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from tailwise._newton import maximise
from tailwise._types import Array, Indices

# A log-likelihood, with its scores: one row for each parameter and one column for each observation.
Likelihood = Callable[[Array], tuple[float, Array]]
MOST_DF = 500.0


def student_terms(e: Array, c: Array | float, df: float) -> tuple[float, Array, Array, Array]:
    """The log-likelihood of density ∝ (1 + e²/c)^(-(df + 1)/2), and its scores for e, c and df."""
    log_bracket, weight = np.log1p(e**2 / c), (df + 1) / (c + e**2)
    log_density = -special.betaln(df / 2, 0.5) - (np.log(c) + (df + 1) * log_bracket) / 2
    by_df = (special.digamma((df + 1) / 2) - special.digamma(df / 2) - log_bracket) / 2
    return float(log_density.sum()), -weight * e, (weight * e**2 - 1) / (2 * c), by_df


class Estimate(NamedTuple):
    point: Array
    loglik: float
    cov: Array
    converged: bool
    on_bound: Indices

    def notes(self, params: dict[str, float]) -> tuple[str, ...]:
        """What the user must be told, given the estimates in the user's units."""
        named = [f"{name} = {value:.3g}" for name, value in params.items()]
        notes = [] if self.converged else ["the fit did not converge, and has no standard errors"]
        notes += [
            f"the fit ended on the bound {named[i]}, where there is no standard error"
            for i in self.on_bound
        ]
        return tuple(notes)


def maximise_within(
    likelihood: Likelihood,
    starts: Sequence[Sequence[float]],
    bounds: Sequence[tuple[float, float]],
    robust: bool = False,
) -> Estimate:
    """L-BFGS-B finds which bounds hold, and Newton's method finishes the other parameters."""
    low, high = np.transpose(bounds)

    def descend(point: Array) -> tuple[float, Array]:
        value, scores = likelihood(point)
        return -value / scores.shape[1], -scores.mean(axis=1)

    climbs = [
        optimize.minimize(descend, start, jac=True, bounds=bounds, method="L-BFGS-B", tol=1e-12)
        for start in starts
    ]
    point = np.asarray(min(climbs, key=lambda climb: float(climb.fun)).x, dtype=float)
    inside = (low < point) & (point < high)
    free = np.flatnonzero(inside)

    def filled(values: Array) -> Array:
        full = point.copy()
        full[free] = values
        return full

    def objective(points: Array, rows: Indices) -> Array:
        full = filled(points[0])
        return np.array(
            [likelihood(full)[0] if np.all((low <= full) & (full <= high)) else -np.inf]
        )

    def gradient(values: Array) -> Array:
        return likelihood(filled(values))[1][free].sum(axis=1)

    def derivatives(points: Array, rows: Indices) -> tuple[Array, Array]:
        at = points[0]
        steps = 1e-5 * np.minimum(1, at - low[free])  # omega may be tiny, and must stay positive
        change = np.array([gradient(at + h) - gradient(at - h) for h in np.diag(steps)])
        hessian = change / (2 * steps[:, None])
        return gradient(at)[None], (hessian + hessian.T)[None] / 2

    best = maximise(objective, point[free][None], derivatives)
    point, converged = filled(best.point[0]), bool(best.converged[0])
    loglik, scores = likelihood(point)
    cov = np.full((len(point), len(point)), np.nan)
    if converged:
        inverse = np.linalg.inv(-derivatives(best.point, free)[1][0])
        meat = scores[free] @ scores[free].T
        cov[np.ix_(free, free)] = inverse @ meat @ inverse if robust else inverse
    return Estimate(point, loglik, cov, converged, np.flatnonzero(~inside))
