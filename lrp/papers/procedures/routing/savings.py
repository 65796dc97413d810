"""The savings method of Clarke and Wright for one depot and a mixed fleet."""

from collections.abc import Sequence

import numpy as np

from lrp.papers.procedures.construction.clusters import largest_first
from lrp.toolkit.network import Network, Tour, customers_of

_PARTNERS = 100  # the best savings of each customer that are tried


def savings_routes(network: Network) -> list[Tour]:
    """Fill the largest vehicles first. Customers for whom none is left are in no route."""
    waiting, tours = customers_of(network).tolist(), list[Tour]()
    demands = network.places["demand"]
    for vehicle in largest_first(network):
        kind = network.fleet[vehicle]
        fitting = [stop for stop in waiting if demands[stop] <= kind.capacity]
        routes = _merged(network, fitting, kind.capacity, kind.max_duration) if fitting else []
        routes.sort(key=lambda stops: -demands[stops].sum())
        room = min(kind["count"], network.depots["max_routes"][0] - len(tours))
        tours += [Tour(0, vehicle, tuple(stops)) for stops in routes[:room]]
        waiting = sorted(set(waiting).difference(*routes[:room]))
    return tours


def _merged(
    network: Network, stops: Sequence[int], capacity: float, duration: float
) -> list[list[int]]:
    distance, size = network.distance, len(stops)
    home, out = distance[stops, 0], distance[0, stops]
    savings = home[:, None] + out - distance[np.ix_(stops, stops)]
    np.fill_diagonal(savings, -np.inf)
    heads = np.argsort(-savings, kind="stable")[:, :_PARTNERS].ravel()
    tails = np.repeat(np.arange(size), min(size, _PARTNERS))
    order = np.argsort(-savings[tails, heads], kind="stable")

    route_of, routes = list(range(size)), {index: [index] for index in range(size)}
    loads = network.places["demand"][stops].tolist()
    times = (home + out + network.places["service"][stops]).tolist()
    for tail, head in zip(tails[order].tolist(), heads[order].tolist()):
        a, b = route_of[tail], route_of[head]
        if a == b or loads[a] + loads[b] > capacity:
            continue
        one, two = routes[a], routes[b]
        if network.symmetric:
            one, two = one[::-1] if one[0] == tail else one, two[::-1] if two[-1] == head else two
        joint_time = times[a] + times[b] - savings[tail, head]
        if one[-1] == tail and two[0] == head and joint_time <= duration:
            routes[a], loads[a], times[a] = one + two, loads[a] + loads[b], joint_time
            for index in routes.pop(b):
                route_of[index] = a
    return [[stops[index] for index in route] for route in routes.values()]
