"""Learns from sample routes how a variant's function behaves, for all that cannot call it.

Temperatures, penalties and the choice of moves rest on a fixed cost and a rate for each vehicle
type, so those are fitted to the function. The estimate of depots gets each customer's share of a
compact route around it.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lrp.lns.preparation.function import CALL
from lrp.lns.resources.function import Function, call_function, number_of
from lrp.toolkit.compiling.by_reference import by_reference
from lrp.toolkit.compiling.jit import inlined, kernel, record
from lrp.toolkit.network import TINY, customers_of

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem

_MOST_CENTRES = 256  # customers around whom routes are sampled
_FEWEST_CENTRES = 16
_MOST_SAMPLES = 100_000  # of one size, over all centres, depots and vehicle types
_SIZES = 4  # of a route, that are tried with each vehicle type
_LEAST_RATE = 0.05  # as a share of the one that would explain all the cost by distance
_FAULTS = 25  # that a typical excess counts as, so that its first penalty is as for a unit of load
_ROUTE = record(depot=int, vehicle=int, load=float, length=float, price=float, faults=float)


class _Sampler(NamedTuple):
    """What the kernel needs to price a ring of customers from each depot."""

    function: Function
    distance: np.ndarray
    marker: float  # of a missing road
    demands: np.ndarray
    handling: np.ndarray  # for each depot, the cost of a unit of load
    returns: np.ndarray  # for each vehicle type
    stops: np.ndarray
    calls: np.ndarray


@inlined
def _way(s: _Sampler, start: int, end: int) -> float:
    return np.fmod(s.distance[start, end], s.marker)


@inlined
def _price(s: _Sampler, route: np.record, ring: np.ndarray, first: int, step: int) -> None:
    """Fill in the record of the route that drives the ring from the position `first` on."""
    route.load = route.length = 0.0
    here = route.depot
    for index in range(len(ring)):
        stop = ring[(first + step * index) % len(ring)]
        s.stops[index] = number_of(s.function, stop)
        route.load += s.demands[stop]
        route.length += _way(s, here, stop)
        here = stop
    if s.returns[route.vehicle]:
        route.length += _way(s, here, route.depot)
    s.calls[0].size = len(ring)
    call_function(s.function, route, s.stops, s.calls, s.handling[route.depot] * route.load)


@kernel
def _price_rings(s: _Sampler, rings: np.ndarray, vehicle: int, routes: np.ndarray) -> None:
    """Fill `routes`, which has a record for each ring, each depot and each direction.

    A route begins at the ring's nearest customer.
    """
    for number in range(len(rings)):
        ring = rings[number]
        for depot in range(routes.shape[1]):
            first = 0
            for index in range(len(ring)):
                if _way(s, depot, ring[index]) < _way(s, depot, ring[first]):
                    first = index
            for direction in range(2):
                route = routes[number, depot, direction]
                route.depot = depot
                route.vehicle = vehicle
                _price(s, route, ring, first, 1 - 2 * direction)


def fitted_to_function(problem: "SearchProblem") -> "SearchProblem":
    """The problem with the vehicles' costs, `dearest` and `shares` that its function implies."""
    assert problem.function
    fleet = problem.network.fleet.copy()
    customers = customers_of(problem.network)
    affordable = _MOST_SAMPLES // (len(problem.network.depots) * len(fleet))
    count = min(_MOST_CENTRES, len(customers), max(_FEWEST_CENTRES, affordable))
    centres = customers[np.arange(count) * len(customers) // count]
    shares = np.full((count, len(problem.network.depots)), math.inf)
    excesses = []
    dearest = 0.0
    for vehicle in np.flatnonzero(fleet["count"]).tolist():
        alone = _priced(problem, centres[:, None], vehicle)
        dearest = max(dearest, np.abs(alone["price"]).max())
        excesses.append(alone["faults"].ravel())
        least = np.full(shares.shape, math.inf)
        for size in _sizes(problem, vehicle):
            rings = _rings(problem, centres, size)
            routes = _priced(problem, rings, vehicle)
            dearest = max(dearest, 2 * np.abs(routes["price"]).max() / size)
            excesses.append(routes["faults"].ravel())
            # A size at which the route breaks a rule does not count.
            each = np.where(routes["faults"] > 0, math.inf, routes["price"] / size)
            least = np.minimum(least, each.min(axis=2))
        shares = np.minimum(shares, _smoothed(least, alone[:, :, 0], dearest))
        shuffled = _priced(problem, _with_swap(rings), vehicle)
        fleet["fixed_cost"][vehicle], fleet["rate"][vehicle] = _fit(alone, routes, shuffled)
    problem.function.check()

    excess = np.concatenate(excesses)
    typical = np.median(excess[excess > 0]) if excess.any() else 1.0
    function = problem.resources.function._replace(per_excess=float(_FAULTS / typical))
    return problem._replace(
        network=problem.network._replace(fleet=fleet),
        resources=problem.resources._replace(function=function),
        dearest=float(dearest) or 1.0,
        shares=shares,
    )


def _smoothed(shares: np.ndarray, alone: np.ndarray, dearest: float) -> np.ndarray:
    """The shares without the luck of single routes. Those given are infinite if all broke a rule.

    They become a multiple of the price of serving the customer `alone`, plus a term for the
    customer and one for the depot. A depot from which even that breaks a rule costs `dearest` more.
    """
    prices = alone["price"]
    shares = np.where(np.isinf(shares), prices, shares)
    own_prices = prices - prices.mean(axis=1, keepdims=True)
    own_prices -= own_prices.mean(axis=0)
    slope = (own_prices * shares).sum() / max((own_prices**2).sum(), TINY)
    rests = shares - slope * prices
    terms = rests.mean(axis=1, keepdims=True) + rests.mean(axis=0) - rests.mean()
    return slope * prices + terms + np.where(alone["faults"] > 0, dearest, 0.0)


def _priced(problem: "SearchProblem", rings: np.ndarray, vehicle: int) -> np.ndarray:
    network = problem.network
    sampler = _Sampler(
        function=problem.resources.function,
        distance=network.distance,
        marker=problem.roads.marker,
        demands=network.places["demand"].copy(),
        handling=problem.resources.handling.price,
        returns=network.fleet["returns"].copy(),
        stops=np.zeros(rings.shape[1], int),
        calls=np.zeros(1, CALL),
    )
    routes = np.zeros((len(rings), len(network.depots), 2), _ROUTE)
    _price_rings(by_reference(sampler), np.ascontiguousarray(rings), vehicle, routes)
    return routes


def _sizes(problem: "SearchProblem", vehicle: int) -> list[int]:
    """Numbers of stops, from the fewest with which the fleet serves all to the most that fit."""
    network = problem.network
    customers = customers_of(network)
    demand = max(network.places["demand"][customers].mean(), TINY)
    most = np.clip(min(network.fleet["capacity"][vehicle], 1e300 * demand) / demand, 1, None)
    most = min(most, 1 + problem.near.shape[1])
    fewest = np.clip(len(customers) / network.fleet["count"].sum(), 1, most)
    return np.unique(np.geomspace(fewest, most, _SIZES).round().astype(int)).tolist()


def _rings(problem: "SearchProblem", centres: np.ndarray, size: int) -> np.ndarray:
    """A row for each centre with it and its neighbours, each followed by the nearest one left."""
    rings = np.c_[centres, problem.near[centres, : size - 1]]
    rows = np.arange(len(rings))
    for done in range(1, size - 1):
        ways = problem.network.distance[rings[:, done - 1, None], rings[:, done:]]
        nearest = done + ways.argmin(axis=1)
        rings[rows, done], rings[rows, nearest] = rings[rows, nearest], rings[rows, done]
    return rings


def _with_swap(rings: np.ndarray) -> np.ndarray:
    """The rings with two customers of each exchanged."""
    swapped = rings.copy()
    rows = np.arange(len(rings))
    one = rows % rings.shape[1]
    other = (one + 2) % rings.shape[1]
    swapped[rows, one], swapped[rows, other] = rings[rows, other], rings[rows, one]
    return swapped


def _fit(alone: np.ndarray, routes: np.ndarray, shuffled: np.ndarray) -> tuple[float, float]:
    """A fixed cost and a rate. The rate tells how the cost answers to a change of the order."""
    rows = np.arange(len(routes))
    nearest = routes["length"][:, :, 0].argmin(axis=1)
    routes, shuffled, alone = (each[rows, nearest] for each in (routes, shuffled, alone))
    detours = np.abs(shuffled["length"] - routes["length"]).sum()
    overall = np.abs(routes["price"]).sum() / max(routes["length"].sum(), TINY)
    rate = overall
    if detours > 1e-9 * routes["length"].sum():
        rate = np.abs(shuffled["price"] - routes["price"]).sum() / detours
        rate = max(rate, _LEAST_RATE * overall)
    return max(0.0, float((alone["price"] - rate * alone["length"]).mean())), float(rate)
