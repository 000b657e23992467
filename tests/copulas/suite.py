"""The properties of every copula. A family's test class inherits them and lists its ``members``.

Each property compares two methods that are computed in different ways.
"""

import dataclasses
import re
from itertools import combinations, product

import numpy as np
import pytest
from scipy import stats

LEVELS = np.array([0.03, 0.2, 0.45, 0.7, 0.96])
EXTREMES = np.array([0, 1e-300, 1e-12, 1e-6, 0.3, 1 - 1e-6, 1 - 1e-12, 1])
DRAWS = 20_000


def grid(levels, dim, most=300):
    """All combinations of the levels, or a seeded choice of them."""
    if len(levels) ** dim <= most:
        return np.array(list(product(levels, repeat=dim)))
    return np.random.default_rng(0).choice(levels, (most, dim))


def mass(copula, low, high):
    """The probability of boxes, from the cdf at their corners."""
    corners = np.array(list(product([0, 1], repeat=copula.dim)))
    signs = (-1.0) ** (copula.dim - corners.sum(axis=1))
    return copula.cdf(np.where(corners, high[:, None], low[:, None])) @ signs


def assert_frequency(counts, chances, slack):
    """Exact binomial tests of counts among DRAWS."""
    low = stats.binom.cdf(counts, DRAWS, np.clip(chances - slack, 0, 1))
    high = stats.binom.sf(counts - 1, DRAWS, np.clip(chances + slack, 0, 1))
    assert np.minimum(low, high).min() > 1e-7, (counts / DRAWS, chances)


def of_pair(value, i, j):
    return value[i, j] if np.ndim(value) else value


