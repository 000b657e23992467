import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tailwise.copulas import Clayton, Gaussian, MarshallOlkin
from tailwise.processes import markov_chain, star_product, transition_matrix
from tests.copulas.suite import DRAWS, LEVELS, assert_frequency, grid


@pytest.mark.parametrize("copula", [Clayton(2), MarshallOlkin(0.3, 0.8)], ids=repr)
def test_lag_one_has_the_copula_and_lag_two_its_square(copula):
    chain, u = markov_chain(copula, 6, paths=DRAWS, rng=1), grid(LEVELS, 2)
    for times, chances in [([4, 5], copula.cdf(u)), ([3, 5], star_product(copula, copula, u))]:
        assert_frequency((chain[:, times] <= u[:, None]).all(axis=2).sum(axis=1), chances, 0)


def test_a_start_and_a_seed_are_kept():
    chain = markov_chain(Clayton(2), 5, paths=3, start=0.9, rng=2)
    assert_array_equal(chain[:, 0], [0.9] * 3)
    assert_array_equal(chain, markov_chain(Clayton(2), 5, paths=3, start=0.9, rng=2))


def test_rows_are_today_and_columns_tomorrow():
    matrix = transition_matrix(MarshallOlkin(0.5, 1), 4)  # C = min(√u₁·u₂, u₁)
    assert_allclose(matrix[0], [0.5, 0.5, 0, 0], atol=1e-14)
    assert_allclose([matrix.sum(axis=0), matrix.sum(axis=1)], 1)


def test_matrix_products_converge_to_the_star_product_at_second_order():
    exact = 0.25 + np.arcsin(0.6**2) / (2 * np.pi)
    errors = []
    for n in (20, 40):
        matrix = transition_matrix(Gaussian(0.6), n)
        errors.append(exact - (matrix @ matrix)[: n // 2, : n // 2].sum() / n)
    assert 3 < errors[0] / errors[1] < 5


def test_bad_input_is_named():
    for call, cause in [
        (lambda: markov_chain(Clayton(2), 0), "length"),
        (lambda: markov_chain(Clayton(2), 5, paths=1.5), "paths"),
        (lambda: markov_chain(Clayton(2), 5, start=1), "start"),
        (lambda: markov_chain(Clayton(2, dim=3), 5), "dim = 2"),
        (lambda: transition_matrix(Clayton(2), 0), "cells"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
