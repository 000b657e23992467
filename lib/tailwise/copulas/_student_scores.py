"""The t law with ν degrees of freedom, in terms of the score y = t/√ν.

For ν < 1 a quantile can exceed the largest float, so a score travels as its sign and ln|y|.
"""

from functools import lru_cache

import numpy as np
from scipy import special

from tailwise._probability import Probability
from tailwise._types import Array

_FAR = 20.0  # for ln|y| beyond this the tail is a power of y, to the last digit
_STEP = 1 / 1024


def _log_scale(df: float) -> float:
    """ln(1/B(ν/2, ½))."""
    return float(np.log(special.poch(df / 2, 0.5) / np.sqrt(np.pi)))


def log_density(log_size: Array, df: float) -> Array:
    """ln of the density of y, which is (1 + y²)^(-(ν + 1)/2)/B(ν/2, ½)."""
    return _log_scale(df) - (df + 1) * log_radius(log_size)


def log_radius(log_size: Array) -> Array:
    """ln √(1 + y²)."""
    return np.logaddexp(0, 2 * log_size) / 2


def score(u: Probability, df: float) -> tuple[Array, Array]:
    """The sign of the u-quantile y, and ln|y|."""
    # The columns of a table of ranks hold the same values, and each is inverted only once.
    tail, where = np.unique(np.minimum(u.value, u.complement), return_inverse=True)
    log_size = (_log_scale(df) - np.log(df) - np.log(tail)) / df
    # 1/(1 + y²) has a beta law. Of it and its complement, find the one that is not close to 1.
    inner = tail > special.stdtr(df, -np.sqrt(df))
    outer = ~inner & (log_size < _FAR)
    log_size[inner] = special.logit(special.betainccinv(0.5, df / 2, 2 * tail[inner])) / 2
    log_size[outer] = -special.logit(special.betaincinv(df / 2, 0.5, 2 * tail[outer])) / 2
    return np.where(u.value < 0.5, -1.0, 1.0), log_size[where].reshape(u.value.shape)


def level(sign: Array, log_size: Array, df: float) -> Probability:
    """The distribution function: the inverse of `score`."""
    near = special.stdtr(df, -np.sqrt(df) * np.exp(np.minimum(log_size, _FAR)))
    far = np.exp(_log_scale(df) - np.log(df) - df * np.maximum(log_size, _FAR))
    tail = np.where(log_size < _FAR, near, far)
    return Probability(np.where(sign < 0, tail, 1 - tail), np.where(sign < 0, 1 - tail, tail))


def quick_level(z: Array, log_stretch: Array, df: float) -> Array:
    """The distribution function at y = z·exp(log_stretch), with one stretch for each row.

    It is read from a table, to a relative 1e-12 and several times faster than by `level`.
    """
    cubics = _table(df)
    size = np.abs(z) * (np.sqrt(df) * np.exp(np.minimum(log_stretch, 300)))[:, None]
    place = np.arcsinh(size) / _STEP
    cell = np.minimum(place, cubics.shape[1] - 1).astype(np.intp)
    part = place - cell
    log_tail = cubics[0].take(cell)
    for coefficient in cubics[1:]:
        log_tail *= part
        log_tail += coefficient.take(cell)
    u = np.abs((z > 0) - np.exp(log_tail))
    if (beyond := part > 1).any():
        log_size = np.log(np.abs(z[beyond])) + log_stretch[np.nonzero(beyond)[0]]
        u[beyond] = level(z[beyond], log_size, df).value
    return u


@lru_cache(maxsize=8)
def _table(df: float) -> Array:
    """Cubics that match ln P(T > sinh s) and its slope at both ends of each step in s."""
    s = np.arange(0, 8, _STEP)
    tail = special.stdtr(df, -np.sinh(s))
    s, value = s[tail > 1e-12], np.log(tail[tail > 1e-12])
    log_pdf = log_density(np.log(np.sinh(s) / np.sqrt(df)), df) - np.log(df) / 2
    slope = -_STEP * np.cosh(s) * np.exp(log_pdf - value)
    rise, left, right = np.diff(value), slope[:-1], slope[1:]
    return np.array([left + right - 2 * rise, 3 * rise - 2 * left - right, left, value[:-1]])
