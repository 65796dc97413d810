"""Long routes are searched near each customer, and summarised only as far as they are read."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from interpreted import without_compiling
from support import lns_arrays, lns_job, lns_search, lns_solution

import lrp
from lrp.lns.kernel.state import PARTLY
from lrp.lns.resources.segments import Segment

BUSY = {"tail_rate": 0.3, "depot_rate": 0.1, "vehicle_rate": 0.1}


def with_long_routes(seed, kind):
    """170 customers for two or three routes. Half of them have windows, unless it is `plain`."""
    rng = np.random.default_rng(seed)
    customers = []
    for _ in range(170):
        fields = {}
        if kind != "plain" and rng.random() < 0.5:
            opens = rng.uniform(50, 1200)
            fields = {"window_start": opens, "window_end": opens + 800}
        if kind == "optional" and rng.random() < 0.5:
            fields["skip_cost"] = rng.uniform(0, 15)
        customers.append(lrp.Customer(*rng.uniform(0, 50, 2), 1, 3, **fields))
    fleet = [lrp.VehicleType(80, 100)]
    if kind == "mixed":
        fleet.append(lrp.VehicleType(100, 120, speed=0.8, cost_per_hour=0.2))
    return lrp.Instance([lrp.Depot(*rng.uniform(0, 50, 2)) for _ in range(2)], customers, fleet)


def annealed(seed, kind, heat, iterations):
    instance = with_long_routes(seed, kind)
    search = lns_search(instance, seed, **BUSY)
    job = lns_job(search, iterations=iterations, hot=10 * heat, cold=heat)
    return instance, search, search.annealer.run(job, lambda: False).plan


@pytest.mark.parametrize("kind", ["plain", "windows", "optional", "mixed"])
@given(seed=st.integers(0, 10**6), heat=st.sampled_from([0.05, 5.0]))
def test_the_verifier_agrees_with_the_totals(kind, seed, heat):
    instance, search, plan = annealed(seed, kind, heat, 1500)
    verdict = lrp.verify(instance, lns_solution(search, plan))
    assert verdict.feasible == (not plan.routes["penalty"].any())
    assert not verdict.feasible or verdict.cost == pytest.approx(plan.routes["cost"].sum())


@given(seed=st.integers(0, 10**6))
def test_known_heads_and_tails_have_the_service_and_driving_of_their_stops(seed):
    instance = with_long_routes(seed, "plain")
    open_all_day = [lrp.Customer(c.x, c.y, 1, 3, window_end=9999) for c in instance.customers]
    instance = lrp.Instance(instance.depots, open_all_day, [lrp.VehicleType(85, count=2)])
    search = lns_search(instance, seed, **BUSY)
    search.annealer.run(lns_job(search, iterations=400), lambda: False)
    s = search.annealer.state
    matrix = instance.distance_matrix()
    long_routes = [r for r in s.slots[: s.counters[0].active] if s.marks[r].summarised == PARTLY]
    assert long_routes
    for number in long_routes:
        for onward, side, summaries in (("next", "head", s.heads), ("prev", "tail", s.tails)):
            at = len(s.places) + number
            time = 0.0
            for _ in range(s.routes[number].size):
                last, at = at, s.nodes[at][onward]
                time += matrix[s.nodes[last].place, at] + 3
                if s.known[at][side]:
                    assert Segment(*summaries[at].times).duration == pytest.approx(time)


def stops_after_few_iterations(kind):
    return annealed(1, kind, 1.0, 30)[2].stops.tolist()


@pytest.mark.slow
def test_plain_python_takes_the_same_steps():
    cases = [("plain",), ("mixed",)]
    compiled = [stops_after_few_iterations(*case) for case in cases]
    assert without_compiling(stops_after_few_iterations, cases) == compiled


def test_two_full_routes_trade_the_long_stretches_that_they_drive_for_each_other():
    """Two lanes leave a depot side by side. Each route drives the middle of the other's lane."""
    customers = [lrp.Customer(10 * step, lane, 1) for lane in (-15, 15) for step in range(1, 61)]
    vehicle = lrp.VehicleType(60, return_to_depot=True)
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [vehicle])
    south, north = list(range(60)), list(range(60, 120))
    crossed = [
        lrp.Route(0, 0, south[:10] + north[10:40] + south[40:]),
        lrp.Route(0, 0, north[:10] + south[10:40] + north[40:]),
    ]
    straight = [lrp.Route(0, 0, south), lrp.Route(0, 0, north)]
    search = lns_search(instance, 1, mean_removed=1, longest_string=1, tail_rate=0.5)
    start = {
        "plan": lns_arrays(search, crossed),
        "penalties": search.annealer.penalties.prohibitive,
    }
    job = lns_job(search, **start, iterations=3000, hot=1e-3, cold=1e-3)
    found = search.annealer.run(job, lambda: False)
    assert (
        found.plan.routes["cost"].sum() <= lrp.verify(instance, lrp.Solution(straight)).cost + 1e-6
    )


def test_a_long_route_whose_order_its_windows_fix_is_found():
    rng = np.random.default_rng(1)
    points = rng.uniform(0, 100, (151, 2))
    arrivals = np.cumsum(np.hypot(*np.diff(points, axis=0).T))
    customers = [
        lrp.Customer(x, y, window_start=max(0, time - 40), window_end=time + 40)
        for (x, y), time in zip(points[1:], arrivals)
    ]
    instance = lrp.Instance([lrp.Depot(*points[0])], customers, [lrp.VehicleType(count=1)])
    assert lrp.solve(instance, iterations=20_000).feasible
