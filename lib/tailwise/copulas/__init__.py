"""Copula families. All share the interface of `Copula`."""

from tailwise.copulas.base import Copula
from tailwise.copulas.clayton import Clayton
from tailwise.copulas.gaussian import Gaussian
from tailwise.copulas.pareto import Pareto
from tailwise.copulas.reference import Comonotone, Countermonotone, Independence
from tailwise.copulas.survival import Survival

__all__ = [
    "Clayton",
    "Comonotone",
    "Copula",
    "Countermonotone",
    "Gaussian",
    "Independence",
    "Pareto",
    "Survival",
]
