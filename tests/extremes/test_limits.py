import numpy as np
import pytest
from scipy import stats

from tailwise.extremes import GEV, limit_law, normalising_constants
from tailwise.extremes.limits import _GUMBEL, _SHAPES

POWER_TAILS = [
    *(stats.beta(2, 4), stats.betaprime(2, 3), stats.burr(3, 2), stats.burr12(2, 1.5)),
    *(stats.cauchy(), stats.f(3, 8), stats.fisk(3), stats.genextreme(-0.2), stats.levy()),
    *(stats.genpareto(-0.3), stats.invgamma(3), stats.invweibull(2), stats.lomax(3, 1, 5)),
    *(stats.pareto(b=2), stats.t(df=3, scale=2), stats.triang(0.3), stats.triang(1)),
    *(stats.uniform(), stats.weibull_max(2)),
]


@pytest.mark.parametrize("n", [2, 250, 1e9])
def test_the_constants_are_those_of_roncalli(n):
    rate, alpha, theta = 3, 2.5, 7
    root = n ** (1 / alpha)
    for margin, expected in [
        (stats.expon(scale=1 / rate), (1 / rate, np.log(n) / rate)),
        (stats.uniform(), (1 / n, 1 - 1 / n)),
        (stats.lomax(alpha, scale=theta), (theta * root / alpha, theta * root - theta)),
    ]:
        np.testing.assert_allclose(normalising_constants(margin, n), expected, rtol=1e-12)


@pytest.mark.parametrize("margin", [*POWER_TAILS, GEV(1, 2, 0.3)])
def test_the_exact_law_of_the_maximum_reaches_the_limit(margin):
    n, q = 1e10, np.array([0.05, 0.5, 0.95])
    a, b = normalising_constants(margin, n)
    exact = np.exp(n * np.log1p(-margin.sf(a * limit_law(margin).ppf(q) + b)))
    np.testing.assert_allclose(exact, q, atol=2e-3)


def test_every_power_tail_on_record_is_tested():
    assert {margin.dist.name for margin in POWER_TAILS} == _SHAPES.keys() - set(_GUMBEL)


@pytest.mark.parametrize("name", _GUMBEL)
def test_the_scale_of_a_gumbel_tail_varies_slowly(name):
    family = getattr(stats, name)
    margin = family(*[1] * family.numargs)
    (near, _), (far, _) = (normalising_constants(margin, n) for n in (1e9, 1e11))
    local_shape = np.log(far / near) / np.log(100)  # aₙ grows like n^ξ
    assert limit_law(margin).xi == 0
    assert abs(local_shape) < (0.15 if name == "lognorm" else 0.05)


@pytest.mark.parametrize(
    ("margin", "message"),
    [
        (stats.poisson(3), "continuous"),
        (stats.norm, "frozen"),
        ([1, 2], "frozen"),
        (stats.lomax(-1), "valid parameters"),
        (stats.norm([0, 1]), "one law"),
    ],
)
def test_bad_margins_are_refused(margin, message):
    with pytest.raises(ValueError, match=message):
        limit_law(margin)
    with pytest.raises(ValueError, match=message):
        normalising_constants(margin, 10)


def test_an_unknown_law_and_a_bad_n_are_refused():
    with pytest.raises(ValueError, match="'wald' is not on record"):
        limit_law(stats.wald())
    with pytest.raises(ValueError, match=r"n must be in \(1, inf\), got 1"):
        normalising_constants(stats.norm(), 1)
    with pytest.raises(ValueError, match="resolve"):
        normalising_constants(stats.uniform(), 1e20)
