"""The arrays of a search, with routes as linked rings.

Node `len(places) + r` stands for the depot of route `r`; other nodes are the customers' places.
"""

from typing import NamedTuple

import numpy as np

from lrp.lns.roads import RICH_VEHICLE, Roads
from lrp.toolkit.jit import inlined, record
from lrp.toolkit.network import DEPOT, Network, customers_of, nearest_customers, widened

NEIGHBOURS = 96
NODE = record(prev="u4", next="u4", route="u4", place="u4", edge=float, stamp=int)
ROUTE = record(
    depot="u4", vehicle="u4", size=int, stamp=int, load=float, length=float,
    service=float,  # with the travel times of a table of durations
    back=float, back_time=float,  # the parts of length and service that the way home takes
)  # fmt: skip
# What is known about a route outside the journal.
MARK = record(seen=int, ruined=int, dirty=int, position=int)
# For a unit of excess: of a depot's load, and of the load and the time of a route from it.
PENALTIES = record(penalty=float, load_penalty=float, time_penalty=float)
SITE = record(DEPOT, PENALTIES, allowed=int, load=float, routes=int, overfull=int, new=int)
KIND = record(RICH_VEHICLE, used=int)
TALLY = record(
    cost=float,  # of the routes, without penalties and depots
    change=float,  # of the penalised cost, in this iteration
    best_cost=float,
    broken=int,  # routes that are too heavy, too long in time or distance, or away from home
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
    detours=int,  # whether an insertion may shorten a route by much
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
    richness: np.ndarray  # see `rich`


def new_state(network: Network, roads: Roads) -> State:
    distance, size, depots = network.distance, len(network.places), len(network.depots)
    # An iteration may empty every route and open as many; one more slot is never used.
    slots = 2 * len(customers_of(network)) + 4
    nodes = np.zeros(size + slots, NODE)
    nodes["place"][:size] = np.arange(size)
    tally = np.zeros(1, TALLY)
    tally["iteration"] = len(nodes)  # above every number that `undo` leaves in a stamp
    tally["away"], tally["detours"] = roads.longest, roads.missing < np.inf
    varied = len(network.fleet) > 1 or network.fleet["max_duration"].min() < np.inf
    round_trip = distance[:, :depots] + distance[:depots].T
    return State(
        distance,
        distance if network.symmetric else np.ascontiguousarray(distance.T),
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
        np.zeros((0,) * (3 if roads.rich else 1 + varied)),
    )


def twin_of(s: State) -> State:
    shared = ("distance", "arriving", "places", "near", "homes", "durations")
    return State(*(part if name in shared else part.copy() for name, part in zip(s._fields, s)))


@inlined
def rich(s: State) -> bool:
    """Known when compiling, so that an instance with classic features only pays for no more."""
    return s.richness.ndim > 2


@inlined
def simple(s: State) -> bool:
    """One type of vehicle and no limit on time. It too is known when compiling."""
    return s.richness.ndim == 1


@inlined
def mixed(s: State) -> bool:
    return not simple(s) and len(s.fleet) > 1


@inlined
def kind_of(s: State, vehicle: int) -> np.record:
    return s.fleet[0 if simple(s) else vehicle]


@inlined
def anchor(s: State, route: int) -> int:
    return len(s.places) + route
