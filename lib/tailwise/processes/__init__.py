"""Copulas in time: the star product, Markov chains, and the copulas of diffusions."""

from tailwise.processes.chains import markov_chain, transition_matrix
from tailwise.processes.diffusions import (
    brownian_copula,
    geometric_brownian_copula,
    ornstein_uhlenbeck_copula,
)
from tailwise.processes.product import star_product

__all__ = [
    "brownian_copula",
    "geometric_brownian_copula",
    "markov_chain",
    "ornstein_uhlenbeck_copula",
    "star_product",
    "transition_matrix",
]
