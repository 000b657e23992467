"""Measuring dependence, in data and in models."""

from tailwise.dependence.ranks import pseudo_observations

__all__ = ["pseudo_observations"]
