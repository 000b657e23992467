"""Measuring dependence, in data and in models."""

from tailwise.dependence.joint import JointLaw
from tailwise.dependence.ranks import pseudo_observations

__all__ = [
    "JointLaw",
    "pseudo_observations",
]
