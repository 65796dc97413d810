"""Ant colony optimisation of each route, then insertion and swap (HACO paper, algorithm 2)."""

import math
from dataclasses import dataclass

import numpy as np

from lrp.papers.granular.neighbourhoods import INSERTION, SWAP
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.phase import improving
from lrp.papers.procedures.improvement.schedules import IterationCounter
from lrp.papers.procedures.parameter_groups import Improvement
from lrp.papers.procedures.routing.ants import forage, new_colony
from lrp.papers.procedures.routing.routes import overtime
from lrp.toolkit.context import Context
from lrp.toolkit.network import Tour
from lrp.toolkit.parameters import Amount, Count, Share

_CHUNK = 1_000_000  # edges that the ants weigh between two looks at the clock, roughly


@dataclass(frozen=True)
class Parameters(Improvement):
    """The parameters of `haco`."""

    rounds: Count  # NumIT: rounds of ants, insertion and swap
    colony_iterations: Count  # MaxIterations: times the places of a route; 0 for no ants
    ants: Count  # m: ants in a colony; 0 for as many as the route has places
    pheromone_weight: Amount  # alpha: the exponent of the pheromone
    visibility_weight: Amount  # beta: the exponent of nearness
    evaporation: Share  # rho: the share of pheromone that an iteration loses
    deposit: Amount  # Q: the pheromone that an ant lays, over its tour's length


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    """Let ants order each route, then descend by insertions and by swaps; and so in each round."""
    for _ in IterationCounter(walk, context, p.rounds):
        walk.load([_foraged(walk, tour, p=p, context=context) for tour in walk.tours()])
        for neighbourhood in (INSERTION, SWAP):
            while not context.expired() and walk.descent_step(neighbourhood):
                pass


def _foraged(walk: Walk, tour: Tour, *, p: Parameters, context: Context) -> Tour:
    """The ants' best order of a route, even if it is longer, unless it takes too long."""
    places = np.array([tour.depot, *tour.stops])
    colony = new_colony(
        walk.network.distance[np.ix_(places, places)], p.visibility_weight, walk.state.random
    )
    ants = p.ants or len(places)
    left = p.colony_iterations * len(places)
    chunk = 1 + _CHUNK // (ants * len(places) ** 2)
    while left > 0 and not context.expired():
        forage(
            colony,
            ants=ants,
            pheromone_weight=p.pheromone_weight,
            evaporation=p.evaporation,
            deposit=p.deposit,
            iterations=min(left, chunk),
        )
        left -= chunk
    if colony.shortest[0] == math.inf:  # no ant has gone out
        return tour
    ring = np.roll(colony.best, -colony.best.argmin())
    found = tour._replace(stops=tuple(places[ring[1:]].tolist()))
    return tour if overtime(walk.network, found) else found


search = improving(improve, strict=True, all_edges=False)
