"""Probabilistic granular tabu search (LRPH paper, section 3.3)."""

from dataclasses import dataclass

import numpy as np

from lrp.papers.granular.neighbourhoods import FIVE
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.descent import tabu_descent
from lrp.papers.procedures.improvement.phase import improving
from lrp.papers.procedures.improvement.schedules import Counter, Sparsifier
from lrp.papers.procedures.parameter_groups import Granular, Improvement, Penalised, Tabu
from lrp.toolkit.context import Context
from lrp.toolkit.parameters import Share, Size

_LEAST_PROBABILITY = 0.01


@dataclass(frozen=True)
class Parameters(Improvement, Granular, Penalised, Tabu):
    patience: Size  # IT_max: steps with no better solution that make a local minimum
    probability_increase: Share  # P_inc: added to a neighbourhood's probability after a success
    probability_decrease: Share  # P_dec: taken from it after a failure


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    counter, sparsifier = Counter(walk, context, None), Sparsifier(walk, p)
    probabilities = np.full(len(FIVE), 1 / len(FIVE))
    blacklist = np.zeros(len(FIVE), bool)
    while not blacklist.all() and counter.running():
        weights = np.where(blacklist, 0, np.maximum(probabilities, _LEAST_PROBABILITY))
        k = context.rng.choice(len(FIVE), p=weights / weights.sum())
        current, value = walk.save(), walk.value
        if minimum := tabu_descent(walk, FIVE[k], p.patience, counter, sparsifier.advance):
            walk.restore(minimum.plan)
        better = walk.value < value * (1 - 1e-10)
        if better and walk.feasible:
            probabilities = adjusted(probabilities, k, p.probability_increase)
            blacklist[:] = False
        else:
            probabilities = adjusted(probabilities, k, -p.probability_decrease)
            blacklist[k] = True
        if not better:
            walk.restore(current)


def adjusted(probabilities: np.ndarray, k: int, step: float) -> np.ndarray:
    """Equations 1 and 2: the others share what is left, in their present proportions."""
    own = min(1.0, max(_LEAST_PROBABILITY, probabilities[k] + step))
    others = np.delete(probabilities, k)
    others = others if others.any() else np.ones(len(others))
    return np.insert(others * (1 - own) / others.sum(), k, own)


search = improving(improve)
