"""Each construction against a slow, obvious version."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import KINDS, random_instance

import lrp
from lrp.papers.granular.state import Rules
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.construction.assignment import assign, lower_bound
from lrp.papers.procedures.construction.clusters import partitions
from lrp.papers.procedures.construction.packing import make_feasible
from lrp.papers.procedures.construction.splitting import split
from lrp.papers.procedures.improvement.perturbation import perturb
from lrp.papers.procedures.improvement.reduction import reduce_routes
from lrp.papers.procedures.improvement.swapping import swap_depots
from lrp.papers.procedures.routing import tours
from lrp.papers.procedures.routing.ants import forage, new_colony
from lrp.papers.procedures.routing.routes import separation
from lrp.papers.procedures.routing.savings import savings_routes
from lrp.papers.procedures.routing.vrph import Vrph
from lrp.toolkit.network import Tour, network_of, solution_of, tours_from

SEEDS = st.integers(0, 10**6)


def shortest(distance):
    return min(
        tours.length_of(distance, [0, *rest])
        for rest in itertools.permutations(range(1, len(distance)))
    )


@given(seed=SEEDS, size=st.integers(1, 9))
def test_the_built_in_tour_is_a_local_minimum_with_a_true_length(seed, size):
    distance, ring = np.random.default_rng(seed).random((size, size)), np.arange(size)
    length = tours.improve(distance, ring)
    ring = ring.tolist()
    assert ring[0] == 0 and sorted(ring) == list(range(size))
    assert length == pytest.approx(tours.length_of(distance, ring))
    for a, b in itertools.combinations(range(1, size + 1), 2):
        assert tours.length_of(distance, ring[:a] + ring[a:b][::-1] + ring[b:]) > length - 1e-9


@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
@pytest.mark.parametrize("kind", ["clrp", "everything"])
def test_lkh_is_optimal_at_any_scale(kind, scale):
    pytest.importorskip("elkai")
    distance = random_instance(kind, 1, 5).distance_matrix() * scale
    ring = tours.short_tour(distance, range(7), "lkh")
    assert tours.length_of(distance, ring) == pytest.approx(shortest(distance))


def test_without_elkai_the_built_in_tour_is_used_and_recorded(monkeypatch):
    monkeypatch.setattr(tours, "find_spec", lambda _: None)
    assert lrp.solving.registry.find("hybrid").parameters("clrp", {}).tour == "builtin"
    assert lrp.solve(random_instance("clrp", 1, 20), "hybrid").feasible


def test_ants_find_the_shortest_tour():
    distance = random_instance("everything", 2, 5).distance_matrix()
    colony = new_colony(distance, 2.0, np.ones(1, np.uint64))
    forage(colony, 10, 1.0, 0.1, 1.0, 300)
    assert tours.length_of(distance, colony.best.tolist()) == pytest.approx(shortest(distance))


@given(seed=SEEDS)
def test_clusters_are_as_full_as_the_largest_vehicles_allow(seed):
    network, tour = network_of(random_instance("lrph", seed)), list(range(3, 11))
    demands = network.places["demand"]
    for clusters in partitions(network, [tour], 0):
        assert sorted(stop for cluster in clusters for stop in cluster.stops) == tour
        assert [cluster.vehicle for cluster in clusters] == [1] + [0] * (len(clusters) - 1)
        for one, two in itertools.pairwise(clusters):
            room = min(network.fleet["capacity"][one.vehicle], network.depots["capacity"].max())
            assert 0 <= room - demands[list(one.stops)].sum() < demands[two.stops[0]]


@given(seed=SEEDS, kind=st.sampled_from(["clrp", "mdvrp", "everything"]))
def test_the_assignment_is_optimal_and_its_bound_is_below(seed, kind):
    network, rng = network_of(random_instance(kind, seed, 6)), np.random.default_rng(seed)
    costs = rng.uniform(1, 60, (3, 5))
    loads = rng.uniform(0.1, 0.4, 5) * network.places["demand"].sum()
    least, sites = math.inf, network.depots
    for choice in map(list, itertools.product(range(3), repeat=5)):
        if (np.bincount(choice, loads, 3) <= sites["capacity"]).all() and (
            np.bincount(choice, minlength=3) <= sites["max_routes"]
        ).all():
            least = min(
                least,
                costs[choice, range(5)].sum() + sites["opening_cost"][list(set(choice))].sum(),
            )
    assignment = assign(network, costs, loads, cutoff=math.inf, seconds=math.inf)
    assert assignment.cost == pytest.approx(least, rel=2e-4)
    assert lower_bound(network, costs, loads) <= least + 1e-9
    assert assign(network, costs, loads, cutoff=0.99 * least, seconds=math.inf) is None


def test_no_assignment_exists_if_the_clusters_cannot_be_packed():
    """The depots hold 20 together, but neither holds two of the three loads of 6."""
    depots = [lrp.Depot(x, 0, capacity=10) for x in (0, 9)]
    network = network_of(lrp.Instance(depots, [lrp.Customer(1, 1, 6)] * 3, [lrp.VehicleType()]))
    loads = np.full(3, 6.0)
    assert assign(network, np.ones((2, 3)), loads, cutoff=math.inf, seconds=math.inf) is None


def test_savings_joins_the_far_pairs_and_fills_the_large_vehicle_first():
    customers = [lrp.Customer(*c) for c in ((10, 0, 3), (-10, 0, 1), (11, 0, 3), (-11, 0, 1))]
    fleet = [lrp.VehicleType(2), lrp.VehicleType(6, count=1)]
    routes = savings_routes(network_of(lrp.Instance([lrp.Depot(0, 0)], customers, fleet)))
    assert [(tour.vehicle, set(tour.stops)) for tour in routes] == [(1, {1, 3}), (0, {2, 4})]


@pytest.mark.parametrize("kind", KINDS)
def test_vrph_improves_each_depot_and_moves_no_customer_between_them(kind):
    instance = random_instance(kind, 4, 40)
    network, start = network_of(instance), lrp.solve(instance, "hybrid", params={"splits": 0})
    before = tours_from(network, start)
    after = Vrph(network, np.random.default_rng(0), lambda: 1, 300, 1)(before)
    assert lrp.verify(instance, solution_of(network, after)).cost < start.cost
    assert {(t.depot, s) for t in after for s in t.stops} == {
        (t.depot, s) for t in before for s in t.stops
    }


def test_vrph_leaves_routes_alone_that_it_cannot_make_feasible():
    customers = [lrp.Customer(x, 1, 6) for x in range(3)]
    network = network_of(lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(10, count=2)]))
    overloaded = [Tour(0, 0, (3, 1)), Tour(0, 0, (2,))]
    assert Vrph(network, np.random.default_rng(0), lambda: 1, 30, 1)(overloaded) == overloaded


@given(seed=SEEDS)
def test_the_perturbation_is_the_best_of_its_moves(seed):
    network = network_of(random_instance("clrp", seed, 9))
    routes = one, two, three = [
        Tour(0, 0, (3, 4, 5)),
        Tour(1, 0, (6, 7, 8, 9)),
        Tour(0, 0, (10, 11)),
    ]
    walk = Walk(network, routes, np.random.default_rng(0), Rules())
    walk.set_penalties(2, 3)
    values = []
    for i1, i2, gap2, gap3 in itertools.product(one.stops, two.stops, range(5), range(3)):
        if gap2 - two.stops.index(i2) not in (0, 1):
            stops = (
                one.stops,
                (*two.stops[:gap2], i1, *two.stops[gap2:]),
                (*three.stops[:gap3], i2, *three.stops[gap3:]),
            )
            walk.load(
                r._replace(stops=tuple(s for s in new if s != gone))
                for r, new, gone in zip(routes, stops, (i1, i2, 0))
            )
            values.append(walk.value)
    walk.load(routes)
    perturb(walk, routes)
    assert walk.value == pytest.approx(min(values))


def test_route_reduction_dissolves_needless_short_routes():
    customers = [lrp.Customer(10, y, 1) for y in range(5)]
    network = network_of(lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(5)]))
    walk = Walk(
        network, [Tour(0, 0, (1, 2, 3)), Tour(0, 0, (4, 5))], np.random.default_rng(0), Rules()
    )
    reduce_routes(walk, lambda routes, _: routes)
    assert [len(tour.stops) for tour in walk.tours()] == [5]


def test_splitting_counts_the_edges_at_the_depot():
    """The longest edges are 0-1 and 2-3, so the chain 1-2 goes to the depot beside it."""
    customers = [lrp.Customer(x, y, 1) for x, y in ((100, 0), (100, 1), (1, 1))]
    instance = lrp.Instance([lrp.Depot(0, 0), lrp.Depot(101, 0)], customers, [lrp.VehicleType()])
    network, rng = network_of(instance), np.random.default_rng(0)
    walk = Walk(network, [Tour(0, 0, (2, 3, 4))], rng, Rules())
    split(walk, Vrph(network, rng, lambda: 1, 0), heuristic="builtin", edges=2, tried=set())
    assert {(t.depot, frozenset(t.stops)) for t in walk.best_tours()} == {
        (0, frozenset({4})),
        (1, frozenset({2, 3})),
    }


def test_swapping_moves_a_route_to_the_nearest_depot_that_may_have_one_more():
    depots = [lrp.Depot(0, 0), lrp.Depot(99, 0, max_routes=1), lrp.Depot(90, 0), lrp.Depot(50, 0)]
    customers = [lrp.Customer(100, 0, 1), lrp.Customer(99, 1, 1)]
    network = network_of(lrp.Instance(depots, customers, [lrp.VehicleType(1)]))
    walk = Walk(network, [Tour(0, 0, (4,)), Tour(1, 0, (5,))], np.random.default_rng(0), Rules())
    swap_depots(walk, lambda routes, _: routes, heuristic="builtin", repeats=1, tried=set())
    assert set(walk.best_tours()) == {Tour(2, 0, (4,)), Tour(1, 0, (5,))}


def test_packing_finds_the_one_way_to_fill_the_fleet():
    """Inserting the largest first leaves a 2 over. Only 5 + 3 + 2 and 4 + 4 + 2 fit."""
    places = ((10, 5), (11, 4), (-10, 4), (-11, 3), (12, 2), (-12, 2))
    customers = [lrp.Customer(x, 0, demand) for x, demand in places]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(10, count=2)])
    routes = make_feasible(network_of(instance), [], lambda: math.inf)
    demands = [sorted(customers[stop - 1].demand for stop in tour.stops) for tour in routes]
    assert sorted(demands) == [[2, 3, 5], [2, 4, 4]]


def test_packing_gives_a_customer_out_of_reach_to_another_depot():
    customers = [lrp.Customer(1, 0, 1), lrp.Customer(99, 0, 1)]
    fleet = [lrp.VehicleType(max_duration=10)]
    network = network_of(lrp.Instance([lrp.Depot(0, 0), lrp.Depot(100, 0)], customers, fleet))
    routes = make_feasible(network, [Tour(0, 0, (2, 3))], lambda: math.inf)
    assert set(routes) == {Tour(0, 0, (2,)), Tour(1, 0, (3,))}


def test_separation_is_the_distance_between_centres_of_gravity():
    instance = random_instance("clrp", 1)
    centres = instance.coordinates[[3, 4]].mean(0) - instance.coordinates[[5, 6, 7]].mean(0)
    assert separation(network_of(instance), [3, 4], [5, 6, 7]) == pytest.approx(centres @ centres)
