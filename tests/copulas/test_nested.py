"""Nested copulas, MM1, and survival copulas beyond pairs."""

from itertools import product

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

from tailwise.copulas import MM1, Clayton, Gumbel, Nested, Survival
from tailwise.copulas._tilted_stable import log_tilted_stable_rvs
from tests.copulas.suite import LEVELS, CopulaProperties, grid
from tests.reference import PUBLISHED

METALS = Nested(Gumbel, 1, [(1.049, [(3.043, [0, 1]), 3]), 2, 4])
DELTA = [[1, 3, 1.5], [3, 1, 1], [1.5, 1, 1]]


class TestNested(CopulaProperties):
    points = 100
    members = (
        METALS,
        Nested(Gumbel, 1.5, [1, (4, [2, 0])]),
        Nested(Gumbel, 8, [(15, [0, 1]), 2]),
        Nested(Gumbel, 1 + 1e-7, [(1 + 1e-6, [0, 1]), 2]),
        Nested(Clayton, 0.5, [(2, [3, 0]), (1, [1, 2])]),
        Nested(Clayton, 0.05, [(0.3, [(2, [0, 1]), 3]), 2]),
        Nested(Clayton, 6, [(12, [0, 1]), 2]),
        Nested(Clayton, 1e-7, [(1e-6, [0, 1]), 2]),
        Nested(Clayton, 0, [(2, [0, 2]), 1]),
        Nested(Clayton, 2, [1, 0]),
    )


class TestMM1(CopulaProperties):
    points = 100
    members = (
        MM1(1.3, DELTA, [0, 0.5, 2]),
        MM1(5, DELTA),
        MM1(1, np.full((3, 3), 1 + 1e-6)),
        MM1(1, 1 + np.add.outer(range(4), range(4)) / 4),
        MM1(1.5, 6, [0, 1]),
    )


class TestSurvivalBeyondPairs(CopulaProperties):
    points = 100
    members = (
        Survival(Clayton(2, 3)),
        Survival(Clayton(1e-6, 4)),
        Survival(Gumbel(8, 3)),
        Survival(Nested(Gumbel, 1.5, [(3, [0, 1]), 2])),
    )


def gumbel(theta, *u):
    return mp.exp(-(sum((-mp.log(v)) ** theta for v in u) ** (1 / mp.mpf(theta))))


def clayton(theta, *u):
    return (1 + sum(v**-theta - 1 for v in u)) ** (-1 / mp.mpf(theta))


def mm1(*u):
    nu = [0, 0.5, 2]
    y = [(-mp.log(v)) ** 1.25 / (n + 2) for v, n in zip(u, nu, strict=True)]
    links = [(y[i], y[j], mp.mpf(DELTA[i][j])) for i, j in [(0, 1), (0, 2), (1, 2)]]
    total = sum((a**d + b**d) ** (1 / d) for a, b, d in links) + mp.fdot(nu, y)
    return mp.exp(-(total ** (1 / mp.mpf(1.25))))


FORMULAS = [
    (METALS, lambda a, b, c, d, e: gumbel(1.049, gumbel(3.043, a, b), d) * c * e),
    (Nested(Gumbel, 50, [(300, [2, 0]), 1]), lambda a, b, c: gumbel(50, gumbel(300, a, c), b)),
    (
        Nested(Clayton, 1e-5, [(3, [0, 3]), (0.5, [1, 2])]),
        lambda a, b, c, d: clayton(1e-5, clayton(3, a, d), clayton(0.5, b, c)),
    ),
    (Nested(Clayton, 40, [(90, [0, 1]), 2]), lambda a, b, c: clayton(40, clayton(90, a, b), c)),
    (MM1(1.25, DELTA, [0, 0.5, 2]), mm1),
]


