"""The two-phase hybrid granular tabu search (thesis, chapter 2)."""

from dataclasses import dataclass

from lrp.algorithms.context import Context
from lrp.algorithms.diversifying import Rerouting, Stagnation
from lrp.algorithms.parameters import Amount
from lrp.algorithms.phases import (
    Counter,
    Diversified,
    Sparsifier,
    improving,
    vrph_for,
)
from lrp.construct.perturbation import neighbouring_routes, perturb
from lrp.construct.reshaping import reduce_routes
from lrp.search.granular.neighbourhoods import ALL, BETWEEN_ROUTES
from lrp.search.granular.walk import Walk


@dataclass(frozen=True)
class Parameters(Diversified):
    perturbation_period: Amount  # N_pert, times n; 0 for never


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    vrph = vrph_for(walk, p, context)
    sparsifier, rerouting = Sparsifier(walk, p), Rerouting(walk, vrph, p.vrph_period)
    stagnation = Stagnation(walk, p.perturbation_period)
    reduce_routes(walk, vrph)
    for iteration in Counter(walk, context, p.iterations):
        walk.tabu_step(ALL + BETWEEN_ROUTES)  # the second diversification is in its penalties
        sparsifier.advance()
        rerouting.advance(iteration)
        if stagnation.due(iteration):
            perturb(walk, neighbouring_routes(walk.network, walk.tours(), context.rng))


search = improving(improve)
