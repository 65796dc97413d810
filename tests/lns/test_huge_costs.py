"""No result depends on how huge a cost is, and a plan may leave every customer out."""

import itertools
import json
import math
from dataclasses import replace

import numpy as np
import pytest
from support import brute_force, write_files

import lrp
from lrp.lns.preparation.huge_costs import with_shrunk_costs

DEMANDS = np.random.default_rng(1).integers(1, 21, 100)
SHORT = int(0.8 * DEMANDS.sum() / 100)  # so many vans of 100 hold under 80% of the demand


def town(customer=lambda _: {}, depot=lambda _: {}, **van):
    """A hundred customers and four depots. The functions give further fields for each number."""
    points = np.random.default_rng(2).uniform(0, 100, (104, 2))
    depots = [lrp.Depot(*points[i], **{"opening_cost": 300} | depot(i)) for i in range(4)]
    customers = [lrp.Customer(*points[4 + i], q, **customer(i)) for i, q in enumerate(DEMANDS)]
    return lrp.Instance(depots, customers, [lrp.VehicleType(100, **{"fixed_cost": 80} | van)])


KINDS = {
    "skip costs": lambda huge: town(lambda _: {"skip_cost": huge}, count=SHORT),
    "rents": lambda huge: town(depot=lambda i: {"opening_cost": huge - i, "capacity": 400}),
    "fixed costs": lambda huge: town(fixed_cost=huge),
    "handling": lambda huge: town(depot=lambda i: {"handling_cost": huge * (i % 2)}),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_routes_are_the_same_however_huge_a_cost_is(kind):
    first, *others = (lrp.solve(KINDS[kind](huge), iterations=12_000) for huge in (1e6, 1e9, 1e15))
    assert first.feasible and all(other.routes == first.routes for other in others)


@pytest.mark.parametrize("force", ["", "open"])
def test_a_short_fleet_serves_as_many_as_fit_and_drives_no_more_than_it_must(force):
    instance = town(lambda _: {"skip_cost": 1e9}, lambda _: {"force": force}, count=SHORT)
    plan = lrp.solve(instance, iterations=60_000)
    fitting = (np.cumsum(np.sort(DEMANDS)) <= 100 * SHORT).sum()
    assert len(plan.verdict.unserved) == 100 - fitting
    served = [c for i, c in enumerate(instance.customers) if i not in plan.verdict.unserved]
    bound_to_serve = replace(instance, customers=[replace(c, skip_cost=math.inf) for c in served])
    usual = lrp.solve(bound_to_serve, iterations=60_000)
    assert plan.cost - plan.verdict.skip_cost <= 1.05 * usual.cost < math.inf


def test_customers_of_a_higher_priority_are_served_first():
    instance = town(lambda i: {"skip_cost": [1e6, 1e10, 1e15][i % 3]}, count=SHORT)
    unserved = lrp.solve(instance, iterations=12_000).verdict.unserved
    assert {customer % 3 for customer in unserved} == {0}


def test_a_customer_whom_no_van_can_serve_does_not_disturb_the_others():
    def routes(skip_cost):
        base, too_large = KINDS["skip costs"](1e6), lrp.Customer(9, 9, 101, skip_cost=skip_cost)
        instance = replace(base, customers=[*base.customers, too_large])
        return lrp.solve(instance, iterations=12_000).routes

    assert routes(1e12) == routes(0)


def tiny(seed):
    """Three customers and two depots, each cost of which may be huge in one of three ways."""
    rng = np.random.default_rng(seed)

    def cost(most):
        usual = float(rng.integers(most))
        ways = usual + 1e9 * rng.integers(1, 4), 1e12 * rng.random(), 1e3 ** rng.integers(2, 5)
        return ways[seed % 3] if rng.random() < 0.5 else usual

    def point():
        return rng.uniform(0, 50, 2)

    return lrp.Instance(
        [lrp.Depot(*point(), 15, cost(300), handling_cost=cost(3)) for _ in range(2)],
        [lrp.Customer(*point(), rng.integers(1, 10), skip_cost=cost(150)) for _ in range(3)],
        [lrp.VehicleType(12, cost(50), count=2)],
        min_depots=int(rng.choice([0, 0, 1])),
    )


@pytest.mark.parametrize("seed", range(12))
def test_lns_agrees_with_brute_force(seed):
    instance = tiny(seed)
    assert lrp.solve(instance, iterations=10_000).cost == pytest.approx(
        brute_force(instance), rel=1e-14
    )


@pytest.mark.parametrize("seed", [0, 2, 3, 5, 6, 8])
def test_costs_with_a_common_unit_shrink_and_rank_all_plans_as_before(seed):
    instance = tiny(seed)
    shrunk, costs = with_shrunk_costs(instance), []
    for depots in itertools.product([None, 0, 1], repeat=3):
        routes = (lrp.Route(d, 0, [c for c in range(3) if depots[c] == d]) for d in (0, 1))
        plan = lrp.Solution(list(routes))
        costs.append([sum(lrp.verify(each, plan).costs.values()) for each in (instance, shrunk)])
    true, small = np.array(sorted(costs)).T
    assert (np.diff(small) >= 0).all() and small.max() < true.max()


def test_usual_costs_stay_as_they_are():
    instance = town(lambda _: {"skip_cost": 5000}, lambda _: {"opening_cost": 100_000})
    assert with_shrunk_costs(instance) is instance


@pytest.mark.parametrize(
    ("forces", "fewest", "cost"),
    [
        ([""], 0, 3 * 40),
        (["", "", ""], 0, 3 * 40),
        (["open", ""], 0, 200 + 10),  # the rent is paid anyway, so one route serves all
        (["", ""], 1, 200 + 10),
        (["open", "", ""], 2, 2 * 200 + 10),  # the forced depot counts without a route
    ],
)
def test_no_depot_opens_for_less_than_its_rent_unless_it_must(forces, fewest, cost):
    depots = [lrp.Depot(0, 0, opening_cost=200, force=force) for force in forces]
    customers = [lrp.Customer(3, 4, 1, skip_cost=40)] * 3
    instance = lrp.Instance(depots, customers, [lrp.VehicleType(10)], min_depots=fewest)
    assert lrp.solve(instance, iterations=3000).cost == cost


def test_a_plan_without_routes_is_shown_and_written(cli, tmp_path):
    write_files(
        tmp_path,
        depots="id,x,y,opening_cost\nYard,0,0,200",
        customers="id,x,y,demand,skip_cost\na,3,4,1,40\nb,3,4,1,40",
        vehicles="id,capacity\nvan,10",
    )
    said = cli("solve", tmp_path, "--iterations", 2000, "--out", tmp_path / "plan.json")
    assert "0 of 1 depot open, 0 routes\n2 customers left out: a, b\n" in said.out
    assert "opening cost" not in said.out
    written = json.loads((tmp_path / "plan.json").read_text())
    assert (written["cost"], written["routes"], written["unserved_ids"]) == (80, [], ["a", "b"])
