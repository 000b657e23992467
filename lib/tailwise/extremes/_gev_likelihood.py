"""The GEV log-likelihood and its exact derivatives, for many samples at once.

``params`` has one row (μ, σ, ξ) for each row of ``x``.
"""

import numpy as np
from numpy.polynomial.polynomial import polyval

from tailwise._logspace import shape_log
from tailwise._types import Array

_K = np.arange(9)
_SERIES = (-1.0) ** _K / (_K + 3) * (_K + 1) * (_K + 2)  # second derivative of ln(1 + t)/t


def loglik(params: Array, x: Array) -> Array:
    """Σ(-ln σ - (1 + ξ)y - e^(-y)), with y = ln(1 + ξz)/ξ and z = (x - μ)/σ.

    It is -inf outside the support, and for ξ ≤ -1, where the likelihood has no maximum.
    """
    mu, sigma, xi = params.T[:, :, None]
    with np.errstate(all="ignore"):
        y = shape_log((x - mu) / sigma, xi)
        total = -np.sum(np.log(sigma) + (1 + xi) * y + np.exp(-y), axis=1)
    return np.where(np.isfinite(total) & (params[:, 2] > -1), total, -np.inf)


def derivatives(params: Array, x: Array) -> tuple[Array, Array]:
    """The gradient and the Hessian of `loglik`, by the chain rule through y and z."""
    mu, sigma, xi = params.T[:, :, None]
    z = (x - mu) / sigma
    y, y_z = shape_log(z, xi), 1 / (1 + xi * z)
    with np.errstate(all="ignore"):
        y_xi = (z * y_z - y) / xi
        y_xixi = -((z * y_z) ** 2 + 2 * y_xi) / xi
    # Those two quotients cancel when ξz is small. There, use the series and solve backwards.
    near = np.abs(xi * z) < 0.01
    z_near, xi_near = z[near], np.broadcast_to(xi, z.shape)[near]
    y_xixi[near] = z_near**3 * polyval(xi_near * z_near, _SERIES)
    y_xi[near] = -(xi_near * y_xixi[near] + (z_near * y_z[near]) ** 2) / 2

    # Derivatives of g = -(1 + ξ)y - e^(-y).
    e = np.exp(-y)
    g_y = e - 1 - xi
    g_z, g_xi = g_y * y_z, g_y * y_xi - y
    g_zz = -(g_y * xi + e) * y_z**2
    g_zxi = -(g_z * z + e * y_xi + 1) * y_z
    g_xixi = g_y * y_xixi - (e * y_xi + 2) * y_xi

    mixed = z * g_zz + g_z
    gradient = np.stack([t.sum(axis=1) for t in (-g_z, -1 - z * g_z, g_xi)], axis=1)
    entries = (g_zz, mixed, -g_zxi, 1 + z * (mixed + g_z), -z * g_zxi, g_xixi)
    hessian = np.stack([t.sum(axis=1) for t in entries], axis=1)[
        :, [[0, 1, 2], [1, 3, 4], [2, 4, 5]]
    ]
    units = np.column_stack([sigma, sigma, np.ones_like(sigma)])
    return gradient / units, hessian / (units[:, :, None] * units[:, None, :])
