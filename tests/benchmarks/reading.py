"""Time ``read_prices`` beside ``pandas.read_csv``, which is told the layout.

python -m tests.benchmarks.reading
"""

import io
import time

import numpy as np
import pandas as pd

from tailwise import data


def main():
    print(f"{'rows':>10}{'read_prices (s)':>17}{'pandas (s)':>12}{'ratio':>7}")
    for rows in (100_000, 1_000_000):
        days = (np.datetime64("1000-01-01") + np.arange(rows)).astype(str)
        prices = np.random.default_rng(0).uniform(1, 500, rows)
        lines = (f"{d},{x:.2f},{x:.4f},1200\n" for d, x in zip(days, prices, strict=True))
        content = ("Date,Open,Close,Volume\n" + "".join(lines)).encode()
        start = time.process_time()
        ours = data.read_prices(content)
        middle = time.process_time()
        theirs = pd.read_csv(io.BytesIO(content), index_col=0, parse_dates=True)["Close"]
        a, b = middle - start, time.process_time() - middle
        np.testing.assert_allclose(ours, theirs)
        print(f"{rows:10,}{a:17.2f}{b:12.2f}{a / b:7.1f}")


if __name__ == "__main__":
    main()
