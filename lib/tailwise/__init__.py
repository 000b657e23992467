"""The library behind Tailwise, a course on copulas, extreme values and stress testing.

Import the part you need, as in ``from tailwise import copulas, extremes``.
"""

from tailwise._fit import Fit, FitWarning

__all__ = ["Fit", "FitWarning"]
