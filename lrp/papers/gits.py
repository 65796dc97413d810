"""Granular iterated tabu search (GITS paper, section 3)."""

from dataclasses import dataclass

from lrp.papers import gtvns
from lrp.papers.granular.neighbourhoods import FIVE
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.descent import tabu_descent
from lrp.papers.procedures.improvement import improving, vrph_for
from lrp.papers.procedures.perturbation import neighbouring_routes, perturb
from lrp.papers.procedures.rerouting import Rerouting
from lrp.papers.procedures.schedules import Counter, Sparsifier, Stagnation
from lrp.toolkit.context import Context
from lrp.toolkit.parameters import Amount


@dataclass(frozen=True)
class Parameters(gtvns.Parameters):
    perturbation_period: Amount  # N_shak, times n; 0 for never


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    counter, sparsifier = Counter(walk, context, p.iterations), Sparsifier(walk, p)
    rerouting = Rerouting(walk, vrph_for(walk, p, context), p.vrph_period)
    stagnation = Stagnation(walk, p.perturbation_period)
    while counter.running():
        current, value = walk.save(), walk.value
        tabu_descent(
            walk,
            FIVE[context.rng.integers(len(FIVE))],
            p.patience,
            counter,
            sparsifier,
            rerouting.watch,
        )
        if walk.value > value:
            walk.restore(current)
        rerouting.advance(counter.done)
        if stagnation.due(counter.done):
            perturb(walk, neighbouring_routes(walk.network, walk.tours(), context.rng))


search = improving(improve)
