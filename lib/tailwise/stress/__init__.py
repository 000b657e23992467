"""Joint stress scenarios: how rare they are, what makes them so, and which hurts most."""

from tailwise.stress.contributions import factor_contributions
from tailwise.stress.failure import failure_boundary
from tailwise.stress.return_periods import dependence_share, joint_return_period
from tailwise.stress.reverse import WorstScenario, reverse_stress_test

__all__ = [
    "WorstScenario",
    "dependence_share",
    "factor_contributions",
    "failure_boundary",
    "joint_return_period",
    "reverse_stress_test",
]
