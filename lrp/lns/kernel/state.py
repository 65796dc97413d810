"""The arrays of a search.

A route is a doubly linked ring of nodes. Node `len(places) + r` is the anchor of route `r`, and
stands for its depot. The other nodes are the customers, numbered as their places.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lrp.lns.preparation.function import CALL
from lrp.lns.preparation.geometry import Geometry, distance_in
from lrp.lns.preparation.locality import transposed
from lrp.lns.resources.further_loads import FURTHER
from lrp.lns.resources.listing import (
    DEPOT_LIMIT,
    LIMITED,
    MIXED_FLEET,
    OPEN_ROUTES,
    OPTIONAL,
    RESOURCES,
    preset_for,
)
from lrp.lns.resources.resource import Resource
from lrp.toolkit.compiling.jit import inlined, record
from lrp.toolkit.network import DEPOT, customers_of, widened

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem

# The arrays of a `State` that no search changes.
_CONSTANT = ("distance", "transposed", "places", "near", "near_depots")
# The bits that say on which sides of an inserted customer the vehicle reloads.
RELOAD_BEFORE = 1
RELOAD_BEHIND = 2
_BLOCK = 1024  # places whose depots are sorted at a time
_SLOPES = 32  # positions with more stops behind them share the last of a state's `slopes`
# Two slots at the end of the routes are never used.
_SKIPPED_FROM_END = 2
_OUTSIDE_FROM_END = 1
NODE = record(
    prev="u4",
    next="u4",
    route="u4",
    place="u4",
    edge=float,  # the length of the way to the next node, by the depot if that one `reloads`
    reloads="u4",  # 1 if a further trip begins with this customer
    stamp="u4",  # the last 32 bits of the iteration that last changed it
)
# The resources add their totals to this.
ROUTE = record(
    depot="u4",
    vehicle="u4",
    size=int,  # its number of customers
    stamp=int,  # the iteration that last changed it
    load=float,
    length=float,
    last="u4",  # the place from which the route drives home
    pressure="f4",  # its penalties count so many more times; see `kernel/penalties`
)
# What is known about a route outside the journal.
ROUTE_MARKS = record(
    seen=int,  # the last scan in which it was a candidate for an insertion
    ruined=int,  # the last iteration that removed a string from it
    dirty=int,  # whether it has changed since the best routes were saved
    position=int,  # in `slots`
    summarised=int,  # how far the `heads` and `tails` of its nodes are up to date
    depot="u4",  # for which they were made, if it is summarised partly
    vehicle="u4",
    changed=int,  # the node behind which such a route was last changed
)
STALE, WHOLLY, PARTLY = range(3)  # for `summarised`; `kernel/long_routes` explains the last
KNOWN = record(head="u1", tail="u1")  # whether a node's summaries are up to date
# Each depot has its own penalties: for a unit of its own excess load, and for a unit of the excess
# of each resource on its routes.
PENALTIES = record(depot_load=float, **{resource.name: float for resource in LIMITED})
DEPOT_STATE = record(
    DEPOT,
    allowed=int,  # whether this annealing may use it
    load=float,
    routes=int,
    overfull=int,  # whether it was over its capacity after the last iteration that was kept
    new=int,  # whether it is to attract routes when a plan is loaded
    rent=float,  # the opening cost, if this annealing decides whether the depot is open; else 0
    paid=int,  # whether `COUNTERS.cost` holds that rent
    open_anyway=int,  # whether the limit on depots counts it even if it has no route here
    further=FURTHER,  # its load in the further kinds
    further_capacity=FURTHER,
)
COUNTERS = record(
    cost=float,  # of the routes, the rents and the skipped customers, without penalties
    change=float,  # of the penalised cost, in this iteration
    best_cost=float,
    infeasible=int,  # routes that break a limit
    overfull=int,  # depots
    iteration=int,
    scan=int,  # searches for a position so far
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
    saving=float,  # the most by which an insertion has lowered the cost of a variant's function
)


class State(NamedTuple):
    """All that one search reads and changes: the instance, the routes and the journal.

    Kernels get it `by_reference`, so its bools and its Nones are known when compiling.
    """

    distance: np.ndarray  # empty if there is a `geometry`
    transposed: np.ndarray  # so that both directions are read along a row
    geometry: Geometry | None
    places: np.ndarray
    near: np.ndarray  # for each customer, the nearest other customers
    near_depots: np.ndarray  # for each place, all depots from the nearest to the farthest
    resources: Any  # a `Resources`, with None for those that the kernel is compiled without
    mixed_fleet: bool  # whether there may be more than one vehicle type
    open_routes: bool  # whether there may be vehicles that do not drive home
    optional: bool  # whether there may be optional customers
    depot_limit: bool  # whether there may be a limit on the number of depots
    ordered: bool  # whether a changed route's totals are counted again; see `kernel/summaries`
    directed: bool  # whether the model's own limits call for that; else only a function does
    prices_each_position: bool  # whether the shortest detour may not be the cheapest
    alone: np.ndarray  # for each place, the least that a route of its own can cost
    skip_costs: np.ndarray  # for each place; an annealing may raise them for a while
    nodes: np.ndarray
    heads: np.ndarray  # for each node, the summary of its route up to it
    tails: np.ndarray  # and that of its route from it on
    known: np.ndarray  # for each node of a route that is summarised partly
    routes: np.ndarray
    empty_route: np.ndarray  # one record, all 0
    marks: np.ndarray
    slots: np.ndarray  # the numbers of all routes, those in use first
    depots: np.ndarray
    penalties: np.ndarray  # for each depot
    fleet: np.ndarray
    counters: np.ndarray  # one record
    journalled_nodes: np.ndarray  # the numbers of the nodes that this iteration has changed
    old_nodes: np.ndarray  # their records from before it
    touched_routes: np.ndarray  # the numbers of the routes that this iteration has changed
    old_routes: np.ndarray  # their records from before it
    removed: np.ndarray  # the customers that wait to be inserted
    keys: np.ndarray  # by which the removed customers are sorted
    scratch: np.ndarray  # room for a list of customers or of routes
    visits: np.ndarray  # room for some nodes of one route, or for all its places
    stops: np.ndarray  # the same, as a variant's function numbers them
    calls: np.ndarray  # one record, with the other arguments and the answer
    slopes: np.ndarray  # see `kernel/promising`
    random: np.ndarray


def new_state(problem: "SearchProblem") -> State:
    """Return a state with no routes, for the fastest kernel that can solve the problem."""
    network = problem.network
    distance = network.distance
    size = len(network.places)
    preset = preset_for(problem)
    compiled = [resource for resource in RESOURCES if resource.name in preset]
    route = _route_record(compiled)
    summary = _summary_record(compiled)
    directed = any(resource.summary or resource.by_vehicle for resource in compiled)
    ordered = directed or "function" in preset
    counts_legs = any(resource.count_leg for resource in compiled)
    left_out = {resource.name: None for resource in RESOURCES if resource.name not in preset}
    # An iteration may empty every route and open as many; the last two slots are never used.
    slots = 2 * len(customers_of(network)) + 4
    nodes = np.zeros(size + slots, NODE)
    nodes["place"][:size] = np.arange(size)
    return State(
        distance=distance,
        geometry=problem.geometry,
        transposed=distance if network.symmetric else transposed(distance),
        places=network.places,
        near=problem.near,
        near_depots=_near_depots(problem),
        resources=problem.resources._replace(**left_out),
        mixed_fleet=MIXED_FLEET in preset,
        open_routes=OPEN_ROUTES in preset,
        optional=OPTIONAL in preset,
        depot_limit=DEPOT_LIMIT in preset,
        ordered=ordered,
        directed=directed,
        prices_each_position=ordered or OPEN_ROUTES in preset or counts_legs,
        alone=np.zeros(size),
        skip_costs=problem.skip_costs.copy(),
        nodes=nodes,
        heads=np.zeros(len(nodes) if directed else 1, summary),
        tails=np.zeros(len(nodes) if directed else 1, summary),
        known=np.zeros(len(nodes) if directed else 1, KNOWN),
        routes=np.zeros(slots, route),
        empty_route=np.zeros(1, route),
        marks=np.zeros(slots, ROUTE_MARKS),
        slots=np.arange(slots),
        depots=widened(network.depots, DEPOT_STATE),
        penalties=np.zeros(len(network.depots), PENALTIES),
        fleet=widened(network.fleet, record(network.fleet.dtype, used=int)),
        counters=_new_counters(problem, len(nodes)),
        # The journal has a spare entry, since each is written before it is known to be new.
        journalled_nodes=np.zeros(len(nodes) + 1, int),
        old_nodes=np.zeros(len(nodes) + 1, NODE),
        touched_routes=np.zeros(slots + 1, int),
        old_routes=np.zeros(slots + 1, route),
        removed=np.zeros(size, np.uint32),
        keys=np.zeros(size),
        scratch=np.zeros(2 * size + slots, np.uint32),
        visits=np.zeros(2 * size, int),
        stops=np.zeros(2 * size, int),
        calls=np.zeros(1, CALL),
        slopes=np.zeros(_SLOPES),
        random=np.zeros(1, np.uint64),
    )


def _route_record(resources: Sequence[Resource]) -> np.dtype:
    """The type of a route's record, with the totals that these resources keep."""
    totals: dict[str, Any] = {}
    for resource in resources:
        totals.update(resource.totals)
    return record(ROUTE, **totals)


