"""Fits the routes of a plan that is being loaded to another set of depots.

`prices` is what it costs each depot to ship a unit of load, with the worth of its room.
"""

import math

import numpy as np

from lrp.lns.kernel.costs import depot_load_penalty
from lrp.lns.kernel.moves.depots import cheapest_cut, move_route
from lrp.lns.kernel.skipping import dissolve
from lrp.lns.kernel.state import State
from lrp.toolkit.compiling.jit import inlined, subroutine


@subroutine
def attract_routes(s: State, depot: int, prices: np.ndarray) -> None:
    """Give a new depot the routes that gain most by it, and one at least."""
    site = s.depots[depot]
    while site.routes < site.max_routes:
        most, chosen = -math.inf, -1
        for number in range(s.counters[0].active):
            route = s.routes[number]
            if route.depot != depot and site.load + route.load / 2 <= site.capacity:
                elsewhere = _cost_elsewhere(s, number, depot, prices)
                gain = elsewhere - _cost_at(s, number, depot, prices)
                if gain > most:
                    most, chosen = gain, number
        if chosen < 0 or (most <= 0 and site.routes):
            return
        move_route(s, chosen, depot)


@subroutine
def evacuate(s: State, number: int, prices: np.ndarray) -> None:
    """Move a route off a closed depot, or break it up if no other may have a further route."""
    route = s.routes[number]
    least, chosen = math.inf, -1
    for depot in range(len(s.depots)):
        site = s.depots[depot]
        if site.allowed and site.routes < site.max_routes:
            cost = _cost_at(s, number, depot, prices) + depot_load_penalty(s, depot, route.load / 2)
            if cost < least:
                least, chosen = cost, depot
    if chosen >= 0:
        move_route(s, number, chosen)
    else:
        dissolve(s, number)


@inlined
def _cost_at(s: State, number: int, depot: int, prices: np.ndarray) -> float:
    """What the route's distance and the room for its load would cost at this depot."""
    route = s.routes[number]
    length, _ = cheapest_cut(s, number, depot)
    return s.fleet[route.vehicle].rate * length + prices[depot] * route.load


@inlined
def _cost_elsewhere(s: State, number: int, rival: int, prices: np.ndarray) -> float:
    """What the route costs at its depot or, if that closes, at the best one but `rival`."""
    own = s.routes[number].depot
    if s.depots[own].allowed:
        return _cost_at(s, number, own, prices)
    least = math.inf
    for depot in range(len(s.depots)):
        if s.depots[depot].allowed and depot != rival:
            least = min(least, _cost_at(s, number, depot, prices))
    return least
