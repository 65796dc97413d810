"""Builds a compact route around each of some customers by a variant's function, and prices it."""

import math
from typing import Any, NamedTuple

import numpy as np

from lrp.lns.resources.function import Function, call_function, number_of
from lrp.toolkit.compiling.intrinsics import copy_of
from lrp.toolkit.compiling.jit import inlined, kernel, record, subroutine

ROUTE = record(depot=int, vehicle=int, load=float, length=float, price=float, faults=float)
# What is learnt of one sample route, from its nearest depot.
SAMPLE = record(
    depot=int,
    size=int,
    price=float,
    length=float,
    apart_price=float,  # of its customers on routes of their own
    apart_length=float,
    swapped_price=float,  # of the route with two of its customers exchanged
    swapped_length=float,
    faults=float,  # of the last route that was tried and broke a rule; 0 if none did
)
_TRIED = 3  # a route tries so many neighbours for each stop that it could have


class Sampler(NamedTuple):
    """The instance's arrays, the sizes that a route should have, and room for one route."""

    function: Function
    distance: np.ndarray
    marker: float  # of a missing road
    near: np.ndarray
    demands: np.ndarray
    handling: np.ndarray  # for each depot, the cost of a unit of load
    vehicle: int
    capacity: float
    returns: int
    fewest: int  # stops, with which the fleet serves all customers
    most: int
    ring: np.ndarray  # the places of the route as it grows
    best: np.ndarray  # those of its best size
    tried: np.ndarray
    stops: np.ndarray
    calls: np.ndarray


@kernel
def sample(
    s: Sampler, centres: np.ndarray, samples: np.ndarray, alone: np.ndarray, whole: np.ndarray
) -> None:
    """Fill in a sample for each centre.

    `alone` and `whole` get a row for each centre with a `ROUTE` from each depot: that of the centre
    alone, and that of its sample.
    """
    for number in range(len(centres)):
        own = samples[number]
        s.ring[0] = centres[number]
        for depot in range(alone.shape[1]):
            alone[number, depot].depot = whole[number, depot].depot = depot
            _price(s, alone[number, depot], s.ring, 1)
            if alone[number, depot].length < alone[number, own.depot].length:
                own.depot = depot
        _grow(s, own, alone[number, own.depot])
        for route in whole[number]:
            _price_best_way(s, route, own.size)
        swapped = copy_of(alone[number, own.depot])
        one = number % own.size
        other = (one + 2) % own.size
        s.best[one], s.best[other] = s.best[other], s.best[one]
        _price(s, swapped, s.best, own.size)
        own.swapped_price, own.swapped_length = swapped.price, swapped.length


@inlined
def _way(s: Sampler, start: int, end: int) -> float:
    return np.fmod(s.distance[start, end], s.marker)


@subroutine
def _price(s: Sampler, route: np.record, places: np.ndarray, size: int) -> None:
    """Fill in the record, which has its depot, for a route through the first so many places."""
    route.vehicle = s.vehicle
    route.load = route.length = 0.0
    here = route.depot
    for index in range(size):
        s.stops[index] = number_of(s.function, places[index])
        route.load += s.demands[places[index]]
        route.length += _way(s, here, places[index])
        here = places[index]
    if s.returns:
        route.length += _way(s, here, route.depot)
    s.calls[0].size = size
    call_function(s.function, route, s.stops, s.calls, s.handling[route.depot] * route.load)


@inlined
def _is_better(route: np.record, faults: float, price: float) -> bool:
    return route.faults < faults or (route.faults == faults and route.price < price)


@subroutine
def _grow(s: Sampler, own: Any, first: np.record) -> None:
    """Insert the centre's neighbours while they fit and add to no broken rule.

    The size with the largest mean saving against routes of one stop is kept, in `best` and `own`.
    """
    route = copy_of(first)
    single = copy_of(first)
    apart_price, apart_length = first.price, first.length
    least = math.inf
    centre = s.ring[0]
    size = 1
    for rank in range(-1, min(s.near.shape[1], _TRIED * s.most)):
        if rank >= 0:
            customer = s.near[centre, rank]
            has_room = size < s.most and route.load + s.demands[customer] <= s.capacity
            if not (has_room and _insert(s, own, route, customer, size)):
                continue
            size += 1
            s.tried[0] = customer
            _price(s, single, s.tried, 1)
            apart_price += single.price
            apart_length += single.length
        mean = (route.price - apart_price) / size
        if size <= s.fewest or least == math.inf or mean < least:
            least = math.inf if route.faults else mean
            own.size, own.price, own.length = size, route.price, route.length
            own.apart_price, own.apart_length = apart_price, apart_length
            for index in range(size):
                s.best[index] = s.ring[index]


@inlined
def _insert(s: Sampler, own: np.record, route: np.record, customer: int, size: int) -> bool:
    """Put the customer into the ring at its best position, unless each adds to a broken rule."""
    tried = copy_of(route)
    faults, price = route.faults, math.inf
    chosen = -1
    for position in range(size + 1):
        for index in range(size):
            s.tried[index + (index >= position)] = s.ring[index]
        s.tried[position] = customer
        _price(s, tried, s.tried, size + 1)
        own.faults = tried.faults or own.faults
        if _is_better(tried, faults, price):
            faults, price, chosen = tried.faults, tried.price, position
    if chosen >= 0:
        for index in range(size, chosen, -1):
            s.ring[index] = s.ring[index - 1]
        s.ring[chosen] = customer
        _price(s, route, s.ring, size + 1)
    return chosen >= 0


@subroutine
def _price_best_way(s: Sampler, route: np.record, size: int) -> None:
    """Price the `best` places from the record's depot: as they are, or from the nearest on."""
    _price(s, route, s.best, size)
    first = 0
    for index in range(size):
        if _way(s, route.depot, s.best[index]) < _way(s, route.depot, s.best[first]):
            first = index
    tried = copy_of(route)
    for step in (1, -1):
        for index in range(size):
            s.tried[index] = s.best[(first + step * index) % size]
        _price(s, tried, s.tried, size)
        if _is_better(tried, route.faults, route.price):
            route.price, route.faults, route.length = tried.price, tried.faults, tried.length
