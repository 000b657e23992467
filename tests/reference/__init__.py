"""Expected values from outside the library.

published.json     Numbers printed in the five sources, with their inputs, an independent
                   recomputation and a tolerance. "status" says whether the print is right.
r-fits.json        Fits by R 4.2.2 on the bundled data. Each entry names its function and package.
                   Standard errors use the observed information; profile intervals are at 95%.
copula-values.csv  High-precision values. "h1" is ∂C/∂u₁, "survival" is P(U₁ > u₁, U₂ > u₂),
                   and "bb1" is the generalised Clayton copula.
"""

import csv
import json
from collections import defaultdict
from functools import cache
from pathlib import Path

import numpy as np

HERE = Path(__file__).parent
PUBLISHED = json.loads((HERE / "published.json").read_text(encoding="utf-8"))
R_FITS = json.loads((HERE / "r-fits.json").read_text(encoding="utf-8"))
_METHODS = {"cdf": "cdf", "survival": "sf", "logpdf": "logpdf", "h1": "conditional_cdf"}


@cache
def _copula_rows():
    rows = defaultdict(list)
    with (HERE / "copula-values.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            key = row["family"], tuple(map(float, row["params"].split(";"))), row["quantity"]
            rows[key].append([float(row[name]) for name in ("u1", "u2", "value")])
    return {key: np.array(values) for key, values in rows.items()}


def assert_copula_values(family, make):
    """Every row of a family holds to a relative 1e-9. ``make(*params)`` builds the copula."""
    groups = {key: rows for key, rows in _copula_rows().items() if key[0] == family}
    assert groups, f"no rows for {family}"
    for (_, params, quantity), rows in groups.items():
        got = getattr(make(*params), _METHODS[quantity])(rows[:, :2])
        np.testing.assert_allclose(got, rows[:, 2], rtol=1e-9, err_msg=f"{params} {quantity}")
