import numpy as np
from support import lns_search

import lrp
from lrp.lns.depots.least_size import ANY_SIZE, LeastSize


def first(count):
    return frozenset(range(count))


def met(needs, count):
    return needs.met_by(np.arange(20)[None] < count)[0]


def test_failures_raise_the_room_needed_and_a_plan_lowers_it_again():
    needs = LeastSize(np.full(20, 100.0), np.full(50, 10.0))
    assert not needs.learn(first(5), False) and needs.least == ANY_SIZE
    assert needs.learn(frozenset(range(1, 6)), False)
    assert not met(needs, 5) and met(needs, 6)
    needs.learn(frozenset(range(2, 7)), True)
    assert met(needs, 5)
    assert not any(needs.learn(first(5), False) for _ in range(5))


def test_failures_with_room_to_spare_call_for_ever_more_depots():
    needs, tried = LeastSize(np.full(20, 1000.0), np.full(50, 10.0)), [1]
    while tried[-1] < 20:
        needs.learn(first(tried[-1]), False)
        tried.append(max(1, needs.least.depots))
    assert tried == [1, 1, 2, 4, 8, 16, 20]


def transport_costs(**vehicle):
    """From a depot 10 away and from one 40 away, to a town of 100 stops of ten minutes each."""
    rng = np.random.default_rng(1)
    customers = [lrp.Customer(*rng.normal(0, 0.1, 2), 1, 10) for _ in range(100)]
    depots = [lrp.Depot(10, 0, opening_cost=1), lrp.Depot(40, 0, opening_cost=1)]
    instance = lrp.Instance(depots, customers, [lrp.VehicleType(1000, 100, **vehicle)])
    estimator = lns_search(instance, 1).estimator
    return [estimator.transport_of(frozenset([depot]))[0] for depot in range(2)]


def test_the_estimate_knows_that_shifts_fill_the_routes():
    # A shift of 120 leaves time for 10 stops from the near depot, and for 4 from the far one.
    near, far = transport_costs(max_duration=120)
    assert abs((far - near) / (25 * (100 + 80) - 10 * (100 + 20)) - 1) < 0.05
    near, far = transport_costs()
    assert abs(far - near - 60) < 1
