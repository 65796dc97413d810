"""A method of your own: from the nearest depot, always drive to the nearest customer that fits."""

from dataclasses import dataclass

import lrp


@dataclass(frozen=True)
class Parameters:
    noise: float = 0.1  # how much chance may stretch a distance
    restarts: int = 20


def search(instance, parameters, context):
    best, least = None, float("inf")
    for _ in range(parameters.restarts):
        solution = build(instance, parameters.noise, context.rng)
        if (cost := lrp.verify(instance, solution).cost) < least:
            best, least = solution, cost
            context.report(best)
        if context.expired():
            break
    return best


def build(instance, noise, rng):
    distance, first = instance.distance_matrix(), len(instance.depots)
    demands = [customer.demand for customer in instance.customers]
    stock = [depot.capacity for depot in instance.depots]
    waiting, routes = set(range(len(demands))), []
    while pairs := [(d, c) for c in waiting for d in range(first) if demands[c] <= stock[d]]:
        depot, _ = min(pairs, key=lambda pair: distance[pair[0], first + pair[1]])
        here, stops, room = depot, [], min(stock[depot], instance.vehicle_types[0].capacity)
        while fitting := sorted(c for c in waiting if demands[c] <= room):
            stop = min(
                fitting, key=lambda c: distance[here, first + c] * (1 + noise * rng.random())
            )
            waiting.remove(stop)
            stops.append(stop)
            here, room = first + stop, room - demands[stop]
            stock[depot] -= demands[stop]
        routes.append(lrp.Route(depot, 0, stops))
    return lrp.Solution(routes)
