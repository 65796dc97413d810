"""The blocks against the verifier, with every feature of the model and under a variant."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from interpreted import without_compiling
from support import ROOT, random_instance
from wild import SEEDS, wild_instance, with_breaks_and_windows, with_further_features

import lrp
from lrp import blocks
from lrp.solving.variant import verify_under
from lrp.solving.variant_file import read_variant
from lrp.toolkit.context import Context

pytestmark = pytest.mark.slow
GREEN = read_variant(ROOT / "examples/green/problem.yaml")


def working(instance, seed=1, variant=None):
    function = variant.route_function(instance) if variant else None
    context = Context(instance, seed, route_function=function)
    start = blocks.greedy(instance, context)
    return blocks.WorkingSolution(instance, start, context) if start.routes else None


def wild(seed):
    """A working solution with features by chance, and its variant; None if it has no start."""
    instance = with_further_features(wild_instance(seed, 8), seed)
    if seed % 2:
        instance = with_breaks_and_windows(instance, seed)
    variant = GREEN.on(instance, {})
    return working(instance, seed, variant), variant


def assert_the_verifier_agrees(work, variant):
    verdict = verify_under(variant, work.instance, work.solution())
    assert work.feasible == verdict.feasible
    if verdict.feasible:
        assert work.cost == work.value == pytest.approx(verdict.cost)
        assert work.skipped == list(verdict.unserved)
    if best := work.best():
        assert verify_under(variant, work.instance, best).cost == pytest.approx(work.best_cost)


def random_move(work, rng):
    def stretch():
        route = int(rng.integers(len(work.routes)))
        return route, *sorted(rng.integers(len(work.routes[route].customers) + 1, size=2).tolist())

    one, two = stretch(), stretch()
    owners = rng.integers([len(work.instance.depots), len(work.instance.vehicle_types)])
    moves = [
        blocks.Reversal(*one),
        blocks.NewRoute(*one, *owners),
        blocks.Reassignment(one[0], *owners),
    ]
    if one[0] != two[0]:
        moves.append(blocks.Exchange(*one, *two, rng.random() < 0.5))
    return moves[rng.integers(len(moves))]


def check_moves(seed):
    work, variant = wild(seed)
    rng = np.random.default_rng(seed)
    for _ in range(10 if work else 0):
        move = random_move(work, rng)
        before, price = work.value, work.price(move)
        if price < math.inf:
            work.apply(move)
            assert work.value == pytest.approx(before + price, abs=1e-9 * abs(before))
        assert_the_verifier_agrees(work, variant)


def check_rounds(work, variant):
    removals = blocks.remove_random, blocks.remove_worst, blocks.remove_related
    insertions = itertools.cycle([work.insert, work.insert_by_regret, work.insert_by_regret])
    for remove, insert in zip((*removals, blocks.remove_strings), insertions):
        work.mark()
        routes, value = work.routes, work.value
        removed = remove(work, 2)
        assert len(work.insertion_costs(removed[0])) == len(work.routes) + 1
        if insert(removed):
            assert_the_verifier_agrees(work, variant)
            inserted, feasible = work.value, work.feasible
            blocks.descend(work)
            assert work.value <= inserted + 1e-9 * abs(inserted) and work.feasible >= feasible
            assert_the_verifier_agrees(work, variant)
        work.undo()
        assert (work.routes, work.value, work.removed) == (routes, value, frozenset())
        work.adapt_penalties()
        blocks.ruin_and_recreate(work, 10)
        assert_the_verifier_agrees(work, variant)


@pytest.mark.usefixtures("one_kernel")
class TestWildInstances:
    @given(seed=SEEDS)
    def test_a_move_changes_the_value_by_its_price(self, seed):
        check_moves(seed)

    @given(seed=SEEDS)
    def test_removal_insertion_descent_and_undo(self, seed):
        work, variant = wild(seed)
        if work:
            check_rounds(work, variant)


def check_all(seed):
    """Use each kernel, on a wild instance and from a poor start on a plain one; return a cost."""
    check_moves(seed)
    if (found := wild(seed))[0]:
        check_rounds(*found)
    instance = random_instance("clrp" if seed % 2 else "lrph", seed, 10)
    context = Context(instance, seed)
    work = blocks.WorkingSolution(instance, blocks.split(instance, context, range(10)), context)
    blocks.descend(work, strict=False)
    cost = work.cost
    check_rounds(work, None)
    return cost


def test_as_python_the_kernels_stay_within_their_arrays():
    costs = without_compiling(check_all, [(seed,) for seed in range(5)])
    assert all(0 < cost < math.inf for cost in costs)


@pytest.mark.parametrize("kind", ["clrp", "lrph"])
@pytest.mark.parametrize("seed", range(4))
def test_the_costs_of_an_insertion_are_those_of_trying_every_position(kind, seed):
    work = working(random_instance(kind, seed, 12))
    routes, saving, value = work.routes, work.removal_savings()[5], work.value
    work.remove([5])
    assert work.value == pytest.approx(value - saving)
    costs, rest, without = work.insertion_costs(5), work.routes, work.value
    other = blocks.WorkingSolution(work.instance, lrp.Solution(routes), work.context)
    for number, route in enumerate(rest):
        values = []
        for at in range(len(route.customers) + 1):
            grown = replace(route, customers=[*route.customers[:at], 5, *route.customers[at:]])
            other.load(lrp.Solution([*rest[:number], grown, *rest[number + 1 :]]))
            values.append(other.value)
        assert costs[number] == pytest.approx(min(values) - without)
    for number in np.flatnonzero(np.isfinite(costs)):
        work.mark()
        assert work.insert([5], strict=False, route=number)
        assert work.value == pytest.approx(without + costs[number])
        work.undo()


def test_regret_first_serves_the_customer_who_has_only_one_good_route():
    """Both waiting customers like the eastern route best, which has room for one."""
    points = [(10, 0), (-10, 0), (2, 1), (11, 0)]
    customers = [lrp.Customer(x, y, 1) for x, y in points]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(2, count=2)])
    start = lrp.Solution([lrp.Route(0, 0, [0, 2]), lrp.Route(0, 0, [1, 3])])
    work = blocks.WorkingSolution(instance, start, Context(instance))
    work.remove([2, 3])
    work.mark()
    assert work.insert([2, 3]) and set(work.routes[0].customers) == {0, 2}
    work.undo()
    assert work.insert_by_regret([2, 3]) and set(work.routes[0].customers) == {0, 3}


@pytest.mark.parametrize("count", [None, 3])
@pytest.mark.parametrize("seed", range(3))
def test_split_finds_the_best_cuts(seed, count):
    rng = np.random.default_rng(seed)
    customers = [lrp.Customer(*rng.uniform(0, 50, 2), rng.integers(2, 5)) for _ in range(7)]
    depots = [lrp.Depot(0, 0), lrp.Depot(50, 50)]
    instance = lrp.Instance(depots, customers, [lrp.VehicleType(10, 0, count=count)])
    order = rng.permutation(7).tolist()
    least = math.inf
    for cuts in itertools.product([False, True], repeat=6):
        pieces = np.split(order, 1 + np.flatnonzero(cuts))
        for homes in itertools.product([0, 1], repeat=len(pieces)):
            routes = [lrp.Route(home, 0, piece) for home, piece in zip(homes, pieces)]
            least = min(least, lrp.verify(instance, lrp.Solution(routes)).cost)
    found = blocks.split(instance, Context(instance), order)
    assert lrp.verify(instance, found).cost == pytest.approx(least)
    assert [customer for route in found.routes for customer in route.customers] == order


def test_split_keeps_to_the_routes_that_a_depot_may_have():
    depots = [lrp.Depot(0, 0, max_routes=1), lrp.Depot(90, 0)]
    instance = lrp.Instance(depots, [lrp.Customer(x, 0, 1) for x in range(4)], [lrp.VehicleType(2)])
    assert lrp.verify(instance, blocks.split(instance, Context(instance), range(4))).feasible


def test_a_penalty_rises_while_its_limit_is_broken():
    customers = [lrp.Customer(x, 0, 1) for x in range(1, 4)]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(2)])
    overloaded = lrp.Solution([lrp.Route(0, 0, range(3))])
    work = blocks.WorkingSolution(instance, overloaded, Context(instance))
    penalty = work.value - work.cost
    work.adapt_penalties(share=0, step=0.5)
    assert work.value - work.cost == pytest.approx(1.5 * penalty)


@pytest.mark.parametrize(
    ("sample", "problem"), [("clrp-30", None), ("vrptw-12", None), ("clrp-12", "latency")]
)
def test_the_example_alns_is_public_and_near_lns(sample, problem):
    path = ROOT / "examples/alns/alns.yaml"
    assert "._" not in path.with_suffix(".py").read_text()
    instance = lrp.read(f"samples/{sample}")
    options = {"problem": problem and ROOT / "examples" / problem / "problem.yaml"}
    least = lrp.solve(instance, iterations=30_000, **options).cost
    assert lrp.solve(instance, path, iterations=2000, **options).cost <= 1.01 * least


def reversed_trips():
    customers = [lrp.Customer(x, 0, 1) for x in range(1, 5)]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(3, max_trips=2)])
    start = lrp.Solution([lrp.Route(0, 0, range(4), [1])])
    work = blocks.WorkingSolution(instance, start, Context(instance))
    work.apply(blocks.Reversal(0, 0, 4))
    return work.routes[0].trips


def cost_of_split_with_skips():
    customers = [lrp.Customer(x, 0, 1, skip_cost=skip) for x, skip in ((10, 25), (-10, 1000))]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(1, count=1)])
    return lrp.verify(instance, blocks.split(instance, Context(instance), [0, 1])).cost


def test_a_reversed_route_keeps_its_trips():
    assert without_compiling(reversed_trips, [()]) == [[(3, 2, 1), (0,)]]


def test_split_skips_the_cheaper_customer_if_the_vehicles_are_too_few():
    assert without_compiling(cost_of_split_with_skips, [()]) == [25 + 20]
