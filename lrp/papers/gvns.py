"""Granular variable neighbourhood search (LRPH paper, section 3.2)."""

from dataclasses import dataclass

from lrp.papers.granular.neighbourhoods import FIVE
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.phase import improving
from lrp.papers.procedures.improvement.schedules import IterationCounter, Sparsifier
from lrp.papers.procedures.parameter_groups import Granular, Improvement, Penalised
from lrp.toolkit.context import Context


@dataclass(frozen=True)
class Parameters(Improvement, Granular, Penalised):
    """The parameters of `gvns`, which has none of its own."""


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    """Make a random move in neighbourhood k, and descend in it, until all five fail in a row.

    A new best solution takes the search back to the first neighbourhood.
    """
    counter = IterationCounter(walk, context)
    sparsifier = Sparsifier(walk, p)
    k = 0
    while k < len(FIVE) and counter.running():
        before = walk.best_cost
        walk.random_move(FIVE[k])
        for _ in counter:
            if not walk.descent_step(FIVE[k]):
                break
            sparsifier.advance()
        k = 0 if walk.best_cost < before else k + 1
        walk.restore_best()


search = improving(improve)
