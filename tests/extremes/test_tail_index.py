import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from tailwise import data
from tailwise.extremes import hill, qq_estimator
from tests.reference import PUBLISHED

PRICES = data.load("sp500_1950_2018").loc["1987-01-02":"2016-02-29", "close"]
RETURNS = np.diff(np.log(PRICES))


@pytest.mark.parametrize(("table", "x"), [(2, -RETURNS), (3, RETURNS), (4, np.abs(RETURNS))])
def test_the_hill_and_qq_rows_of_kratzs_tables(table, x):
    entry = PUBLISHED[f"kratz-table{table}"]
    for row, estimator in enumerate([hill, qq_estimator]):
        xi, _, _, k, *_ = entry["printed"][row + 1]
        assert_allclose(estimator(x, k), xi, atol=entry["tolerance"]["xi_abs"])
        assert_allclose(estimator(x, k), entry["recomputed"][row][0], atol=5e-5)


def test_kratzs_gaussian_odds_need_the_standard_deviation_of_the_data():
    entry = PUBLISHED["kratz-gaussian-crash"]
    given, second_worst = entry["inputs"], np.sort(RETURNS)[1]
    assert_allclose([second_worst, RETURNS.std()], [given["x"], 0.01174], atol=1e-5)
    chance = stats.norm.cdf(second_worst, RETURNS.mean(), RETURNS.std())
    assert_allclose(chance, entry["printed"][0], rtol=entry["tolerance"]["rel"])
    years = 1 / (chance * given["days_per_year"])
    assert_allclose(years, 1000 * entry["printed"][1], rtol=entry["tolerance"]["rel"])
    assert_allclose(stats.norm.cdf(given["x"], given["mean"], given["sd"]), entry["recomputed"][0])


@pytest.mark.parametrize("unit", [1, 100, 1e6])
def test_all_k_at_once_follow_the_definitions_in_any_units(unit):
    x = np.random.default_rng(1).standard_t(3, 200)
    top = np.sort(x[x > 0])[::-1]
    ks = np.arange(2, len(top))
    means = [np.log(top[:k] / top[k]).mean() for k in ks]
    slopes = [np.polyfit(-np.log(np.arange(1, k + 1) / (k + 1)), np.log(top[:k]), 1)[0] for k in ks]
    assert_allclose(hill(unit * x, ks), means, rtol=1e-10)
    assert_allclose(qq_estimator(unit * x, ks), slopes, rtol=1e-10)
    assert isinstance(hill(x, 5), float)


@pytest.mark.parametrize(
    ("estimator", "x", "k", "message"),
    [
        (hill, [-1, 1, 2, 3], 3, "from 1 to 2, as x has 3 positive"),
        (hill, [1, 2, 3], [1, 1.5], "got 1.5"),
        (hill, [1, 2, np.nan], 1, "NaN"),
        (hill, [-1, -2, -3], 1, "at least 2 positive"),
        (qq_estimator, [1, 2, 3], 1, "from 2 to 3"),
    ],
)
def test_bad_input_is_named(estimator, x, k, message):
    with pytest.raises(ValueError, match=message):
        estimator(x, k)
