"""A plug-in that takes the features that release 1.1.0 added."""

import lrp


def search(instance, parameters, context):
    (van,) = instance.vehicle_types
    assert (van.speed, van.max_distance, van.depot, van.return_to_depot) == (2, 100, 0, False)
    return lrp.Solution([lrp.Route(0, 0, [c]) for c in range(len(instance.customers))])