def _summary_record(resources: Sequence[Resource]) -> np.dtype:
    """The type of a head and of a tail. It has a field even if no resource needs one."""
    fields: dict[str, Any] = {}
    for resource in resources:
        if resource.summary:
            fields.update(resource.summary.fields)
    return record(**fields) if fields else record(unused=float)


def _near_depots(problem: "SearchProblem") -> np.ndarray:
    """For each place, all depots in the order of the round trip from them."""
    depots = np.arange(len(problem.network.depots))
    size = len(problem.network.places)
    nearest = np.empty((size, len(depots)), np.uint16)
    for start in range(0, size, _BLOCK):
        places = np.arange(start, min(start + _BLOCK, size))[:, None]
        nearest[start : start + _BLOCK] = np.argsort(
            problem.round_trips(depots, places), kind="stable"
        )
    return nearest


def _new_counters(problem: "SearchProblem", first_iteration: int) -> np.ndarray:
    """The counters at the start. A change of `first_iteration` changes the routes of a seed."""
    counters = np.zeros(1, COUNTERS)
    counters["iteration"] = first_iteration
    counters["depot_penalty"] = problem.depot_penalty
    counters["optional"] = np.isfinite(problem.skip_costs).sum()
    counters["fewest_depots"], counters["most_depots"] = problem.depot_range
    return counters


