"""Fits a plan to another set of depots, and anneals where that changes it."""

from typing import NamedTuple

import numpy as np

from lrp.lns.crew import Job
from lrp.lns.outcomes import DepotSet, Outcome, lent_penalties, routes_by_place
from lrp.lns.search import Search, Then

_FRINGE = 6
_RIPPLE = 0.03  # the least change of a price that counts, in mean edge costs for a mean demand


class Change(NamedTuple):
    base: Outcome
    depots: DepotSet
    disturbed: np.ndarray  # customers


def change_of(s: Search, base: Outcome, depots: DepotSet) -> Change:
    """It disturbs the customers that should change their depot, and the routes that pass them."""
    routes, servers = routes_by_place(s.network, base.plan), s.estimator.servers
    # Load is passed on from one full depot to the next, as far as the price of room changes.
    before, after = (s.estimator.solved(each)[1] for each in (base.depots, depots))
    shaken = np.abs(after - before) * s.estimator.demand > _RIPPLE * s.scales.edge * len(
        s.customers
    )
    shaken[list(base.depots - depots)] = True
    shaken = shaken[base.plan.legs["depot"]][routes[s.customers]]
    moved = s.customers[shaken | (servers(base.depots) != servers(depots))]
    if not len(moved) or not base.feasible:
        return Change(base, depots, s.customers)
    touched = np.zeros(len(base.plan.legs), bool)
    touched[routes[moved]] = touched[routes[s.near[moved, :_FRINGE]]] = True
    return Change(base, depots, s.customers[touched[routes[s.customers]]])


def with_outpost(s: Search, base: Outcome) -> DepotSet | None:
    """The depots of `base` and one more, if that one would spare a single route a long trip.

    The estimate charges a few customers only their share of a trip. So it misses that a far town
    costs a whole trip when its own depot is full, or when it has none.
    """
    network, legs, m = s.network, base.plan.legs, len(s.network.depots)
    stops, own = base.plan.stops, np.repeat(legs["depot"], legs["size"])
    order = np.lexsort(
        (network.distance[own, stops], np.repeat(np.arange(len(legs)), legs["size"]))
    )
    farthest = stops[order[np.cumsum(legs["size"]) - 1]]
    trips = np.fmod(
        network.distance[:m, farthest] + network.distance[farthest, :m].T, s.roads.missing
    )
    spared = (trips[legs["depot"], np.arange(len(legs))] - trips) * network.fleet["rate"][
        legs["vehicle"]
    ]
    gains = spared.max(axis=1) - network.depots["opening_cost"] - s.spread
    gains[list(base.depots)] = 0
    return base.depots | {int(gains.argmax())} if gains.max() > 0 else None


def attempt(s: Search, change: Change, effort: float, then: Then) -> Job:
    base, depots, disturbed = change
    prices = s.p.transport_weight * s.estimator.solved(depots)[1]
    return s.annealing(
        base,
        effort,
        then,
        focus=disturbed,
        depots=depots,
        new=depots - base.depots,
        penalties=lent_penalties(base, depots) if base.feasible else s.annealer.first_penalties,
        prices=prices,
        soft=s.dear_vehicles and s.p.soft_rate > 0 and base.feasible,
    )
