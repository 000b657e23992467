import re

import pandas as pd
import pytest

from tailwise import data
from tests.checkout import ROOT

CREDITED = re.findall(
    r"^\| `(\w+)` \| ([\d,]+) \|", (ROOT / "docs/data.md").read_text(encoding="utf-8"), re.MULTILINE
)


def test_every_file_is_credited():
    files = {path.stem for path in (ROOT / "lib/tailwise/data/files").iterdir()}
    assert files == {name for name, _ in CREDITED}


@pytest.mark.parametrize(("name", "rows"), CREDITED)
def test_a_set_loads_as_documented(name, rows):
    table = data.load(name)
    assert len(table) == int(rows.replace(",", ""))
    assert table.index.is_monotonic_increasing
    assert all(map(pd.api.types.is_numeric_dtype, table.dtypes))
    assert data.describe(name).endswith(".")


def test_black_monday():
    close = data.load("sp500_1950_2018")["close"]
    assert close["1987-10-16":"1987-10-19"].tolist() == [282.70, 224.84]


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(ValueError, match=r"'danish'.*got 'dannish'"):
        data.load("dannish")
