"""The arrays of a search.

A route is a doubly linked ring of nodes. Node `len(places) + r` is the anchor of route `r`, and
stands for its depot. The other nodes are the customers, numbered as their places.
"""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lrp.lns.preparation.locality import transposed
from lrp.lns.resources.further_loads import FURTHER
from lrp.lns.resources.listing import (
    DEPOT_LIMIT,
    LIMITED,
    MIXED_FLEET,
    OPEN_ROUTES,
    OPTIONAL,
    RESOURCES,
    Resources,
    preset_for,
)
from lrp.toolkit.compiling.jit import inlined, record
from lrp.toolkit.network import DEPOT, customers_of, nearest_customers, widened

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem

NEIGHBOURS = 96
NODE = record(
    prev="u4",
    next="u4",
    route="u4",
    place="u2",
    reloads="u2",  # 1 if a further trip begins with this customer
    edge=float,  # the length of the way to the next node, by the depot if that one `reloads`
    stamp=int,  # the iteration that last changed it
)
# The resources add their totals to this.
ROUTE = record(
    depot="u4",
    vehicle="u4",
    size=int,
    stamp=int,
    load=float,
    length=float,
    last="u4",  # the place from which the route drives home
    pressure="f4",  # its penalties count so many more times; see `kernel/penalties`
)
# What is known about a route outside the journal.
ROUTE_MARKS = record(
    seen=int,  # the last scan that listed it as a candidate for an insertion
    ruined=int,  # the last iteration that removed a string from it
    dirty=int,  # whether it has changed since the best routes were saved
    position=int,  # in `slots`
    summarised=int,  # whether the `heads` and `tails` of its nodes are up to date
)
# Each depot has its own penalties: for a unit of its own excess load, and for a unit of the excess
# of each resource on its routes.
PENALTIES = record(depot_load=float, **{resource.name: float for resource in LIMITED})
DEPOT_STATE = record(
    DEPOT, allowed=int, load=float, routes=int, overfull=int,
    new=int,  # whether it is to attract routes when a plan is loaded
    rent=float,  # the opening cost, if this annealing decides whether the depot is open; else 0
    paid=int,  # whether `COUNTERS.cost` holds that rent
    counted=int,  # whether the limit on depots counts it even if it has no route here
    further=FURTHER, further_capacity=FURTHER,  # its load and its capacity in the further kinds
)  # fmt: skip
COUNTERS = record(
    cost=float,  # of the routes, the rents and the skipped customers, without penalties
    change=float,  # of the penalised cost, in this iteration
    best_cost=float,
    infeasible=int,  # routes that break a limit
    overfull=int,  # depots
    iteration=int,
    scan=int,  # searches for a position so far
    blink=int,  # positions to go until one is skipped
    active=int,  # the first so many of `slots` are in use
    settled=int,  # and so many were before this iteration
    served=int,  # the customers in this state's routes
    journalled=int,  # the entries of `old_nodes`
    touched=int,  # the entries of `old_routes`
    dirty=int,  # routes that have changed since the best were saved
    removed=int,  # customers that wait to be inserted
    optional=int,  # customers of the instance that may be skipped
    skipping=float,  # the change of the costs of skipped customers, in this iteration
    depots=int,  # that count toward the limit on depots
    fewest_depots=int,
    most_depots=int,
    depot_penalty=float,  # for each depot too few or too many
)


class State(NamedTuple):
    """Kernels get it `by_reference`, so its bools and its Nones are known when compiling."""

    distance: np.ndarray
    arriving: np.ndarray  # the transpose, so that both directions are read along a row
    places: np.ndarray
    near: np.ndarray  # for each customer, the nearest other customers
    near_depots: np.ndarray  # for each place, all depots from the nearest to the farthest
    resources: Any  # a `Resources`, with None for those that the kernel is compiled without
    mixed_fleet: bool  # whether there may be more than one vehicle type
    open_routes: bool  # whether there may be vehicles that do not drive home
    optional: bool  # whether there may be optional customers
    depot_limit: bool  # whether there may be a limit on the number of depots
    ordered: bool  # whether a changed route's totals are counted again; see `kernel/summaries`
    prices_each_position: bool  # whether the shortest detour may not be the cheapest
    alone: np.ndarray  # for each place, the least that a route of its own can cost
    skip_costs: np.ndarray  # for each place; an annealing may raise them for a while
    nodes: np.ndarray
    heads: np.ndarray  # for each node, the summary of its route up to it
    tails: np.ndarray  # and that of its route from it on
    routes: np.ndarray
    empty_route: np.ndarray  # one record, all 0
    marks: np.ndarray
    slots: np.ndarray  # the numbers of all routes, those in use first
    depots: np.ndarray
    penalties: np.ndarray  # for each depot
    fleet: np.ndarray
    counters: np.ndarray  # one record
    old_nodes: np.ndarray  # the journal; here `stamp` holds the number of the node
    old_routes: np.ndarray  # the same for routes
    removed: np.ndarray
    keys: np.ndarray  # by which the removed customers are sorted
    scratch: np.ndarray
    random: np.ndarray


