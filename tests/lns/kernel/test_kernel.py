"""The kernel of lns keeps running totals; the verifier must agree with them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import KINDS, lns_job, lns_search, random_instance
from wild import wild_instance

import lrp
from lrp.lns.plans.cutting import joined, part_of
from lrp.lns.plans.priced import NO_ROUTES, priced, residual_beside
from lrp.toolkit.network import Tour, solution_of, tours_of

SEEDS = st.integers(0, 10**6)
SHARED = {"missing visit", "depot capacity", "route limit", "fleet size"}  # not one route's fault
BUSY = {"tail_rate": 0.3, "depot_rate": 0.3, "vehicle_rate": 0.3, "new_route_rate": 0.3}


def current_tours(s):
    tours = []
    for number in s.slots[: s.counters[0].active]:
        home, stops = len(s.places) + number, []
        node = home
        while (following := s.nodes[node].next) != home:
            assert s.nodes[following].prev == node and s.nodes[following].route == number
            stops.append(node := int(following))
        tours.append(Tour(s.routes[number].depot, s.routes[number].vehicle, tuple(stops)))
    return tours


def verdict_of(instance, search, tours):
    return lrp.verify(instance, solution_of(search.network, tours))


def instance_of(kind, seed, customers):
    return (
        wild_instance(seed, 1 + customers)
        if kind == "wild"
        else random_instance(kind, seed, customers)
    )


def route_cost(search, tour):
    """As the kernel counts it: a missing road is as long as the way round it."""
    vehicle, places = search.network.fleet[tour.vehicle], [tour.depot, *tour.stops]
    places += [tour.depot] * vehicle.returns
    roads = search.network.distance[places[:-1], places[1:]] % search.problem.roads.marker
    return vehicle.fixed_cost + vehicle.rate * roads.sum()


def breaks_a_limit(instance, search, tour):
    return bool({v.kind for v in verdict_of(instance, search, [tour]).violations} - SHARED)


@pytest.mark.parametrize("kind", [*KINDS, "wild"])
@settings(max_examples=120)
@given(
    seed=SEEDS,
    customers=st.integers(1, 25),
    heat=st.sampled_from([0.01, 1.0, 100.0]),
    chunks=st.sampled_from([5, 99]),
    choosing=st.booleans(),
)
def test_totals_survive_moves_and_undoing(kind, seed, customers, heat, chunks, choosing):
    instance = instance_of(kind, seed, customers)
    search, asked = lns_search(instance, seed, **BUSY), iter(range(100))
    rents = search.network.depots["opening_cost"] * choosing
    job = lns_job(search, iterations=600, hot=10 * heat, cold=heat, rents=rents, soft=seed % 2 == 0)
    found = search.annealer.run(job, lambda: next(asked) >= chunks)
    counters, tours = search.annealer.state.counters[0], current_tours(search.annealer.state)
    cost = rents[list({t.depot for t in tours})].sum() + sum(route_cost(search, t) for t in tours)
    assert counters.cost == pytest.approx(cost, abs=1e-6)
    assert counters.infeasible == sum(breaks_a_limit(instance, search, tour) for tour in tours)
    kinds = [violation.kind for violation in verdict_of(instance, search, tours).violations]
    assert kinds.count("depot capacity") == counters.overfull
    assert not set(kinds) & (SHARED - {"depot capacity"})

    outcome = priced(search.network, found.plan, found.penalties)
    best = verdict_of(instance, search, tours_of(found.plan))
    assert best.feasible == outcome.feasible
    assert not best.feasible or best.cost == pytest.approx(outcome.cost / search.network.scale)
    for entry in found.entries[:20]:
        stops = tuple(found.stops[entry.start :][: entry["size"]].tolist())
        tour = Tour(entry.depot, entry.vehicle, stops)
        assert not breaks_a_limit(instance, search, tour)
        assert entry.cost == pytest.approx(route_cost(search, tour), abs=1e-6)


@pytest.mark.parametrize("kind", KINDS)
@given(seed=SEEDS)
def test_a_region_keeps_its_customers_and_the_limits_that_it_shares(kind, seed):
    instance = random_instance(kind, seed, 25)
    search = lns_search(instance, seed, **BUSY)
    whole = search.annealer.run(lns_job(search, iterations=500), lambda: False)
    mask = np.arange(len(whole.plan.routes)) % 2 == 0
    part, rest = part_of(whole.plan, mask), part_of(whole.plan, ~mask)
    room = residual_beside(search.network, rest.routes)
    before = priced(search.network, whole.plan, whole.penalties)
    region = {"plan": part, "customers": np.sort(part.stops), "depots": before.depots}
    order = lns_job(search, **region, residual=room, iterations=300)
    found = search.annealer.run(order, lambda: False)
    assert sorted(found.plan.stops) == sorted(part.stops)
    after = priced(search.network, joined(rest, found.plan), found.penalties)
    assert after.feasible == verdict_of(instance, search, tours_of(after.plan)).feasible
    assert not before.feasible or (after.feasible and after.cost <= before.cost + 1e-9)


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
    first = run(lns_job(search, plan=NO_ROUTES, depots={0, 1}, iterations=200), lambda: False)
    second = run(lns_job(search, plan=first.plan, depots={1, 2}, new_depots={2}), lambda: False)
    assert 2 in set(second.plan.routes["depot"]) <= {1, 2}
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
