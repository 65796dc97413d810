"""Fits a plan to another set of depots, and anneals where that changes it."""

from typing import NamedTuple

import numpy as np

from lrp.lns.annealing.options import AnnealingOptions
from lrp.lns.plans.cutting import routes_by_place
from lrp.lns.plans.priced import DepotSet, PricedPlan, extended_penalties
from lrp.lns.plans.routes import driven
from lrp.lns.running.workers import Job
from lrp.lns.search import Callback, Search

_FRINGE = 6  # the routes of so many customers nearest to one that moves are disturbed too
_RIPPLE = 0.03  # the least change of a price that counts, in mean edge costs for a mean demand


class Change(NamedTuple):
    """A plan, another set of depots for it, and the customers that this would disturb."""

    base: PricedPlan
    depots: DepotSet
    disturbed: np.ndarray  # customers


def change_of(s: Search, base: PricedPlan, depots: DepotSet) -> Change:
    """Find the customers that should change their depot, and those of the routes that pass them."""
    estimator = s.estimator
    routes = routes_by_place(s.network, base.plan)
    # Load is passed on from one full depot to the next, as far as the price of room changes.
    rise = estimator.transport_of(depots).prices - estimator.transport_of(base.depots).prices
    is_shaken = np.abs(rise) * estimator.demand > _RIPPLE * s.scales.edge * len(s.customers)
    is_shaken[list(base.depots - depots)] = True
    own_depots = base.plan.routes["depot"][routes[s.customers]]
    has_other_server = estimator.servers(base.depots) != estimator.servers(depots)
    moved = s.customers[is_shaken[own_depots] | has_other_server]
    if not len(moved) or not base.feasible:
        return Change(base, depots, s.customers)
    touched = np.zeros(len(base.plan.routes), bool)
    touched[routes[moved]] = True
    touched[routes[s.problem.near[moved, :_FRINGE]]] = True
    return Change(base, depots, s.customers[touched[routes[s.customers]]])


def with_outpost(s: Search, base: PricedPlan) -> DepotSet | None:
    """The depots of `base` and one more, if that one would spare a single route a long trip.

    The estimate charges a few customers only their share of a trip. So it misses that a far town
    costs a whole trip when its own depot is full, or when it has none.
    """
    network = s.network
    sites = len(network.depots)
    stops, headers, _ = driven(base.plan)
    _, most_depots = s.problem.depot_range
    if not len(headers) or len(base.depots) >= most_depots:
        return None
    routes = np.arange(len(headers))
    from_depot = s.problem.distances(np.repeat(headers["depot"], headers["size"]), stops)
    order = np.lexsort((from_depot, np.repeat(routes, headers["size"])))
    farthest = stops[order[np.cumsum(headers["size"]) - 1]]  # of each route's customers
    trips = s.problem.round_trips(np.arange(sites)[:, None], farthest)
    spared = (trips[headers["depot"], routes] - trips) * network.fleet["rate"][headers["vehicle"]]
    gains = spared.max(axis=1) - network.depots["opening_cost"] - s.estimate_error
    gains[list(base.depots)] = 0
    return base.depots | {int(gains.argmax())} if gains.max() > 0 else None


def attempt(
    s: Search,
    change: Change,
    effort: float,
    then: Callback,
    *,
    restart: bool = False,
    same_fleet: bool = False,
) -> Job:
    """The job that fits the plan to the new depots, and anneals around the disturbed customers."""
    base, depots, disturbed = change
    options = AnnealingOptions(
        effort=effort,
        focus=disturbed,
        depots=depots,
        new_depots=depots - base.depots,
        penalties=extended_penalties(base, depots) if base.feasible else s.annealer.penalties.first,
        prices=s.estimator.prices_of_room(depots),
        soft=s.may_soften and base.feasible,
        restart=restart,
        same_fleet=same_fleet,
    )
    return s.annealing(base, options, then)
