"""The kernel of lns keeps running totals; the verifier must agree with them."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import KINDS, random_instance

import lrp
from lrp.lns.annealer import Annealer
from lrp.lns.kernel.settings import Settings
from lrp.lns.recombination import recombine
from lrp.lns.roads import network_and_roads
from lrp.solving.registry import find
from lrp.toolkit.network import Tour, plan_of, solution_of, tours_of

SEEDS = st.integers(0, 10**6)
BUSY = {"tail_rate": 0.3, "depot_rate": 0.3, "vehicle_rate": 0.3, "new_route_rate": 0.3}


def annealer_for(instance, seed, **values):
    p = find("lns").parameters("clrp", values)
    settings = Settings(*(getattr(p, name) for name in Settings._fields))
    return Annealer(
        *network_and_roads(instance), settings, np.random.default_rng(seed), lambda _: None
    )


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


@pytest.mark.parametrize("kind", KINDS)
@given(seed=SEEDS, customers=st.integers(1, 25), heat=st.sampled_from([0.01, 1.0, 100.0]))
def test_totals_survive_moves_and_undoing(kind, seed, customers, heat):
    instance = random_instance(kind, seed, customers)
    annealer = annealer_for(instance, seed, **BUSY)
    assert annealer.begin(plan_of([]), frozenset(range(len(instance.depots))))
    outcome = annealer.run([(heat, 300)])
    tally = annealer.state.tally[0]
    verdict = lrp.verify(instance, solution_of(annealer.network, current_tours(annealer.state)))
    kinds = [violation.kind for violation in verdict.violations]
    assert tally.cost == pytest.approx(verdict.vehicle_cost + verdict.travel_cost)
    counts = [kinds.count(k) for k in ("vehicle capacity", "duration limit", "depot capacity")]
    assert counts == [tally.overloaded, tally.overtime, tally.overfull] and sum(counts) == len(
        kinds
    )
    best = lrp.verify(instance, solution_of(annealer.network, tours_of(outcome.plan)))
    assert best.feasible == outcome.feasible
    assert not best.feasible or best.cost == pytest.approx(outcome.cost)


@given(seed=SEEDS)
def test_a_missing_customer_goes_where_it_is_cheapest(seed):
    instance = random_instance("clrp", seed, 6)
    annealer = annealer_for(instance, seed, blink_rate=0)
    tours = [
        Tour(0, 0, (3,)),
        Tour(1, 0, (4,)),
        Tour(2, 0, (5,)),
        Tour(0, 0, (6,)),
        Tour(1, 0, (7,)),
    ]
    options = [[*tours, Tour(depot, 0, (8,))] for depot in range(3)]
    options += [
        [t._replace(stops=(*t.stops, 8)) if t is host else t for t in tours] for host in tours
    ]
    annealer.begin(plan_of(tours), frozenset(range(3)))
    costs = [lrp.verify(instance, solution_of(annealer.network, option)).cost for option in options]
    assert annealer.run([]).cost == pytest.approx(min(costs))


@given(seed=SEEDS)
def test_routes_follow_a_change_of_depots(seed):
    annealer = annealer_for(random_instance("clrp", seed, 20), seed)
    annealer.begin(plan_of([]), frozenset({0, 1}))
    annealer.begin(annealer.run([(0.1, 200)]), frozenset({1, 2}))
    tours = current_tours(annealer.state)
    assert 2 in {tour.depot for tour in tours} <= {1, 2}
    assert sorted(stop for tour in tours for stop in tour.stops) == list(range(3, 23))


def test_a_long_route_is_searched_through_its_neighbours():
    angles = np.random.default_rng(1).permutation(
        np.linspace(0, 2 * np.pi, 100, endpoint=False)[1:]
    )
    ring = [lrp.Customer(100 * np.cos(a), 100 * np.sin(a)) for a in angles]
    instance = lrp.Instance([lrp.Depot(100, 0)], ring, [lrp.VehicleType()])
    assert lrp.solve(instance, iterations=20_000).cost == pytest.approx(
        100 * 200 * np.sin(np.pi / 100)
    )


def test_set_partitioning_joins_the_good_halves_of_two_solutions():
    points = [(side * x, y) for side in (1, -1) for x, y in itertools.product((10, 11), (5, -5))]
    instance = lrp.Instance(
        [lrp.Depot(0, 0)], [lrp.Customer(*p, 1) for p in points], [lrp.VehicleType(2)]
    )
    annealer = annealer_for(instance, 1)
    good, bad = [(1, 3), (2, 4)], [(1, 2), (3, 4)]

    def plan(east, west):
        return plan_of(Tour(0, 0, stops) for stops in [*east, *((a + 4, b + 4) for a, b in west)])

    for halves in ((good, bad), (bad, good)):
        annealer.begin(plan(*halves), frozenset({0}))
        annealer.enshrine(annealer.run([]))
    found = recombine(annealer.network, annealer.pool, annealer.best, 0, 10.0)
    assert sorted(tours_of(found)) == tours_of(plan(good, good))
