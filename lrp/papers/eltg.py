"""The hybrid granular tabu search for the MDVRP (thesis, chapter 4)."""

from dataclasses import dataclass

from lrp.papers import hgts
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.construction.splitting import Tried, split
from lrp.papers.procedures.improvement.perturbation import perturb, random_routes
from lrp.papers.procedures.improvement.phase import improving, vrph_for
from lrp.papers.procedures.improvement.reduction import reduce_routes
from lrp.papers.procedures.improvement.rerouting import Rerouting
from lrp.papers.procedures.improvement.schedules import (
    IterationCounter,
    Periodic,
    Sparsifier,
    Stagnation,
    times_n,
)
from lrp.papers.procedures.improvement.swapping import swap_depots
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
    """The parameters of `eltg`, beyond those of `hgts`."""

    duration_penalty: Amount  # gamma_q: the first price of a unit of overtime, in F1(S0)
    vrph_reset: bool  # a periodic VRPH takes the cheapest solution since the last, not so far
    splitting_period: Amount  # N_split: iterations between splittings, times n; 0 for never
    swapping_period: Amount  # N_sw: iterations between swappings, times n; 0 for never
    swaps: Count  # routes that one swapping tries


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    """Run the iterations of `hgts`, with a perturbation, splitting and swapping when due."""
    factors = walk.penalties()
    walk.set_penalties(factors.route, factors.depot, duration=p.duration_penalty * walk.cost)
    vrph = vrph_for(walk, p, context)
    sparsifier = Sparsifier(walk, p)
    rerouting = Rerouting(walk, vrph, p, reset=p.vrph_reset)
    stagnation = Stagnation(walk, p.perturbation_period)
    splitting = Periodic(walk, p.splitting_period)
    swapping = Periodic(walk, p.swapping_period)
    swapped: set[Tour] = set()
    reduce_routes(walk, vrph)
    counter = IterationCounter(walk, context, times_n(walk, p.iterations))
    for iteration in counter:
        hgts.iterate(walk, p, counter=counter, rerouting=rerouting)
        sparsifier.advance()
        rerouting.advance(iteration)
        if stagnation.due(iteration):
            walk.restore_best()
            perturb(walk, random_routes(walk.tours(), context.rng))
        if splitting.due(iteration):
            with walk.excursion():
                tried: Tried = set()
                for _ in range(min(p.splits, walk.size)):
                    split(walk, vrph, heuristic=p.tour, edges=p.split_edges, tried=tried)
        if swapping.due(iteration):
            swap_depots(walk, vrph, heuristic=p.tour, repeats=p.swaps, tried=swapped)


search = improving(improve, duration_filter=True)
