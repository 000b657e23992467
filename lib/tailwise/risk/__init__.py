"""Risk measures and their estimators. Losses are positive and levels are like 0.99."""

from tailwise.risk.loss_operators import Call, Shares
from tailwise.risk.measures import expected_shortfall, tail_conditional_expectation, value_at_risk
from tailwise.risk.quantile_intervals import quantile_interval

__all__ = [
    "Call",
    "Shares",
    "expected_shortfall",
    "quantile_interval",
    "tail_conditional_expectation",
    "value_at_risk",
]
