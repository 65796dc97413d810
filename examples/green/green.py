"""A variant in which fuel depends on the load carried, so that heavy orders should come first."""

import math


def price(route, data, parameters):
    """The usual cost with the further fuel, and by how much the vehicle arrives too full."""
    vehicles, customers = data.vehicles, data.customers
    fuel = vehicles.cost_per_distance[route.vehicle] * vehicles.fuel_share[route.vehicle]
    capacity = vehicles.capacity[route.vehicle]
    full = capacity if 0 < capacity < math.inf else max(route.load, 1e-9)
    cost, too_full, load = route.usual_cost, 0.0, 0.0
    # From the last stop backwards, each leg carries what is still to be delivered on its trip.
    for index in range(len(route.stops) - 1, -1, -1):
        stop = route.stops[index]
        if stop == route.depot:
            load = 0.0
            continue
        load += customers.demand[stop]
        before = route.stops[index - 1] if index else route.depot
        cost += fuel * (parameters.full_load_factor - 1) * load / full * data.distance[before, stop]
        too_full += max(0.0, load / full - customers.heaviest_arrival[stop])
    return cost, too_full
