"""The arrays of a search, with routes as linked rings.

Node `len(places) + r` stands for the depot of route `r`; other nodes are the customers' places.
"""

from typing import NamedTuple

import numpy as np

from lrp.lns.locality import transposed
from lrp.lns.roads import RICH_VEHICLE, Roads
from lrp.toolkit.jit import inlined, record
from lrp.toolkit.network import DEPOT, Network, customers_of, nearest_customers, widened

NEIGHBOURS = 96
_SIMPLE, _VARIED, _SIMPLE_INCOMPLETE, _VARIED_INCOMPLETE, _RICH = range(1, 6)
NODE = record(prev="u4", next="u4", route="u4", place="u4", edge=float, stamp=int)
ROUTE = record(
    depot="u4", vehicle="u4", size=int, stamp=int, load=float, length=float,
    service=float,  # with the travel times of a table of durations
    back=float, back_time=float,  # the parts of length and service that the way home takes
)  # fmt: skip
# What is known about a route outside the journal.
MARK = record(seen=int, ruined=int, dirty=int, position=int)
# For a unit of excess load at a depot; and for a route from it, for a unit of excess load, a unit
# of overtime, and each missing road that it drives.
PENALTIES = record(penalty=float, load_penalty=float, time_penalty=float, road_penalty=float)
SITE = record(
    DEPOT, PENALTIES, allowed=int, load=float, routes=int, overfull=int, new=int,
    rent=float,  # the opening cost, if this annealing decides whether the depot is open; else 0
    paid=int,  # whether `TALLY.cost` holds that rent
)  # fmt: skip
KIND = record(RICH_VEHICLE, used=int)
TALLY = record(
    cost=float,  # of the routes and the rents, without penalties
    change=float,  # of the penalised cost, in this iteration
    best_cost=float,
    broken=int,  # routes that are too heavy, too long, away from home, or drive a missing road
    overfull=int,  # depots
    iteration=int,
    scan=int,
    blink=int,  # positions to go until one is skipped
    active=int,  # the first so many of `slots` are in use
    settled=int,  # and so many were before this iteration
    served=int,  # the customers in this state's routes
    journalled=int,
    touched=int,
    dirty=int,
    removed=int,
    away=float,  # the overtime that a vehicle counts as at another depot than its home
    missing=float,  # what the matrix adds to the length of a missing road
    per_missing=float,  # its reciprocal, since dividing is slow
)


class State(NamedTuple):
    distance: np.ndarray
    arriving: np.ndarray  # the transpose, so that both directions are read along a row
    places: np.ndarray
    near: np.ndarray
    homes: np.ndarray  # for each place, the depots from the nearest to the farthest
    alone: np.ndarray  # for each place, the least that a route of its own can cost
    nodes: np.ndarray
    routes: np.ndarray
    marks: np.ndarray
    slots: np.ndarray
    depots: np.ndarray
    fleet: np.ndarray
    tally: np.ndarray
    old_nodes: np.ndarray  # in the journal, `stamp` holds the number of the node or route
    old_routes: np.ndarray
    removed: np.ndarray
    keys: np.ndarray
    scratch: np.ndarray
    random: np.ndarray
    durations: np.ndarray
    variant: np.ndarray  # its number of dimensions selects the kernel; see `_variant`


def new_state(network: Network, roads: Roads) -> State:
    distance, size, depots = network.distance, len(network.places), len(network.depots)
    # An iteration may empty every route and open as many; one more slot is never used.
    slots = 2 * len(customers_of(network)) + 4
    nodes = np.zeros(size + slots, NODE)
    nodes["place"][:size] = np.arange(size)
    tally = np.zeros(1, TALLY)
    tally["iteration"] = len(nodes)  # above every number that `undo` leaves in a stamp
    tally["away"], tally["missing"] = roads.longest, roads.missing
    tally["per_missing"] = 1 / roads.missing
    round_trip = np.fmod(distance[:, :depots] + distance[:depots].T, roads.missing)
    return State(
        distance,
        distance if network.symmetric else transposed(distance),
        network.places,
        nearest_customers(network, NEIGHBOURS),
        np.ascontiguousarray(np.argsort(round_trip, kind="stable"), np.uint32),
        np.zeros(size),
        nodes,
        np.zeros(slots, ROUTE),
        np.zeros(slots, MARK),
        np.arange(slots),
        widened(network.depots, SITE),
        widened(network.fleet, KIND),
        tally,
        np.zeros(len(nodes) + 1, NODE),
        np.zeros(slots + 1, ROUTE),
        np.zeros(size, np.uint32),
        np.zeros(size),
        np.zeros(2 * size + slots, np.uint32),
        np.zeros(1, np.uint64),
        roads.durations,
        np.zeros((0,) * _variant(network, roads)),
    )


def _variant(network: Network, roads: Roads) -> int:
    """Which of the five kernels the instance needs. The last can do all that the others can."""
    fleet = network.fleet
    if len(roads.durations) or fleet["home"].max() >= 0 or not fleet["returns"].all():
        return _RICH
    limit = min(fleet["max_duration"].min(), fleet["max_distance"].min())
    varied = len(fleet) > 1 or limit < np.inf
    if roads.missing < np.inf:
        return _VARIED_INCOMPLETE if varied else _SIMPLE_INCOMPLETE
    return _VARIED if varied else _SIMPLE


def twin_of(s: State) -> State:
    shared = ("distance", "arriving", "places", "near", "homes", "durations")
    return State(*(part if name in shared else part.copy() for name, part in zip(s._fields, s)))


@inlined
def rich(s: State) -> bool:
    """Whether the shortest detour may not be the cheapest: durations, open routes or homes.

    It is known when compiling, so that an instance pays only for the features that it has.
    """
    return s.variant.ndim == _RICH


@inlined
def incomplete(s: State) -> bool:
    """Whether some roads are missing."""
    return s.tally[0].missing < np.inf if rich(s) else s.variant.ndim >= _SIMPLE_INCOMPLETE


@inlined
def simple(s: State) -> bool:
    """One type of vehicle and no limit on time or distance. It too is known when compiling."""
    return s.variant.ndim == _SIMPLE or s.variant.ndim == _SIMPLE_INCOMPLETE


@inlined
def mixed(s: State) -> bool:
    return not simple(s) and len(s.fleet) > 1


@inlined
def kind_of(s: State, vehicle: int) -> np.record:
    return s.fleet[0 if simple(s) else vehicle]


@inlined
def anchor(s: State, route: int) -> int:
    return len(s.places) + route