def new_state(problem: "SearchProblem") -> State:
    network, preset = problem.network, preset_for(problem)
    distance, size, m = network.distance, len(network.places), len(network.depots)
    compiled = [resource for resource in RESOURCES if resource.name in preset]
    route = record(ROUTE, **{k: v for resource in compiled for k, v in resource.totals.items()})
    summary = record(
        **{k: v for r in compiled if r.summary for k, v in r.summary.fields.items()}
        or {"unused": float}
    )
    ordered = any(resource.summary or resource.by_vehicle for resource in compiled)
    # An iteration may empty every route and open as many; the last two slots are never used.
    slots = 2 * len(customers_of(network)) + 4
    nodes = np.zeros(size + slots, NODE)
    nodes["place"][:size] = np.arange(size)
    counters = np.zeros(1, COUNTERS)
    counters["iteration"] = len(nodes)  # above every number that `undo` leaves in a stamp
    counters["depot_penalty"] = problem.depot_penalty
    counters["optional"] = np.isfinite(problem.skip_costs).sum()
    counters["fewest_depots"], counters["most_depots"] = problem.depot_range
    round_trips = np.fmod(distance[:, :m] + distance[:m].T, problem.roads.marker)
    return State(
        distance=distance,
        arriving=distance if network.symmetric else transposed(distance),
        places=network.places,
        near=nearest_customers(network, NEIGHBOURS),
        near_depots=np.ascontiguousarray(np.argsort(round_trips, kind="stable"), np.uint32),
        resources=Resources(
            *(own if name in preset else None for name, own in problem.resources._asdict().items())
        ),
        mixed_fleet=MIXED_FLEET in preset,
        open_routes=OPEN_ROUTES in preset,
        optional=OPTIONAL in preset,
        depot_limit=DEPOT_LIMIT in preset,
        ordered=ordered,
        prices_each_position=ordered
        or OPEN_ROUTES in preset
        or any(each.count_leg for each in compiled),
        alone=np.zeros(size),
        skip_costs=problem.skip_costs.copy(),
        nodes=nodes,
        heads=np.zeros(len(nodes) if ordered else 1, summary),
        tails=np.zeros(len(nodes) if ordered else 1, summary),
        routes=np.zeros(slots, route),
        empty_route=np.zeros(1, route),
        marks=np.zeros(slots, ROUTE_MARKS),
        slots=np.arange(slots),
        depots=widened(network.depots, DEPOT_STATE),
        penalties=np.zeros(m, PENALTIES),
        fleet=widened(network.fleet, record(network.fleet.dtype, used=int)),
        counters=counters,
        old_nodes=np.zeros(len(nodes) + 1, NODE),
        old_routes=np.zeros(slots + 1, route),
        removed=np.zeros(size, np.uint32),
        keys=np.zeros(size),
        scratch=np.zeros(2 * size + slots, np.uint32),
        random=np.zeros(1, np.uint64),
    )


def twin_of(s: State) -> State:
    """A state for another worker. It shares all that never changes."""
    shared = ("distance", "arriving", "places", "near", "near_depots")
    own = [k for k, v in s._asdict().items() if isinstance(v, np.ndarray) and k not in shared]
    return s._replace(**{name: getattr(s, name).copy() for name in own})


@inlined
def has_several_types(s: State) -> bool:
    return s.mixed_fleet and len(s.fleet) > 1


@inlined
def vehicle_of(s: State, route: np.record) -> np.record:
    """The record of the route's vehicle type."""
    return s.fleet[route.vehicle if s.mixed_fleet else np.uint32(0)]


@inlined
def anchor(s: State, route: int) -> int:
    """The node that stands for the depot in this route's ring."""
    return len(s.places) + route


@inlined
def has_trips(s: State) -> bool:
    """Whether the kernel is compiled for routes with reloads."""
    return s.resources.trips is not None


@inlined
def skipped_slot(s: State) -> int:
    """The empty route to which the skipped customers belong. Those outside belong to the last."""
    return len(s.routes) - 2
