"""The stress tests of Bouyé et al., Copulas for Finance, section 4.3.2.3."""

import numpy as np
import pytest
from scipy import stats

from tailwise import data, stress
from tailwise.copulas import Comonotone, Gumbel, Independence, Nested
from tailwise.extremes import GEV
from tailwise.inference import fit_copula
from tests.reference import PUBLISHED, R_FITS

METALS = Nested(Gumbel, 1, [(1.049, [(3.043, [0, 1]), 3]), 2, 4])
UNIFORMS = [stats.uniform()] * 5


def margins_of(inputs):
    return [GEV(*p) for p in zip(inputs["mu"], inputs["sigma"], inputs["xi"], strict=True)]


def three_periods(margins, x):
    models = METALS, Independence(5), Comonotone(5)
    return [stress.joint_return_period(copula, margins, x) for copula in models]


def assert_agrees(values, entry):
    tolerance = {key: entry["tolerance"].get(key, 0) for key in ("rel", "abs")}
    assert values == pytest.approx(entry["printed"], **tolerance)
    np.testing.assert_allclose(values, entry["recomputed"], rtol=1e-8)


@pytest.mark.parametrize("number", [1, 2, 3])
def test_the_three_scenarios(number):
    entry = PUBLISHED[f"bouye-stress{number}"]
    assert_agrees(three_periods(margins_of(entry["inputs"]), entry["inputs"]["x"]), entry)


@pytest.mark.parametrize("name", ["copper-4pct", "without-copper-lead"])
def test_milder_versions_of_the_first_scenario(name):
    entry = PUBLISHED[f"bouye-stress1-{name}"]
    x = [-np.inf if shock is None else shock for shock in entry["inputs"]["x"]]
    assert_agrees(stress.joint_return_period(METALS, margins_of(entry["inputs"]), x), entry)


def test_the_marginal_probabilities():
    entry = PUBLISHED["bouye-stress1-marginal-probabilities"]
    assert_agrees([law.cdf(entry["inputs"]["x"]) for law in margins_of(entry["inputs"])], entry)


def test_the_first_scenario_from_its_printed_probabilities():
    entry = PUBLISHED["bouye-stress1-from-printed-u"]
    nested, independent, _ = three_periods(UNIFORMS, entry["inputs"]["u"])
    assert_agrees([44 / 250 / nested, nested, independent], entry)


def test_the_third_scenario_from_five_year_levels():
    entry = PUBLISHED["bouye-stress3-from-five-year-levels"]
    assert_agrees(three_periods(UNIFORMS, entry["inputs"]["u"]), entry)


def test_pi():
    entry = PUBLISHED["bouye-pi"]
    shares = stress.dependence_share(METALS, margins_of(entry["inputs"]), entry["inputs"]["x"])
    assert_agrees(shares.tolist(), entry)


@pytest.mark.parametrize("row", [0, 1], ids=["minima", "maxima"])
def test_the_taus_of_table_8(row):
    entry = PUBLISHED["bouye-table8-tau"]
    taus = [Gumbel(theta).kendall_tau() for theta in entry["inputs"]["alpha"][row]]
    assert taus == pytest.approx(entry["printed"][row], abs=entry["tolerance"]["abs"])


def test_copper_and_lead_explain_the_first_scenario():
    full, reduced = PUBLISHED["bouye-stress1"], PUBLISHED["bouye-stress1-without-copper-lead"]
    factors = stress.factor_contributions(METALS, margins_of(full["inputs"]), full["inputs"]["x"])
    assert np.argmax(factors) == 2
    assert factors[2] * factors[4] == pytest.approx(full["recomputed"][0] / reduced["recomputed"])


def test_a_flood_at_both_ports_has_the_return_period_of_the_fit_by_r():
    r, levels = R_FITS["sealevel_bvevd"]["log"]["est"], [4.2, 3.3]
    u = np.array(
        [
            stats.genextreme.cdf(x, -r[f"shape{i}"], r[f"loc{i}"], r[f"scale{i}"])
            for i, x in enumerate(levels, 1)
        ]
    )
    both = 1 - u.sum() + np.exp(-(np.sum((-np.log(u)) ** (1 / r["dep"])) ** r["dep"]))
    law = fit_copula(Gumbel, data.load("sealevel").dropna(), "eml", margins=GEV).model
    years = stress.joint_return_period(law.copula, law.margins, levels, 365, 365)
    assert years == pytest.approx(1 / both, rel=1e-4)