class CopulaProperties:
    members = ()
    singular = False  # True for members without a density
    accuracy = 1e-12  # the absolute accuracy that the family documents for its cdf
    points = 300  # how many points to try; fewer for a slow cdf

    def pytest_generate_tests(self, metafunc):
        if "copula" in metafunc.fixturenames:
            # Without addresses, which differ between the workers of a parallel run.
            names = [re.sub(r"\s+(at 0x\w+)?", "", repr(member))[:70] for member in self.members]
            metafunc.parametrize("copula", self.members, ids=names)

    def inner_points(self, copula):
        """Points where the copula has mass, a little off any line that carries it."""
        u = copula.rvs(self.points // 10, rng=2)
        jitter = np.random.default_rng(3).uniform(0.01, 0.02, u.shape) * np.arange(
            1, copula.dim + 1
        )
        return np.clip(
            u + jitter if self.singular else u, 0.02, 0.98 - 0.003 * np.arange(copula.dim)
        )

    def test_margins_are_uniform(self, copula):
        for i, rest in product(range(copula.dim), [1, 1 - 1e-13]):
            u = np.full((len(LEVELS), copula.dim), rest, dtype=float)
            u[:, i] = LEVELS
            np.testing.assert_allclose(copula.cdf(u), LEVELS, atol=1e-11 + self.accuracy, rtol=0)
            np.testing.assert_allclose(copula.sf(1 - u), LEVELS, atol=1e-11 + self.accuracy, rtol=0)

    def test_frechet_bounds_hold_out_to_the_edges(self, copula):
        u = grid(EXTREMES, copula.dim, self.points)
        for value, events in [(copula.cdf(u), u), (copula.sf(u), 1 - u)]:
            assert np.all(value <= events.min(axis=1) * (1 + 1e-9 + 10 * self.accuracy))
            assert np.all(
                value >= np.maximum(events.sum(axis=1) - copula.dim + 1 - self.accuracy, 0)
            )

    def test_nothing_is_nan_on_the_edges(self, copula):
        u = grid(EXTREMES, copula.dim, self.points)
        for given in (0, copula.dim - 1):
            values = [copula.conditional_cdf(u, given)]
            values += [copula.conditional_ppf(u, given)] if copula.dim == 2 else []
            assert all(np.all((v >= 0) & (v <= 1)) for v in values)
        assert self.singular or np.all(copula.pdf(u) >= 0)

    def test_no_rectangle_has_negative_mass(self, copula):
        ends = np.sort(np.random.default_rng(1).random((2, self.points // 5, copula.dim)), axis=0)
        assert mass(copula, *ends).min() >= -self.accuracy * 2**copula.dim

    def test_sf_is_the_mass_of_the_upper_box(self, copula):
        u = grid(LEVELS, copula.dim, self.points // 10)
        expected = mass(copula, u, np.ones_like(u))
        np.testing.assert_allclose(copula.sf(u), expected, atol=self.accuracy * 2**copula.dim)

    def test_conditional_is_the_slope_of_the_cdf(self, copula):
        u, h = self.inner_points(copula), max(1e-6, 30 * self.accuracy)
        for given, step in enumerate(h * np.eye(copula.dim)):
            slope = (copula.cdf(u + step) - copula.cdf(u - step)) / (2 * h)
            np.testing.assert_allclose(copula.conditional_cdf(u, given), slope, atol=2 * h)

    def test_density_is_the_mixed_slope_of_the_conditional(self, copula):
        u = self.inner_points(copula)
        if self.singular:
            with pytest.raises(ValueError, match="no density"):
                copula.pdf(u)
            return
        h = {2: 1e-6, 3: 1e-4}.get(copula.dim, 5e-4)
        steps = np.array([(0, *signs) for signs in product([-1, 1], repeat=copula.dim - 1)])
        values = copula.conditional_cdf(u[:, None] + h * steps)
        slope = values @ steps[:, 1:].prod(axis=1) / (2 * h) ** (copula.dim - 1)
        np.testing.assert_allclose(copula.pdf(u), slope, rtol=10 * h, atol=10 * h)
        np.testing.assert_allclose(np.exp(copula.logpdf(u)), copula.pdf(u))

    def test_conditional_ppf_is_the_generalised_inverse(self, copula):
        u = grid(LEVELS, copula.dim)
        if copula.dim > 2:
            with pytest.raises(ValueError, match="dim = 2"):
                copula.conditional_ppf(u)
            return
        for given in (0, 1):
            below, above = u.copy(), u.copy()
            below[:, 1 - given] = np.maximum(copula.conditional_ppf(u, given) - 1e-9, 0)
            above[:, 1 - given] = np.minimum(below[:, 1 - given] + 2e-9, 1)
            assert np.all(copula.conditional_cdf(below, given) <= u[:, 1 - given] + 1e-12)
            assert np.all(copula.conditional_cdf(above, given) >= u[:, 1 - given] - 1e-12)

    def test_sampler_matches_the_cdf_and_both_tails(self, copula):
        x = copula.rvs(DRAWS, rng=4)
        assert x.shape == (DRAWS, copula.dim)
        assert min(stats.kstest(column, "uniform").pvalue for column in x.T) > 1e-6
        diagonal = np.outer([0.002, 0.01, 0.99, 0.998], np.ones(copula.dim))
        u = np.vstack([grid(LEVELS, copula.dim, 25), diagonal])
        assert_frequency((x <= u[:, None]).all(axis=2).sum(axis=1), copula.cdf(u), self.accuracy)
        assert_frequency((x > u[:, None]).all(axis=2).sum(axis=1), copula.sf(u), self.accuracy)

    def test_sampler_matches_the_rank_correlations(self, copula):
        x, tau, rho = copula.rvs(DRAWS, rng=5), copula.kendall_tau(), copula.spearman_rho()
        for i, j in combinations(range(copula.dim), 2):  # four standard errors at independence
            assert abs(stats.kendalltau(x[:, i], x[:, j])[0] - of_pair(tau, i, j)) < 0.019
            assert abs(stats.spearmanr(x[:, i], x[:, j])[0] - of_pair(rho, i, j)) < 0.028

    def test_tail_dependence_is_the_limit_on_the_diagonal(self, copula):
        """The ratio has arrived, or is clearly on its way: some limits are very slow."""
        for side, limit in enumerate(copula.tail_dependence()):
            p = 2.0 ** np.array([-10, -50 if side else -300])
            events = np.ones((2, copula.dim))
            events[:, :2] = p[:, None]
            ratio = (copula.sf(1 - events) if side else copula.cdf(events)) / p
            near, far = np.abs(ratio - of_pair(limit, 0, 1))
            assert far < 1e-4 or far < 0.5 * near

    def test_a_seed_repeats_and_shapes_follow_the_input(self, copula):
        u = copula.rvs(6, rng=6)
        np.testing.assert_array_equal(u, copula.rvs(6, rng=np.random.default_rng(6)))
        assert copula.cdf(u.reshape(2, 3, -1)).shape == (2, 3)
        assert isinstance(copula.cdf(u[0].tolist()), float)
        assert copula.cdf(copula.rvs(0)).shape == (0,)

    def test_bad_points_are_refused_and_the_model_is_frozen(self, copula):
        for bad, cause in [(1.5, r"\[0, 1\], got 1.5"), (np.nan, "NaN")]:
            with pytest.raises(ValueError, match=cause):
                copula.cdf([bad] * copula.dim)
        with pytest.raises(ValueError, match="shape"):
            copula.sf([0.5] * (copula.dim + 1))
        with pytest.raises(dataclasses.FrozenInstanceError):
            copula.dim = 7
