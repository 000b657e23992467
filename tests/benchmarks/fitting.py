"""Processor time and peak memory of copula fits, standard errors included.

python -m tests.benchmarks.fitting
"""

import time
import tracemalloc

import numpy as np

from tailwise import data
from tailwise.copulas import Gumbel, StudentT
from tailwise.inference import fit_copula


def measure(label, family, x, method):
    seconds = []
    while len(seconds) < 5 and sum(seconds) < 1:
        start = time.process_time()
        fit_copula(family, x, method)
        seconds.append(time.process_time() - start)
    tracemalloc.start()
    fit_copula(family, x, method)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(f"{family.__name__:<9}{method:<4}{label:<22}{min(seconds):8.3f} s{peak / 1e6:8.1f} MB")


def main():
    for truth, method in [(StudentT(0.5, 4), "cml"), (Gumbel(2), "cml"), (Gumbel(2), "tau")]:
        for n in (5000, 50_000):
            measure(f"{n:,} pairs", type(truth), truth.rvs(n, rng=1), method)
    returns = np.diff(np.log(data.load("dow30_1991_2000").to_numpy()), axis=0)
    for method in ("cml", "tau"):
        measure(f"30 shares, {len(returns):,} days", StudentT, returns, method)


if __name__ == "__main__":
    main()
