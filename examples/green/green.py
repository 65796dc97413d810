"""A variant in which fuel depends on the load carried, so that heavy orders should come first."""

import math


def evaluate(instance, verdict, columns, parameters):
    """The cost of a solution that keeps the usual rules, and the further rules that it breaks."""
    cost, violations, first = verdict.cost, [], len(instance.depots)
    for trip in verdict.trips:
        route, vehicle = trip.route, instance.vehicle_types[trip.route.vehicle_type]
        fuel = vehicle.cost_per_distance * columns["vehicles"]["fuel_share"][route.vehicle_type]
        full = vehicle.capacity if 0 < vehicle.capacity < math.inf else max(trip.load, 1e-9)
        for stops in route.trips:
            load, here = sum(instance.customers[stop].demand for stop in stops), route.depot
            for stop in stops:
                if load / full > columns["customers"]["heaviest_arrival"][stop] + 1e-9:
                    name = instance.label("customers", stop)
                    violations.append(f"a vehicle reaches customer {name} {load / full:.0%} full")
                extra = (parameters.full_load_factor - 1) * load / full
                cost += fuel * extra * float(instance.travel(here, first + stop))
                load, here = load - instance.customers[stop].demand, first + stop
    return cost, violations
