import numpy as np
import pytest

from tailwise import data
from tailwise.copulas import AsymmetricLogistic
from tailwise.extremes import estimate_pickands
from tests.reference import R_FITS


@pytest.mark.parametrize(
    ("method", "key"), [("cfg", "cfg"), ("pickands", "pickands"), ("deheuvels", "pickands_madj1")]
)
def test_the_claims_agree_with_r(method, key):
    r, claims = R_FITS["lossalae_abvnonpar"], data.load("loss_alae")[["loss", "alae"]]
    np.testing.assert_allclose(estimate_pickands(claims, r["w"], method), r[key], rtol=1e-8)


@pytest.mark.parametrize("method", ["cfg", "pickands", "deheuvels"])
def test_a_lopsided_curve_is_recovered_on_any_margins(method):
    copula, w = AsymmetricLogistic(4, 0.9, 0.4), np.linspace(0, 1, 11)
    x = np.log(copula.rvs(20_000, rng=1)) * [1, 1000]
    np.testing.assert_allclose(estimate_pickands(x, w, method), copula.pickands(w), atol=0.01)
    assert isinstance(estimate_pickands(x, 0.5, method), float)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((np.eye(3), 0.5), "two columns"),
        ((np.eye(2), 1.5), "w must be in"),
        ((np.eye(2), 0.5, "hill"), "method must be one of"),
        (([[1, np.nan], [2, 3]], 0.5), "NaN"),
        (([[1, 3], [2, 3]], 0.5), "constant"),
    ],
)
def test_bad_input_is_refused(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        estimate_pickands(*arguments)
