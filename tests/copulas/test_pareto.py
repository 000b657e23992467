import mpmath as mp
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit

from tailwise.copulas import Clayton, Gaussian, Pareto, Survival
from tests.copulas.suite import CopulaProperties


class TestPareto(CopulaProperties):
    members = tuple(map(Pareto, [0.1, 1, 10]))


class TestSurvival(CopulaProperties):
    members = (Survival(Clayton(-0.3)), Survival(Gaussian(0.4)), Survival(Survival(Clayton(2))))


@given(st.floats(-2, 4), st.floats(-27, 27), st.floats(-27, 27))
def test_the_formulas_of_chapter_1_hold_to_the_edges(log_alpha, x1, x2):
    copula, u = Pareto(10**log_alpha), expit([x1, x2])
    with mp.workdps(80):
        a, v1, v2 = mp.mpf(copula.alpha), 1 - mp.mpf(u[0]), 1 - mp.mpf(u[1])
        s = v1 ** (-1 / a) + v2 ** (-1 / a) - 1
        cdf, sf = 1 - v1 - v2 + s**-a, s**-a
        log_c = mp.log((a + 1) / a * (v1 * v2) ** (-1 / a - 1) * s ** (-a - 2))
        conditional = 1 - s ** (-a - 1) * v1 ** (-1 / a - 1)
    assert copula.cdf(u) == pytest.approx(float(cdf), rel=1e-10, abs=0)
    assert copula.sf(u) == pytest.approx(float(sf), rel=1e-10, abs=0)
    assert copula.logpdf(u) == pytest.approx(float(log_c), rel=1e-10, abs=1e-11)
    assert copula.conditional_cdf(u) == pytest.approx(float(conditional), rel=1e-10, abs=1e-70)


@pytest.mark.parametrize(("alpha", "value"), [(1, 0.2415), (0.1, 0.2999), (0.01, 0.3)])
def test_small_alpha_tends_to_the_upper_bound(alpha, value):
    assert Pareto(alpha).cdf([0.3, 0.6]) == pytest.approx(value, abs=5e-5)


def test_tails_and_tau():
    assert Pareto(3).tail_dependence() == pytest.approx((0, 1 / 8))
    assert Pareto.from_kendall_tau(0.2).alpha == pytest.approx(2)


def test_bad_parameters():
    with pytest.raises(ValueError, match=r"alpha must be in \(0, inf\), got 0"):
        Pareto(0)
    with pytest.raises(ValueError, match="must be a copula"):
        Survival(Clayton)
