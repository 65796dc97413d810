"""The savings method of Clarke and Wright for one depot and a mixed fleet."""

from collections.abc import Sequence

import numpy as np

from lrp.papers.procedures.construction.clusters import largest_first
from lrp.papers.procedures.routing.routes import load_of
from lrp.toolkit.network import Network, Tour, customers_of

_PARTNERS = 100  # the best savings of each customer that are tried


def savings_routes(network: Network) -> list[Tour]:
    """Return routes from the first depot, filling the largest vehicles first.

    Customers for whom no vehicle is left are in no route.
    """
    waiting = customers_of(network).tolist()
    demands = network.places["demand"]
    tours: list[Tour] = []
    for vehicle in largest_first(network):
        vehicle_type = network.fleet[vehicle]
        fitting = [stop for stop in waiting if demands[stop] <= vehicle_type.capacity]
        if not fitting:
            continue
        routes = _merged(network, fitting, vehicle_type)
        routes.sort(key=lambda stops: -load_of(network, stops))
        most = min(vehicle_type["count"], network.depots["max_routes"][0] - len(tours))
        tours += [Tour(0, vehicle, tuple(stops)) for stops in routes[:most]]
        waiting = sorted(set(waiting).difference(*routes[:most]))
    return tours


def _merged(network: Network, stops: Sequence[int], vehicle_type: np.record) -> list[list[int]]:
    """Begin with a route for each stop, and join their ends in the order of the savings."""
    distance = network.distance
    size = len(stops)
    home, out = distance[stops, 0], distance[0, stops]
    savings = home[:, None] + out - distance[np.ix_(stops, stops)]
    np.fill_diagonal(savings, -np.inf)
    heads = np.argsort(-savings, kind="stable")[:, :_PARTNERS].ravel()
    tails = np.repeat(np.arange(size), min(size, _PARTNERS))
    order = np.argsort(-savings[tails, heads], kind="stable")

    capacity, max_duration = vehicle_type.capacity, vehicle_type.max_duration
    route_of = list(range(size))
    routes = {index: [index] for index in range(size)}
    loads = network.places["demand"][stops].tolist()
    times = (home + out + network.places["service"][stops]).tolist()
    for tail, head in zip(tails[order].tolist(), heads[order].tolist()):
        first, second = route_of[tail], route_of[head]
        if first == second or loads[first] + loads[second] > capacity:
            continue
        front, back = routes[first], routes[second]
        if network.symmetric and front[0] == tail:
            front = front[::-1]
        if network.symmetric and back[-1] == head:
            back = back[::-1]
        joint_time = times[first] + times[second] - savings[tail, head]
        if front[-1] == tail and back[0] == head and joint_time <= max_duration:
            routes[first] = front + back
            loads[first] += loads[second]
            times[first] = joint_time
            for index in routes.pop(second):
                route_of[index] = first
    return [[stops[index] for index in route] for route in routes.values()]
