import mpmath
import numpy as np
import pytest
from scipy import integrate, special

from tailwise import dependence
from tailwise.processes import brownian_copula, geometric_brownian_copula, ornstein_uhlenbeck_copula


def test_the_brownian_copula_is_the_integral_of_the_transition_law():
    def transition(x):
        return special.ndtr((np.sqrt(3) * special.ndtri(0.6) - special.ndtri(x)) / np.sqrt(2))

    expected = integrate.quad(transition, 0, 0.3)[0]
    assert brownian_copula(1, 3).cdf([0.3, 0.6]) == pytest.approx(expected, abs=1e-8)
    assert (brownian_copula(0, 3).corr, brownian_copula(3, 3).corr) == (0, 1)


def test_simulated_equations_have_these_copulas():
    rng, step = np.random.default_rng(1), 0.01
    price, rate, seen = np.ones(10_000), np.zeros(10_000), []
    for _ in range(200):
        dw = np.sqrt(step) * rng.standard_normal(10_000)
        price, rate = price * (1 + 0.1 * step + 0.4 * dw), rate + 0.8 * (3 - rate) * step + 2 * dw
        seen.append((price, rate))
    models = geometric_brownian_copula(1, 2), ornstein_uhlenbeck_copula(1, 2, 0.8)
    for model, early, late in zip(models, seen[99], seen[199], strict=True):
        observed = dependence.spearman_rho(np.column_stack([early, late]))
        assert observed == pytest.approx(model.spearman_rho(), abs=0.03)


@pytest.mark.parametrize("a", [-500, -1, -1e-12, 1e-12, 0.25, 500])
def test_the_correlation_keeps_its_digits_at_any_speed(a):
    expected = float(mpmath.sqrt(mpmath.expm1(2 * a) / mpmath.expm1(4 * a)))
    assert ornstein_uhlenbeck_copula(1, 2, a).corr == pytest.approx(expected, rel=1e-12, abs=0)


def test_a_process_started_long_ago_is_stationary():
    stationary = ornstein_uhlenbeck_copula(0, 2, 0.5, stationary=True).corr
    assert [stationary, ornstein_uhlenbeck_copula(98, 100, 0.5).corr] == pytest.approx(
        [1 / np.e] * 2
    )


def test_bad_input_is_named():
    for arguments, name in [((2, 1, 1), "s"), ((0, 0, 1), "t"), ((1, 2, -1), "a")]:
        with pytest.raises(ValueError, match=f"{name} must be in"):
            ornstein_uhlenbeck_copula(*arguments, stationary=True)
