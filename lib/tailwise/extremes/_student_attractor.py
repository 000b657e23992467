"""The rule of `attractor` for the Student t copula."""

from tailwise.copulas import Copula, ExtremalT, StudentT
from tailwise.extremes.attraction import attractor


@attractor.register
def _(copula: StudentT) -> Copula:
    """A pair tends to the extremal t copula, which the library has in two dimensions only."""
    rho = float(copula.matrix[0, 1])
    if copula.dim == 2 and abs(rho) < 1:
        return ExtremalT(rho, copula.df)
    return attractor.dispatch(Copula)(copula)
