"""A method for any variant: take the routes of lns, and turn each round if that is cheaper."""

from dataclasses import replace

import lrp


def search(instance, parameters, context):
    seconds = context.time_limit and 0.9 * context.time_limit
    found = lrp.solve(instance, "lns", context.seed, seconds, iterations=context.iterations)
    routes, least = list(found.routes), context.cost(found)
    for number, route in enumerate(found.routes):
        turned = [
            *routes[:number],
            replace(route, customers=route.customers[::-1]),
            *routes[number + 1 :],
        ]
        if (cost := context.cost(lrp.Solution(turned))) < least:
            routes, least = turned, cost
    return lrp.Solution(routes) if least < float("inf") else None
