import numpy as np
import pytest
from scipy import stats

from tailwise.copulas import Clayton, Comonotone, Countermonotone, Gaussian, Independence, Pareto
from tailwise.dependence import hoeffding_covariance

EXPON, UNIFORM = stats.expon(), stats.uniform()


@pytest.mark.parametrize(
    ("copula", "one", "two", "exact"),
    [
        (Independence(), EXPON, stats.t(5), 0),
        (Comonotone(), stats.expon(scale=50), UNIFORM, 50 / 4),
        (Countermonotone(), EXPON, EXPON, 1 - np.pi**2 / 6),
        (Clayton(1), UNIFORM, UNIFORM, np.pi**2 / 3 - 13 / 4),
        (Pareto(3), stats.lomax(3, scale=15), stats.lomax(3, scale=5), 75 / 4),
        (Gaussian(0.7), stats.lognorm(1), stats.lognorm(3), np.exp(5) * np.expm1(2.1)),
        (Gaussian(-0.9), stats.norm(5, 1e-3), stats.norm(), -0.9e-3),
    ],
)
def test_closed_forms(copula, one, two, exact):
    assert hoeffding_covariance(copula, one, two) == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize(
    ("copula", "law", "message"),
    [
        (Clayton(1, dim=3), EXPON, "dim = 2"),
        (Clayton(1), stats.lomax(2), "margin2 must have a finite variance"),
        (Clayton(1), stats.poisson(2), "margin2 must have a density"),
        (Comonotone(), stats.lomax(2.001), "did not settle"),
    ],
)
def test_refusals(copula, law, message):
    with pytest.raises(ValueError, match=message):
        hoeffding_covariance(copula, EXPON, law)
