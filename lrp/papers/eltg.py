"""The hybrid granular tabu search for the MDVRP (thesis, chapter 4)."""

from dataclasses import dataclass

from lrp.papers import hgts
from lrp.papers.granular.neighbourhoods import ALL, BETWEEN_ROUTES
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement import improving, vrph_for
from lrp.papers.procedures.perturbation import perturb, random_routes
from lrp.papers.procedures.reduction import reduce_routes
from lrp.papers.procedures.rerouting import Rerouting
from lrp.papers.procedures.schedules import Counter, Periodic, Sparsifier, Stagnation
from lrp.papers.procedures.splitting import split
from lrp.papers.procedures.swapping import swap_depots
from lrp.toolkit.context import Context
from lrp.toolkit.network import Tour
from lrp.toolkit.parameters import Amount, Count

SUPPORTS = (
    "several depots",
    "route limits",
    "a limited fleet",
    "duration limits",
    "asymmetric distances",
)


@dataclass(frozen=True)
class Parameters(hgts.Parameters):
    duration_penalty: Amount  # gamma_q
    splitting_period: Amount  # N_split, times n; 0 for never
    swapping_period: Amount  # N_sw, times n; 0 for never
    swaps: Count  # routes that are tried each time


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    per_load, per_stock, _ = walk.penalties()
    walk.set_penalties(per_load, per_stock, p.duration_penalty * walk.cost)
    vrph = vrph_for(walk, p, context)
    sparsifier, rerouting = Sparsifier(walk, p), Rerouting(walk, vrph, p.vrph_period)
    stagnation = Stagnation(walk, p.perturbation_period)
    splitting, swapping = Periodic(walk, p.splitting_period), Periodic(walk, p.swapping_period)
    swapped: set[Tour] = set()
    reduce_routes(walk, vrph)
    for iteration in Counter(walk, context, p.iterations):
        walk.tabu_step(ALL + BETWEEN_ROUTES)
        sparsifier.advance()
        rerouting.advance(iteration)
        if stagnation.due(iteration):
            walk.restore_best()
            perturb(walk, random_routes(walk.tours(), context.rng))
        if splitting.due(iteration):
            with walk.excursion():
                split(walk, vrph, p.tour, p.splits, p.split_edges)
        if swapping.due(iteration):
            with walk.excursion():
                swap_depots(walk, vrph, p.tour, p.swaps, swapped)


search = improving(improve, all_edges=False)
