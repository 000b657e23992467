"""Copula families. All share the interface of `Copula`."""

from tailwise.copulas.archimedean import Archimedean
from tailwise.copulas.asymmetric import AsymmetricGalambos, AsymmetricLogistic
from tailwise.copulas.base import Copula
from tailwise.copulas.clayton import Clayton
from tailwise.copulas.empirical import Empirical
from tailwise.copulas.extremal_t import ExtremalT
from tailwise.copulas.extreme_value import ExtremeValue
from tailwise.copulas.frank import Frank
from tailwise.copulas.from_generator import FromGenerator
from tailwise.copulas.galambos import Galambos
from tailwise.copulas.gaussian import Gaussian
from tailwise.copulas.generalized_clayton import GeneralizedClayton
from tailwise.copulas.gumbel import Gumbel
from tailwise.copulas.gumbel_ii import GumbelII
from tailwise.copulas.husler_reiss import HuslerReiss
from tailwise.copulas.joe import Joe
from tailwise.copulas.khoudraji import Khoudraji
from tailwise.copulas.marshall_olkin import MarshallOlkin
from tailwise.copulas.mm1 import MM1
from tailwise.copulas.nested import Nested
from tailwise.copulas.pareto import Pareto
from tailwise.copulas.reference import Comonotone, Countermonotone, Independence
from tailwise.copulas.student_t import StudentT
from tailwise.copulas.survival import Survival

__all__ = [
    "MM1",
    "Archimedean",
    "AsymmetricGalambos",
    "AsymmetricLogistic",
    "Clayton",
    "Comonotone",
    "Copula",
    "Countermonotone",
    "Empirical",
    "ExtremalT",
    "ExtremeValue",
    "Frank",
    "FromGenerator",
    "Galambos",
    "Gaussian",
    "GeneralizedClayton",
    "Gumbel",
    "GumbelII",
    "HuslerReiss",
    "Independence",
    "Joe",
    "Khoudraji",
    "MarshallOlkin",
    "Nested",
    "Pareto",
    "StudentT",
    "Survival",
]
