"""Intervals of 1.96 standard errors hold the truth about 95% of the time."""

import numpy as np
import pytest
from scipy import stats

from tailwise.copulas import Clayton, Gaussian, Gumbel, StudentT
from tailwise.inference import fit_copula

RUNS = 200


@pytest.mark.parametrize(
    ("family", "truth", "method"),
    [
        (Clayton, [2], "cml"),
        (Gumbel, [2], "tau"),
        (Gaussian, [0.6], "rho"),
        (Clayton, [2], "moments"),
        (Gumbel, [2], "ifm"),
        (Gaussian, [0.6], "eml"),
        (StudentT, [0.5, 2], "cml"),
        (StudentT, [0.5, 2], "tau"),
    ],
)
def test_coverage(family, truth, method):
    rng = np.random.default_rng(1)
    margins = [stats.expon, stats.uniform()] if method in ("ifm", "eml") else None
    misses = []
    for _ in range(RUNS):
        x = family(*truth).rvs(400, rng)
        x[:, 0] = -np.log1p(-x[:, 0])
        fit = fit_copula(family, x, method, margins=margins)
        target = truth + [1] * (margins is not None)
        misses.append((np.array([*fit.params.values()]) - target) / [*fit.stderr.values()])
    covered = np.mean(np.abs(misses) < 1.96, axis=0)
    # Three binomial standard deviations, and three of the standard deviation of a sample.
    np.testing.assert_allclose(covered, 0.95, atol=3 * np.sqrt(0.95 * 0.05 / RUNS))
    np.testing.assert_allclose(np.std(misses, axis=0), 1, atol=3 / np.sqrt(2 * RUNS))
