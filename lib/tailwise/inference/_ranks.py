"""Ranks in place of the margins: what that adds to the error, and the canonical likelihood."""

import numpy as np

from tailwise._probability import Probability
from tailwise._types import Array
from tailwise.dependence import pseudo_observations
from tailwise.inference._elliptical import likelihood
from tailwise.inference._likelihood import Likelihood
from tailwise.inference._search import Chart, Estimate, climb, inverse


def ranked(x: Array) -> Probability:
    """Pseudo-observations, with the ranks r and n + 1 - r as exact mirror images."""
    size = len(x) + 1
    ranks = np.round(2 * size * pseudo_observations(x)) / 2
    return Probability(ranks / size, (size - ranks) / size)


def rank_effect(column: Array, slopes: Array) -> Array:
    """What observation i adds to Σₘ g(ûₘ) by raising the ranks of the others in one column.

    It lifts each larger ûₘ by 1/n, so the effect is Σₘ 1{uᵢ < uₘ} g′(ûₘ)/n, with a tie counted
    as a half. ``slopes`` holds g′, with one column for each function g. Sorting makes it
    O(n log n).
    """
    order, n = np.argsort(column), len(column)
    below = np.zeros((n + 1, slopes.shape[1]))
    np.cumsum(slopes[order], axis=0, out=below[1:])
    first, last = (np.searchsorted(column[order], column, side) for side in ("left", "right"))
    return (below[-1] - (below[first] + below[last]) / 2) / n


def corrected_scores(model: Likelihood, t: Array, which: slice = slice(None)) -> Array:
    """The centred scores plus the rank effects, after Genest, Ghoudi and Rivest (1995)."""
    scores, u = model.scores(t)[:, which], model.u
    for j, slope in enumerate(model.score_slopes(t)):
        in_u = slope[:, which] / (u.value[:, [j]] * u.complement[:, [j]])
        scores = scores + rank_effect(u.value[:, j], in_u)
    return scores - scores.mean(axis=0)


def canonical(chart: Chart, u: Probability) -> Estimate:
    """Maximise the likelihood of the pseudo-observations."""
    model = likelihood(chart, u)
    t, converged = climb(model.value, model.derivatives, model.start())
    t, bound = chart.snap(t, model.value)
    influence = corrected_scores(model, t) @ inverse(-model.derivatives(t)[1], bound)
    influence *= chart.slopes(t)
    return Estimate(chart.values(t), influence.T @ influence, bound, converged or bool(bound.all()))


def tie_notes(x: Array) -> list[str]:
    """A warning for each column in which more than one pair of rows in 20 is tied."""
    n, notes = len(x), []
    for j, column in enumerate(x.T):
        counts = np.unique(column, return_counts=True)[1]
        if (share := counts @ (counts - 1) / (n * (n - 1))) > 0.05:
            notes.append(
                f"column {j} of x has many ties ({share:.0%} of all pairs of rows); the fit takes "
                "the margins to be continuous, and may be biased"
            )
    return notes
