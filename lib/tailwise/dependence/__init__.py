"""Measuring dependence, in data and in models."""

from tailwise.dependence.bounds import correlation_bounds
from tailwise.dependence.hoeffding import hoeffding_covariance
from tailwise.dependence.joint import JointLaw
from tailwise.dependence.ranks import pseudo_observations

__all__ = [
    "JointLaw",
    "correlation_bounds",
    "hoeffding_covariance",
    "pseudo_observations",
]
