import mpmath
import numpy as np
import pytest
from scipy import stats

from tailwise import copulas as c
from tailwise.extremes import (
    attractor,
    block_maxima,
    copula_of_maxima,
    limit_law,
    normalising_constants,
)

PARTLY_EQUAL = c.Gaussian([[1, 1, 0.3], [1, 1, 0.3], [0.3, 0.3, 1]])
MARGINS = {  # each law with -ln G, as in Roncalli's table
    "exponential": (stats.expon(scale=0.5), lambda x: np.exp(-x)),
    "uniform": (stats.uniform(), lambda x: 1 - x),
    "pareto": (stats.lomax(3, scale=2), lambda x: (1 + x / 3) ** -3),
}


@pytest.mark.parametrize("n", [1, 7, 1e6, 1e18, 1e100])
@pytest.mark.parametrize("u", [(0.3, 0.6), (1e-4, 0.999)])
def test_pareto_maxima_against_high_precision(n, u):
    with mpmath.workdps(150):
        v1, v2 = (mpmath.mpf(x) ** (1 / mpmath.mpf(n)) for x in u)
        expected = (v1 + v2 - 1 + ((1 - v1) ** -0.5 + (1 - v2) ** -0.5 - 1) ** -2) ** n
    assert copula_of_maxima(c.Pareto(2), n, u) == pytest.approx(float(expected), rel=1e-11, abs=0)


@pytest.mark.parametrize(
    "copula",
    [
        *(c.Gaussian(0.7), c.Gaussian(1), c.Gaussian(-1), PARTLY_EQUAL, c.Countermonotone()),
        *(c.Clayton(2), c.Clayton(2, 3), c.Pareto(0.5), c.Comonotone(3), c.Independence(4)),
        *(c.Gumbel(2), c.Gumbel(2, 3), c.MarshallOlkin(0.3, 0.8), c.HuslerReiss(1)),
        *(c.Survival(c.Clayton(2)), c.Survival(c.Survival(c.Pareto(1))), c.Survival(PARTLY_EQUAL)),
    ],
)
def test_the_attractor_is_the_limit_of_the_maxima(copula):
    u = np.random.default_rng(1).uniform(0.05, 0.99, (3, copula.dim))
    np.testing.assert_allclose(copula_of_maxima(copula, 1e60, u), attractor(copula).cdf(u), 1e-7)


@pytest.mark.parametrize(("rho", "df"), [(-0.6, 0.5), (0.5, 4), (1, 3), (-1, 3)])
def test_a_half_turn_keeps_the_attractor_of_the_t_copula(rho, df):
    turned, u = c.Survival(c.StudentT(rho, df)), [[0.2, 0.7], [0.9, 0.5]]
    np.testing.assert_allclose(attractor(turned).cdf(u), copula_of_maxima(turned, 1e40, u), 1e-9)


def test_edges_and_shapes():
    u = [[[0, 0.4], [1, 0.4]], [[1, 1], [0, 0]]]
    for n in (1, 1e20):
        np.testing.assert_allclose(copula_of_maxima(c.Gaussian(0.5), n, u), [[0, 0.4], [1, 0]])


@pytest.mark.parametrize(
    ("copula", "exponent"),
    [
        (c.Independence(), lambda s, t: s + t),
        (c.Gaussian(0.1), lambda s, t: s + t),
        (c.Gaussian(1), np.maximum),
        (c.Gumbel(2), np.hypot),
    ],
)
def test_simulated_maxima_follow_the_limit_laws_of_the_tutorial(copula, exponent):
    n, blocks = 200, 4000
    u = block_maxima(copula.rvs(n * blocks, rng=1), n)
    for names in [("exponential", "uniform"), ("exponential", "pareto"), ("uniform", "pareto")]:
        laws, rates = zip(*(MARGINS[name] for name in names), strict=True)
        a, b = np.transpose([normalising_constants(law, n) for law in laws])
        scaled = (np.column_stack([laws[i].ppf(u[:, i]) for i in (0, 1)]) - b) / a
        for x in [(-0.5, 0.5), (0.5, 0.5), (0.9, 0)]:
            expected = np.exp(-exponent(rates[0](x[0]), rates[1](x[1])))
            margins = [limit_law(laws[i]).cdf(x[i]) for i in (0, 1)]
            assert attractor(copula).cdf(margins) == pytest.approx(expected)
            error = np.sqrt(expected * (1 - expected) / blocks)
            assert abs((scaled <= x).all(axis=1).mean() - expected) < 4 * error


def test_an_unknown_attractor_and_bad_input_are_refused():
    with pytest.raises(ValueError, match=r"Survival.* is not known"):
        attractor(c.Survival(c.Clayton(2, 3)))
    with pytest.raises(ValueError, match="must be a copula"):
        attractor(c.Gaussian)
    with pytest.raises(ValueError, match=r"n must be in \[1, 1e\+100\], got 0"):
        copula_of_maxima(c.Pareto(1), 0, [0.5, 0.5])
    with pytest.raises(ValueError, match="u must have shape"):
        copula_of_maxima(c.Pareto(1), 5, [0.5, 0.5, 0.5])
    with pytest.raises(ValueError, match="from 2 to 12"):
        copula_of_maxima(c.Independence(13), 5, [0.5] * 13)
