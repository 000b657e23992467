"""A step in time is described by the copula of two variables: before and after."""

from tailwise.copulas import Copula


def check_pair(name: str, copula: object) -> None:
    if not isinstance(copula, Copula):
        raise ValueError(f"{name} must be a copula such as Clayton(2), got {copula!r}")
    copula._need_pair(name)
