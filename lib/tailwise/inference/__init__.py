"""Fitting copulas to data, choosing between them, and testing the choice."""

from tailwise.inference.comparison import compare_copulas
from tailwise.inference.correlation import nearest_correlation
from tailwise.inference.families import Family, SurvivalOf
from tailwise.inference.fitting import fit_copula
from tailwise.inference.goodness import GoodnessOfFit, goodness_of_fit

__all__ = [
    "Family",
    "GoodnessOfFit",
    "SurvivalOf",
    "compare_copulas",
    "fit_copula",
    "goodness_of_fit",
    "nearest_correlation",
]
