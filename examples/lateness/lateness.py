"""A variant with soft deadlines: coming late costs money, and coming very late is not allowed."""


def price(route, data, parameters):
    """The usual cost with the price of lateness, and the lateness beyond the cap."""
    customers = data.customers
    here, now, cost, beyond_cap = route.depot, 0.0, route.usual_cost, 0.0
    for stop in route.stops:
        now += data.time[here, stop] / data.vehicles.speed[route.vehicle]
        if stop == route.depot:
            now += data.vehicles.reload_time[route.vehicle]
        else:
            late = max(0.0, now - customers.promised[stop])
            cost += parameters.late_cost * late
            beyond_cap += max(0.0, late - parameters.most_late)
            now += customers.service_time[stop]
        here = stop
    return cost, beyond_cap
