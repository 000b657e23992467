"""Fitting GARCH(1,1) by maximum likelihood."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from tailwise import _checks
from tailwise._fit import Fit
from tailwise._types import Array
from tailwise.risk._likelihood import MOST_DF, maximise_within, student_terms
from tailwise.risk.garch import GARCH, recursion, variances


def fit_garch(
    returns: ArrayLike, innovations: str = "normal", *, robust: bool = False
) -> Fit[GARCH]:
    """Fit a `GARCH` with "normal" or "t" innovations to at least 100 returns, oldest first.

    It maximises Σ log f((Xₜ - mu)/σₜ) - log σₜ, and gives the same model in any units. It does
    not force alpha + beta below 1, and keeps df between 2.05 and 500. It warns if it finds no
    maximum or ends on a bound, as it may when the returns show no clustering.

    Standard errors come from the observed information. The ``robust`` ones are the sandwich of
    Bollerslev and Wooldridge, which for a normal fit holds even if the innovations are not normal.

    >>> from tailwise import data
    >>> fit_garch(data.load("dem2gbp"))
    GARCH fitted to 1974 observations by maximum likelihood
             estimate  std. error
    mu      -0.006190     0.00846
    omega     0.01076     0.00285
    alpha      0.1531      0.0265
    beta       0.8060      0.0336
    log-likelihood -1106.61, AIC 2221.22
    """
    x = _checks.sample("returns", returns, at_least=100, varying=True)
    count = 5 if _checks.option("innovations", innovations, ("normal", "t")) == "t" else 4
    centre, scale = x.mean(), x.std()
    # The likelihood can have a second peak, so climb from a long memory and from a short one.
    starts = [(0, 0.03, 0.07, 0.9, 1 / 8), (0, 0.5, 0.2, 0.3, 1 / 8)]
    bounds = [(-np.inf, np.inf), (1e-8, np.inf), (0, np.inf), (0, 1), (1 / MOST_DF, 1 / 2.05)]
    best = maximise_within(
        partial(likelihood, z=(x - centre) / scale),
        [start[:count] for start in starts],
        bounds[:count],
        robust,
    )
    mu, omega, alpha, beta, *inverse_df = best.point.tolist()
    params = {"mu": float(centre + scale * mu), "omega": float(scale**2 * omega)}
    params |= {"alpha": alpha, "beta": beta}
    slopes = [scale, scale**2, 1, 1]
    if inverse_df:
        params["df"] = 1 / inverse_df[0]
        slopes.append(-(params["df"] ** 2))
    return Fit(
        model=GARCH(**params),
        params=params,
        cov=best.cov * np.outer(slopes, slopes),
        loglik=float(best.loglik - len(x) * np.log(scale)),
        data=x,
        method="maximum likelihood" + (", with robust errors" if robust else ""),
        converged=best.converged,
        notes=best.notes(params),
    )


def likelihood(point: Array, z: Array) -> tuple[float, Array]:
    """The log-likelihood and scores at (mu, omega, alpha, beta), followed by 1/df for a t."""
    mu, omega, alpha, beta = point[:4]
    e = z - mu
    variance = variances(e**2, omega, alpha, beta)
    h = variance[1:-1]

    # Differentiating the recursion gives the same recursion, with other inputs.
    inputs = np.zeros((4, len(z) + 1))
    inputs[0, 0] = -2 * e.mean()  # the starting variance depends on mu
    inputs[0, 1:] = -2 * alpha * np.append(e.mean(), e[:-1])
    inputs[1, 1:] = 1
    inputs[2, 1:] = np.append(variance[0], e[:-1] ** 2)
    inputs[3, 1:] = variance[:-2]
    slopes = recursion(inputs, beta)[:, 1:]

    if len(point) == 4:
        value = -float(np.sum(np.log(2 * np.pi * h) + e**2 / h)) / 2
        by_e, scores = -e / h, slopes * (e**2 / h - 1) / (2 * h)
    else:
        df = 1 / point[4]
        value, by_e, by_c, by_df = student_terms(e, (df - 2) * h, df)
        scores = np.vstack([slopes * by_c * (df - 2), -(df**2) * (by_df + by_c * h)])
    scores[0] -= by_e
    return value, scores
