"""Time and peak memory of ten million scenarios on 30 shares, on Linux or macOS.

python -m tests.benchmarks.aggregation
"""

import resource
import sys
import time

import numpy as np
from scipy import stats

from tailwise import copulas, data, dependence, risk


def main():
    returns = np.diff(np.log(data.load("dow30_1991_2000").to_numpy()), axis=0)
    margins = [
        risk.GeneralizedHyperbolic(-0.5, np.sqrt(3 / k) / s, 0, np.sqrt(3 / k) * s)
        for s, k in zip(returns.std(axis=0), stats.kurtosis(returns), strict=True)
    ]
    law = dependence.JointLaw(copulas.StudentT(np.corrcoef(returns.T), 12), margins)
    start, wall = time.process_time(), time.perf_counter()
    losses = risk.simulate_losses(law, np.full(30, 100 / 30), 10**7, rng=1, log_returns=True)
    print(risk.economic_capital(losses, 0.999))
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
    print(f"processor {time.process_time() - start:.0f} s, wall {time.perf_counter() - wall:.0f} s")
    print(f"peak memory of the process {peak / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
