"""Probabilistic granular tabu search (LRPH paper, section 3.3)."""

from dataclasses import dataclass

import numpy as np

from lrp.papers.granular.neighbourhoods import FIVE
from lrp.papers.granular.tolerances import BETTER
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.descent import tabu_descent
from lrp.papers.procedures.improvement.phase import improving
from lrp.papers.procedures.improvement.schedules import IterationCounter, Sparsifier
from lrp.papers.procedures.parameter_groups import Granular, Improvement, Penalised, Tabu
from lrp.toolkit.context import Context
from lrp.toolkit.parameters import Share, Size

_LEAST_PROBABILITY = 0.01


@dataclass(frozen=True)
class Parameters(Improvement, Granular, Penalised, Tabu):
    """The parameters of `pgts`."""

    patience: Size  # IT_max: steps with no better solution that make a local minimum
    probability_increase: Share  # P_inc: added to a neighbourhood's probability after a success
    probability_decrease: Share  # P_dec: taken from it after a failure


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    """Draw neighbourhoods by their probabilities and search each, until all five fail in a row.

    A search succeeds if its local minimum is feasible and better than the current solution.
    """
    counter = IterationCounter(walk, context)
    sparsifier = Sparsifier(walk, p)
    probabilities = np.full(len(FIVE), 1 / len(FIVE))
    blacklist = np.zeros(len(FIVE), bool)
    while not blacklist.all() and counter.running():
        weights = np.where(blacklist, 0, np.maximum(probabilities, _LEAST_PROBABILITY))
        k = context.rng.choice(len(FIVE), p=weights / weights.sum())
        current = walk.save()
        before = walk.value
        minimum = tabu_descent(
            walk, FIVE[k], patience=p.patience, steps=counter, after_step=sparsifier.advance
        )
        if minimum:
            walk.restore(minimum.plan)
        better = walk.value < before * BETTER
        if better and walk.feasible:
            probabilities = adjusted(probabilities, k, p.probability_increase)
            blacklist[:] = False
        else:
            probabilities = adjusted(probabilities, k, -p.probability_decrease)
            blacklist[k] = True
        if not better:
            walk.restore(current)


def adjusted(probabilities: np.ndarray, k: int, step: float) -> np.ndarray:
    """Return the probabilities after `step` is added to that of neighbourhood k.

    The others share what is left in their present proportions, by the paper's equations 1 and 2.
    """
    own = min(1.0, max(_LEAST_PROBABILITY, probabilities[k] + step))
    others = np.delete(probabilities, k)
    if not others.any():
        others = np.ones(len(others))
    return np.insert(others * (1 - own) / others.sum(), k, own)


search = improving(improve)
