"""Risk measures and their estimators. Losses are positive and levels are like 0.99."""

from tailwise.risk.coverage import christoffersen_test, kupiec_test, multinomial_test, traffic_light
from tailwise.risk.estimators import (
    filtered_simulation,
    fit_student,
    historical_simulation,
    monte_carlo,
    variance_covariance,
)
from tailwise.risk.forecasts import ScaledLoss, StudentLoss
from tailwise.risk.garch import GARCH
from tailwise.risk.garch_fit import fit_garch
from tailwise.risk.loss_operators import Call, Shares
from tailwise.risk.measures import expected_shortfall, tail_conditional_expectation, value_at_risk
from tailwise.risk.quantile_intervals import quantile_interval
from tailwise.risk.rolling import Backtest, backtest

__all__ = [
    "GARCH",
    "Backtest",
    "Call",
    "ScaledLoss",
    "Shares",
    "StudentLoss",
    "backtest",
    "christoffersen_test",
    "expected_shortfall",
    "filtered_simulation",
    "fit_garch",
    "fit_student",
    "historical_simulation",
    "kupiec_test",
    "monte_carlo",
    "multinomial_test",
    "quantile_interval",
    "tail_conditional_expectation",
    "traffic_light",
    "value_at_risk",
    "variance_covariance",
]
