"""Extreme value theory for one variable. Losses are positive and ξ > 0 is the heavy tail."""

from tailwise.extremes.gev import GEV
from tailwise.extremes.gev_fit import fit_gev
from tailwise.extremes.maxima import block_maxima
from tailwise.extremes.return_intervals import return_level_interval, return_period_interval

__all__ = ["GEV", "block_maxima", "fit_gev", "return_level_interval", "return_period_interval"]
