"""The two-phase hybrid granular tabu search (thesis, chapter 2)."""

from dataclasses import dataclass

from lrp.papers.granular.neighbourhoods import ALL, BETWEEN_ROUTES
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement import improving, vrph_for
from lrp.papers.procedures.parameter_groups import Diversified
from lrp.papers.procedures.perturbation import neighbouring_routes, perturb
from lrp.papers.procedures.reduction import reduce_routes
from lrp.papers.procedures.rerouting import Rerouting
from lrp.papers.procedures.schedules import Counter, Sparsifier, Stagnation
from lrp.toolkit.context import Context
from lrp.toolkit.parameters import Amount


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