def twin_of(s: State) -> State:
    """A state for another worker. It shares all that never changes."""
    copies: dict[str, Any] = {}
    for name, value in s._asdict().items():
        if isinstance(value, np.ndarray) and name not in _CONSTANT:
            copies[name] = value.copy()
    return s._replace(**copies)


@inlined
def leaving(s: State, place: int, end: int) -> float:
    """The distance from a place to `end`. Calls for the same `place` are the fastest."""
    return distance_in(s.distance, s.geometry, place, end)


@inlined
def arriving(s: State, place: int, start: int) -> float:
    """The distance to a place from `start`. Calls for the same `place` are the fastest."""
    return distance_in(s.transposed, s.geometry, place, start)


@inlined
def has_several_types(s: State) -> bool:
    """Whether the instance has more than one vehicle type."""
    return s.mixed_fleet and len(s.fleet) > 1


@inlined
def vehicle_of(s: State, route: np.record) -> np.record:
    """The record of the route's vehicle type."""
    return s.fleet[route.vehicle if s.mixed_fleet else np.uint32(0)]


@inlined
def drives_home(s: State, route: np.record) -> bool:
    """Whether the route's vehicle returns to its depot after the last customer."""
    return not s.open_routes or vehicle_of(s, route).returns != 0


@inlined
def anchor(s: State, route: int) -> int:
    """The node that stands for the depot in this route's ring."""
    return len(s.places) + route


@inlined
def has_trips(s: State) -> bool:
    """Whether the kernel is compiled for routes with reloads."""
    return s.resources.trips is not None


@inlined
def has_function(s: State) -> bool:
    """Whether the kernel is compiled for a variant's function of a route."""
    return s.resources.function is not None


@inlined
def skipped_slot(s: State) -> int:
    """The number of the empty route to which the skipped customers belong."""
    return len(s.routes) - _SKIPPED_FROM_END


@inlined
def outside_slot(s: State) -> int:
    """The number of the empty route of the customers that are neither routed yet nor skipped."""
    return len(s.routes) - _OUTSIDE_FROM_END


def skipped_slot_of(s: State) -> int:
    """`skipped_slot`, for Python."""
    return len(s.routes) - _SKIPPED_FROM_END


def outside_slot_of(s: State) -> int:
    """`outside_slot`, for Python."""
    return len(s.routes) - _OUTSIDE_FROM_END
