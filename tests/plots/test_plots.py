import numpy as np
import pytest
from scipy import stats

from tailwise import copulas, data, extremes, plots
from tests.reference import R_FITS


@pytest.fixture
def ax():
    return plots.subplots()[1]


def test_qq_pairs_order_statistics_with_quantiles(ax):
    plots.qq(ax, [30, 10, 20], stats.uniform(0, 4))
    assert ax.lines[-1].get_xydata().tolist() == [[1, 10], [2, 20], [3, 30]]


def test_return_levels_end_at_rs_values(ax):
    fit, r = extremes.fit_gev(data.load("portpirie")), R_FITS["portpirie_gev"]
    plots.return_levels(ax, fit, 365, days_per_year=365, years=(2, 100))
    curve, maxima = (line.get_xydata() for line in ax.lines)
    assert curve[-1] == pytest.approx([100, r["return_level_100"]])
    assert maxima[-1] == pytest.approx([66, 4.69])
    top = ax.collections[0].get_paths()[0].vertices[:, 1].max()
    assert top == pytest.approx(r["return_level_profile95"][1])


def test_independence_is_one_white_square(ax):
    contours = plots.copula_density(ax, copulas.Independence())
    [filled] = np.flatnonzero([len(path.vertices) for path in contours.get_paths()])
    assert contours.get_facecolor()[filled][:3].min() > 0.95


def test_cloud_refuses_other_shapes(ax):
    with pytest.raises(ValueError, match=r"shape \(n, 2\), got \(5, 3\)"):
        plots.cloud(ax, np.ones((5, 3)))