@pytest.mark.parametrize(("copula", "formula"), FORMULAS)
def test_both_tails_keep_ten_digits(copula, formula):
    u = grid([1e-9, 0.3, 0.99, 1 - 1e-4, 1 - 1e-8, 1 - 1e-15], copula.dim, 15)
    u = np.vstack([u, np.full(copula.dim, 1 - 1e-15)])
    with mp.workdps(120):
        below = [float(formula(*map(mp.mpf, point))) for point in u]
        above = [
            float(
                sum(
                    (-1) ** sum(mask)
                    * formula(*(mp.mpf(v) ** k for v, k in zip(point, mask, strict=True)))
                    for mask in product([0, 1], repeat=copula.dim)
                )
            )
            for point in u
        ]
    np.testing.assert_allclose(copula.cdf(u), below, rtol=1e-10)
    np.testing.assert_allclose(copula.sf(u), above, rtol=1e-10)


@pytest.mark.parametrize(("copula", "formula"), FORMULAS)
def test_density_against_high_precision_differentiation(copula, formula):
    point = copula.rvs(1, rng=1)[0]
    with mp.workdps(25):
        expected = float(mp.diff(formula, tuple(point), (1,) * copula.dim))
    assert copula.pdf(point) == pytest.approx(expected, rel=1e-9)


def test_the_five_metals_of_bouye():
    case = PUBLISHED["bouye-stress1-from-printed-u"]
    assert METALS.sf(case["inputs"]["u"]) == pytest.approx(case["recomputed"][0], rel=1e-8)


@pytest.mark.parametrize("family", [Gumbel, Clayton])
def test_equal_parameters_give_the_plain_family_in_thirty_dimensions(family):
    nested, plain = Nested(family, 2, [(2, range(20)), (2, range(20, 30))]), family(2, 30)
    u = nested.rvs(5, rng=1)
    np.testing.assert_allclose(nested.logpdf(u), plain.logpdf(u), rtol=1e-10)
    with pytest.raises(ValueError, match="at most 16 variables"):
        nested.sf(u)


@pytest.mark.parametrize(
    "copula", [METALS, MM1(1.2, 1 + np.add.outer(range(5), range(5)), range(5))]
)
@pytest.mark.parametrize("variables", [[1, 0], [3, 2], [3, 1, 0], [4, 0, 3, 1]])
def test_a_margin_sets_the_other_variables_to_one(copula, variables):
    u = grid(LEVELS, len(variables), 20)
    full = np.ones((len(u), 5))
    full[:, variables] = u
    np.testing.assert_allclose(copula.margin(variables).cdf(u), copula.cdf(full), rtol=1e-12)


@pytest.mark.parametrize("alpha", [1e-4, 0.1, 0.5, 0.999])
@pytest.mark.parametrize("shape", [0.5, 3, 1e5])
def test_the_inner_clayton_frailty_is_gamma_again(alpha, shape):
    rng = np.random.default_rng(1)
    with np.errstate(divide="ignore", over="ignore"):
        log_w = log_tilted_stable_rvs(alpha, np.log(rng.gamma(shape, size=30_000)), rng)
    assert stats.kstest(log_w, stats.loggamma(alpha * shape).cdf).pvalue > 1e-4


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Nested(Gumbel, 3, [(1.5, [0, 1]), 2]), r"\[0, 1\] has theta = 1.5.*nesting"),
        (lambda: Nested(Clayton, 1, [(3, [(2, [0, 1]), 2]), 3]), "less than the 3.0 around it"),
        (lambda: Nested(Clayton, -0.2, [(1, [0, 1]), 2]), r"\[0, inf\), got -0.2"),
        (lambda: Nested(Gumbel, 1, [(2, [1, 2]), 3]), "each variable from 0 to 2 once"),
        (lambda: Nested(Gumbel, 1, [(2, [0, 1]), 1]), "once"),
        (lambda: Nested(Gumbel, 1, [[0, 1], 2]), "a group must be"),
        (lambda: Nested(Gumbel(2), 1, [0, 1]), "the class Gumbel or Clayton"),
        (lambda: METALS.margin([1, 1]), "two or more different"),
        (lambda: METALS.margin([1, 5]), "from 0 to 4"),
        (lambda: MM1(1, [[1, 2], [3, 1]]), "symmetric"),
        (lambda: MM1(1, 0.5), "delta must be in"),
        (lambda: MM1(1, DELTA, [0, 1]), "nu must be one number or 3"),
        (lambda: MM1(1, DELTA, -1), "nu must be in"),
    ],
)
def test_what_is_no_copula_is_refused(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
