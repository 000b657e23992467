"""The chance of a scenario, refused if the copula cannot supply its digits."""

import numpy as np

from tailwise._probability import Probability
from tailwise._types import Array
from tailwise.dependence import JointLaw


def trusted_sf(law: JointLaw, x: Array) -> Array:
    """P(X₁ > x₁, ..., X_d > x_d), or ValueError if a user's generator leaves under six digits."""

    def error(_: Array, u: Probability) -> Array:
        exact = (u.complement == 0).any(axis=1) | ((u.value > 0).sum(axis=1) <= 1)
        return np.where(exact, 0, law.copula._error(u.inside(), upper=True))

    chance = law.sf(x)
    if not np.all(law._evaluate(error, x) <= 1e-6 * chance + 1e-299):
        raise ValueError(
            "scenario is too rare for this copula: six digits of its probability cannot be had "
            "from the generator phi in floating point. Use a built-in family, a milder scenario, "
            "or a phi that keeps its digits (with log1p and expm1)"
        )
    return chance
