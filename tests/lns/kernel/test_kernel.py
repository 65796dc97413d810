"""The kernel of lns keeps running totals; the verifier must agree with them."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import KINDS, lns_order, lns_search, random_instance

import lrp
from lrp.lns.outcomes import NO_ROUTES, joined, outcome_of, part_of, room_beside
from lrp.toolkit.network import Tour, solution_of, tours_of

SEEDS = st.integers(0, 10**6)
BUSY = {"tail_rate": 0.3, "depot_rate": 0.3, "vehicle_rate": 0.3, "new_route_rate": 0.3}


def current_tours(s):
    tours = []
    for number in s.slots[: s.tally[0].active]:
        home, stops = len(s.places) + number, []
        node = home
        while (following := s.nodes[node].next) != home:
            assert s.nodes[following].prev == node and s.nodes[following].route == number
            stops.append(node := int(following))
        tours.append(Tour(s.routes[number].depot, s.routes[number].vehicle, tuple(stops)))
    return tours


def verdict_of(instance, search, tours):
    return lrp.verify(instance, solution_of(search.network, tours))


@pytest.mark.parametrize("kind", KINDS)
@given(
    seed=SEEDS,
    customers=st.integers(1, 25),
    heat=st.sampled_from([0.01, 1.0, 100.0]),
    chunks=st.sampled_from([5, 99]),
)
def test_totals_survive_moves_and_undoing(kind, seed, customers, heat, chunks):
    instance = random_instance(kind, seed, customers)
    search, asked = lns_search(instance, seed, **BUSY), iter(range(100))
    order = lns_order(search, iterations=600, hot=10 * heat, cold=heat)
    found = search.annealer.run(order, lambda: next(asked) >= chunks)
    tally = search.annealer.state.tally[0]
    verdict = verdict_of(instance, search, tours := current_tours(search.annealer.state))
    assert tally.cost == pytest.approx(verdict.vehicle_cost + verdict.travel_cost)
    kinds = [violation.kind for violation in verdict.violations]
    assert set(kinds) <= {"vehicle capacity", "duration limit", "depot capacity"}
    alone = [verdict_of(instance, search, [tour]).violations for tour in tours]
    broken = sum(any(v.kind in ("vehicle capacity", "duration limit") for v in x) for x in alone)
    assert (broken, kinds.count("depot capacity")) == (tally.broken, tally.overfull)

    outcome = outcome_of(search.network, found.plan, found.penalties)
    best = verdict_of(instance, search, tours_of(found.plan))
    assert best.feasible == outcome.feasible
    assert not best.feasible or best.cost == pytest.approx(outcome.cost)
    for entry in found.entries[:20]:
        stops = tuple(found.stops[entry.start :][: entry["size"]].tolist())
        pooled = verdict_of(instance, search, [Tour(entry.depot, entry.vehicle, stops)])
        assert {each.kind for each in pooled.violations} <= {"missing visit", "depot capacity"}
        assert entry.cost == pytest.approx(pooled.vehicle_cost + pooled.travel_cost)


@pytest.mark.parametrize("kind", KINDS)
@given(seed=SEEDS)
def test_a_region_keeps_its_customers_and_the_limits_that_it_shares(kind, seed):
    instance = random_instance(kind, seed, 25)
    search = lns_search(instance, seed, **BUSY)
    whole = search.annealer.run(lns_order(search, iterations=500), lambda: False)
    mask = np.arange(len(whole.plan.legs)) % 2 == 0
    part, rest = part_of(whole.plan, mask), part_of(whole.plan, ~mask)
    room = room_beside(search.network, rest.legs)
    before = outcome_of(search.network, whole.plan, whole.penalties)
    region = {"plan": part, "customers": np.sort(part.stops), "depots": before.depots}
    order = lns_order(search, **region, room=room, iterations=300)
    found = search.annealer.run(order, lambda: False)
    assert sorted(found.plan.stops) == sorted(part.stops)
    after = outcome_of(search.network, joined(rest, found.plan), found.penalties)
    assert after.feasible == verdict_of(instance, search, tours_of(after.plan)).feasible
    assert not before.feasible or (after.feasible and after.cost <= before.cost + 1e-9)


@pytest.mark.parametrize("kind", ["clrp", "everything"])
@given(seed=SEEDS, heat=st.sampled_from([0.01, 100.0]), chunks=st.sampled_from([5, 99]))
def test_totals_count_rents_and_missing_roads(kind, seed, heat, chunks):
    base = random_instance(kind, seed, 15)
    absent = np.random.default_rng(seed).random((18, 18)) < 0.2
    instance = replace(base, matrix=np.where(absent, np.inf, base.distance_matrix()))
    search, asked = lns_search(instance, seed, **BUSY), iter(range(100))
    rents = search.network.depots["opening_cost"]
    order = lns_order(search, iterations=600, hot=10 * heat, cold=heat, rents=rents)
    search.annealer.run(order, lambda: next(asked) >= chunks)
    tally, tours = search.annealer.state.tally[0], current_tours(search.annealer.state)
    cost, broken = rents[list({tour.depot for tour in tours})].sum(), 0
    for tour in tours:
        vehicle = search.network.fleet[tour.vehicle]
        roads = search.network.distance[[tour.depot, *tour.stops], [*tour.stops, tour.depot]]
        cost += vehicle.fixed_cost + vehicle.rate * (roads % search.roads.missing).sum()
        kinds = {each.kind for each in verdict_of(instance, search, [tour]).violations}
        broken += bool(kinds - {"missing visit", "depot capacity"})
    assert tally.cost == pytest.approx(cost) and tally.broken == broken


@given(seed=SEEDS)
def test_a_missing_customer_goes_where_it_is_cheapest(seed):
    instance = random_instance("clrp", seed, 6)
    search = lns_search(instance, seed, blink_rate=0)
    tours = [Tour(index % 3, 0, (3 + index,)) for index in range(5)]
    options = [[*tours, Tour(depot, 0, (8,))] for depot in range(3)]
    options += [
        [t._replace(stops=(*t.stops, 8)) if t is host else t for t in tours] for host in tours
    ]
    costs = [verdict_of(instance, search, option).cost for option in options]
    outcome = search.complete(tours, frozenset(range(3)))
    assert outcome.cost == pytest.approx(min(costs)) or min(costs) == np.inf


@given(seed=SEEDS)
def test_routes_follow_a_change_of_depots(seed):
    search = lns_search(random_instance("clrp", seed, 20), seed)
    run = search.annealer.run
    first = run(lns_order(search, plan=NO_ROUTES, depots={0, 1}, iterations=200), lambda: False)
    second = run(lns_order(search, plan=first.plan, depots={1, 2}, new={2}), lambda: False)
    assert 2 in set(second.plan.legs["depot"]) <= {1, 2}
    assert sorted(second.plan.stops) == list(range(3, 23))


def test_a_long_route_is_searched_through_its_neighbours():
    angles = np.random.default_rng(1).permutation(
        np.linspace(0, 2 * np.pi, 100, endpoint=False)[1:]
    )
    ring = [lrp.Customer(100 * np.cos(a), 100 * np.sin(a)) for a in angles]
    instance = lrp.Instance([lrp.Depot(100, 0)], ring, [lrp.VehicleType()])
    assert lrp.solve(instance, iterations=20_000).cost == pytest.approx(
        100 * 200 * np.sin(np.pi / 100)
    )
