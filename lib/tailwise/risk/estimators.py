"""From past returns to the law of a future loss, ready for `value_at_risk` and the shortfall.

``loss`` is a loss operator such as ``Shares(...).loss``, which turns each row of returns into one
loss. Without it there must be one series, and the loss is minus the return.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from tailwise import _checks
from tailwise._fit import Fit
from tailwise._types import Array, Seed
from tailwise.risk._likelihood import MOST_DF, maximise_within, student_terms
from tailwise.risk.forecasts import StudentLoss
from tailwise.risk.garch import GARCH

LossOperator = Callable[[Array], ArrayLike]


def historical_simulation(returns: ArrayLike, loss: LossOperator | None = None) -> Array:
    """The losses ℓ(X₁), ..., ℓ(Xₙ) that today's position would make on each past day's returns.

    >>> historical_simulation([0.01, -0.02])
    array([-0.01,  0.02])
    """
    if loss is None:
        return -_checks.sample("returns", returns)
    x = _checks.array("returns", returns)
    x = _checks.table("returns", x, 1, False) if x.ndim > 1 else _checks.sample("returns", x)
    losses = _checks.sample("the result of loss", loss(x))
    if len(losses) != len(x):
        raise ValueError(f"loss must give one loss for each of {len(x)} days, got {len(losses)}")
    return losses


def variance_covariance(returns: ArrayLike, loss: LossOperator | None = None) -> StudentLoss:
    """The normal law with mean -(c + w·μ) and variance wᵀΣw, for the linear loss -(c + w·x).

    μ and Σ are the sample mean and covariance (divisor n - 1), so these are also the sample mean
    and variance of the past days' losses. Pass a position's ``linear_loss``.

    >>> variance_covariance([-1, 1, 3])
    StudentLoss(mu=-1.0, sigma=2.0, df=inf)
    """
    losses = historical_simulation(returns, loss)
    _checks.sample("the loss on returns", losses, at_least=2, varying=True)
    return StudentLoss(float(losses.mean()), float(losses.std(ddof=1)))


def fit_student(losses: ArrayLike) -> Fit[StudentLoss]:
    """Fit mu + sigma·T to at least 20 independent losses by maximum likelihood, in any units.

    df is kept between 0.5 and 500. The fit warns if it ends on a bound, as it does when the
    tails are no heavier than normal.

    >>> round(fit_student(StudentLoss(0, 1, df=4).rvs(20_000, rng=1)).model.df)
    4
    """
    x = _checks.sample("losses", losses, at_least=20, varying=True)
    values, counts = np.unique(x, return_counts=True)
    if 3 * counts.max() >= len(x):  # then a spike on that value has an unbounded likelihood
        raise ValueError(
            f"losses has the value {values[counts.argmax()]:g} in {counts.max()} of {len(x)} "
            "places; a t can be fitted only if each value fills less than a third"
        )
    centre = np.median(x)
    scale = np.median(np.abs(x - centre))
    z = (x - centre) / scale

    def likelihood(point: Array) -> tuple[float, Array]:
        mu, sigma, df = point[0], point[1], 1 / point[2]
        value, by_e, by_c, by_df = student_terms(z - mu, df * sigma**2, df)
        return value, np.array([-by_e, 2 * df * sigma * by_c, -(df**2) * (by_df + sigma**2 * by_c)])

    bounds = [(-np.inf, np.inf), (1e-6, np.inf), (1 / MOST_DF, 2)]
    best = maximise_within(likelihood, [(0, 1.3, 0.25)], bounds)
    mu, sigma, inverse_df = best.point.tolist()
    params = {"mu": float(centre + scale * mu), "sigma": float(scale * sigma), "df": 1 / inverse_df}
    slopes = [scale, scale, -(params["df"] ** 2)]
    return Fit(
        model=StudentLoss(**params),
        params=params,
        cov=best.cov * np.outer(slopes, slopes),
        loglik=float(best.loglik - len(x) * np.log(scale)),
        data=x,
        converged=best.converged,
        notes=best.notes(params),
    )


def filtered_simulation(
    returns: ArrayLike, model: GARCH, loss: LossOperator | None = None
) -> Array:
    """Historical simulation on one series rescaled to tomorrow's volatility: ℓ(mu + σₙ₊₁Zₜ).

    >>> filtered_simulation([1, -3], GARCH(mu=0, omega=0.1, alpha=0.1, beta=0.8)).round(3)
    array([-0.945,  3.085])
    """
    model = _garch(model)
    rescaled = model.mu + model.next_volatility(returns) * model.residuals(returns)
    return historical_simulation(rescaled, loss)


def monte_carlo(
    returns: ArrayLike,
    model: GARCH,
    days: int = 1,
    size: int = 100_000,
    rng: Seed = None,
    *,
    loss: LossOperator | None = None,
    filtered: bool = False,
) -> Array:
    """``size`` draws of ℓ(Xₙ₊₁ + ... + Xₙ₊days), the loss over the days after these log returns.

    The paths come from `GARCH.simulate`. Independent returns are the case alpha = beta = 0.

    >>> losses = monte_carlo([0.0], GARCH(mu=0, omega=1, alpha=0, beta=0), days=9, rng=1)
    >>> print(losses.std().round(1))
    3.0
    """
    paths = _garch(model).simulate(returns, days, size, rng, filtered=filtered)
    return historical_simulation(paths.sum(axis=1), loss)


def _garch(model: object) -> GARCH:
    if not isinstance(model, GARCH):
        raise ValueError(
            f"model must be a GARCH, such as fit_garch(returns).model, got a {type(model).__name__}"
        )
    return model
