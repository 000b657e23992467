import numpy as np
import pytest

from tailwise import data
from tailwise.dependence import pseudo_observations
from tests.reference import R_FITS


def test_their_correlation_is_spearmans_from_r_on_tied_data():
    u = pseudo_observations(data.load("loss_alae")[["loss", "alae"]])
    assert np.corrcoef(u.T)[0, 1] == pytest.approx(R_FITS["kendall"]["loss_alae"]["spearman"])
    assert u.max() == 1500 / 1501


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        ([[1, 2], [3, np.nan]], "NaN at position 1, 1"),
        ([[1, 2], [3, 2]], "column 1 of x is constant"),
        ([[1, 2]], "too short"),
        ([1, 2, 3], "shape"),
    ],
)
def test_bad_data(x, cause):
    with pytest.raises(ValueError, match=cause):
        pseudo_observations(x)
