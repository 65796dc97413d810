"""The latency LRP: the cost is the sum over the customers of the distance driven to reach each."""


def price(route, data, parameters):
    here, driven, latency = route.depot, 0.0, 0.0
    for stop in route.stops:
        driven += data.distance[here, stop]
        if stop != route.depot:  # a route of several trips passes its depot
            latency += driven
        here = stop
    return latency, 0
