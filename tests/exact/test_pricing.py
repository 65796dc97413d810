"""Labelling, the entries of routes and the cuts, against a list of every route."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from support import random_instance
from wild import SEEDS, wild_instance

import lrp
from lrp.exact.coarse.shares import Shares
from lrp.exact.cuts.capacity import capacity_cuts
from lrp.exact.cuts.depots import cover_cuts, departure_cuts, linking_cuts, rounding_cuts
from lrp.exact.cuts.triples import triple_cuts
from lrp.exact.master.routes import Column, FractionalSolution, columns_of, costs_of, packed
from lrp.exact.master.rows import (
    INSIDE,
    TRIPLE,
    VISITS,
    Row,
    entries,
    model_rows,
    prices_of,
    table_of,
)
from lrp.exact.pricing import pricer
from lrp.exact.pricing.relaxation import Relaxation
from lrp.exact.problem import ExactProblem


def every_route(problem):
    """With its cost, by the verifier."""
    routes = {}
    for layer, (depot, vehicle, _) in enumerate(problem.layers):
        for size in range(1, problem.n + 1):
            for stops in itertools.permutations(range(problem.n), size):
                plan = lrp.Solution([lrp.Route(depot, vehicle, stops)])
                verdict = lrp.verify(problem.instance, plan)
                if {each.kind for each in verdict.violations} <= {"missing visit"}:
                    cost = verdict.travel_cost + verdict.vehicle_cost
                    routes[Column(layer, stops)] = cost / problem.unit
    return routes


def slow_entry(row, column):
    if row.layers is not None and not row.layers[column.layer]:
        return 0
    weights = [0 if row.weights is None else int(row.weights[stop]) for stop in column.stops]
    if row.kind == VISITS:
        return row.start + sum(weights)
    if row.kind == INSIDE:
        return sum(a and b for a, b in itertools.pairwise(weights))
    return sum(stretch.count("2") // 2 for stretch in "".join(map(str, weights)).split("0"))


def random_rows(problem, rng):
    n, layers = problem.n, len(problem.layers)
    rows = [Row(VISITS, rng.integers(0, 3, n), 1, rng.random(layers) < 0.7) for _ in range(n)]
    rows += [Row(INSIDE, rng.integers(0, 2, n)) for _ in range(2)]
    rows += [Row(TRIPLE, rng.choice([0, 1, 2, 2], n)) for _ in range(20)]
    return rows, np.r_[rng.uniform(-200, 900, n), rng.uniform(-300, 0, 2), rng.uniform(-60, 0, 20)]


@given(SEEDS)
def test_pricing_finds_the_route_of_the_greatest_gain(seed):
    problem, rng = ExactProblem(wild_instance(seed), 100), np.random.default_rng(seed)
    routes = every_route(problem)
    assume(routes)
    problem = ExactProblem(problem.instance, 100 * max(routes.values()) / 1000 or 1)
    routes = every_route(problem)
    rows, duals = random_rows(problem, rng)
    table, columns = table_of(problem, rows), list(routes)
    slow = np.array([[slow_entry(row, column) for row in rows] for column in columns])
    assert (entries(table, packed(columns)).toarray() == slow).all()
    assert costs_of(problem, packed(columns)) == pytest.approx(list(routes.values()))

    def merit(column, reduced):
        by_load = problem.layers[column.layer].capacity < problem.demand
        weights = problem.demands if by_load else np.ones(problem.n)
        load = weights[list(column.stops)].sum() / weights.sum()
        return by_load, max(0, -reduced) / (load + pricer._BASE / problem.n)

    merits = list(map(merit, columns, np.array(list(routes.values())) - slow @ duals))
    best = sum(max((m for by, m in merits if by == kind), default=0) for kind in (True, False))
    loose, layers = Relaxation.first(problem), range(len(problem.layers))

    def gain(relaxation):
        tool = pricer.Pricer(problem, lambda: None)
        return tool.price(prices_of(table, duals), layers, relaxation, proof=True, most=10).gain

    assert gain(replace(loose, steps=1e13)) == pytest.approx((1 + pricer._BASE) * best, 1e-7)
    forgetful = replace(loose, neighbours=tuple(own[:2] for own in loose.neighbours), steps=3)
    assert gain(forgetful) >= (1 + pricer._BASE) * best * (1 - 1e-9)


@pytest.mark.parametrize("kind", ["clrp", "lrph"])
def test_each_cut_is_broken_by_its_mix_and_kept_by_every_plan(kind):
    problem, rng = ExactProblem(random_instance(kind, 2, 9), 100), np.random.default_rng(0)
    plans = [lrp.solve(problem.instance, seed=seed, iterations=seed % 3) for seed in range(12)]

    def sums(rows, columns, shares, opened):
        table = table_of(problem, rows)
        total = shares @ entries(table, packed(columns)) + table.opening @ opened
        return (table.lower - 1e-9 <= total) & (total <= table.upper + 1e-9)

    cuts = []
    for _ in range(20):
        orders = [tuple(rng.permutation(9)[: rng.integers(2, 7)].tolist()) for _ in range(8)]
        columns = [Column(rng.integers(len(problem.layers)), stops) for stops in orders]
        fractional = FractionalSolution(
            problem, columns, shares=rng.uniform(0, 0.7, 8), opened=rng.uniform(0, 0.7, problem.m)
        )
        found = [
            *linking_cuts(fractional),
            *rounding_cuts(fractional),
            *departure_cuts(fractional),
            *triple_cuts(fractional, 5),
        ]
        found += capacity_cuts(fractional)
        assert not sums(found, columns, fractional.shares, fractional.opened).any()
        cuts += [*found, *cover_cuts(fractional)]
    assert {row.kind for row in cuts} == {VISITS, INSIDE, TRIPLE}
    for plan in (plan for plan in plans if plan.cost < math.inf):
        opened = np.isin(range(problem.m), [route.depot for route in plan.routes])
        columns = columns_of(problem, plan)
        assert sums(cuts + model_rows(problem), columns, np.ones(len(columns)), opened).all()


@given(SEEDS)
def test_the_coarse_shares_of_a_route_never_pass_its_cost(seed):
    problem = ExactProblem(wild_instance(seed), 100)
    shares, routes = Shares(problem.instance, lambda: None), every_route(problem)
    tables = [shares.of_vehicles()]
    for radial in (0, 0.7, 1):
        tables += [shares.of_routes(radial), shares.of_pooled_routes(radial)]
    for table in tables:
        for (layer, stops), cost in routes.items():
            own = table[problem.depot_of[layer], list(stops)].sum()
            assert own <= cost * problem.unit * (1 + 1e-12) + 1e-9


@pytest.mark.parametrize(("demand", "cuts"), [(5, 0), (5 + 1e-6, 1)])
def test_a_cover_cut_forbids_the_slightest_overload_of_a_depot(demand, cuts):
    customers = [lrp.Customer(1, 0, 5), lrp.Customer(2, 0, demand)]
    depots = [lrp.Depot(0, 0, capacity=10), lrp.Depot(9, 0)]
    problem = ExactProblem(lrp.Instance(depots, customers, [lrp.VehicleType()]), 100)
    near, far = (Column(layer, (0, 1)) for layer in np.argsort(problem.depot_of))
    solution = FractionalSolution(problem, [near], shares=np.ones(1), opened=np.ones(2))
    found = list(cover_cuts(solution))
    assert len(found) == cuts
    for row in found:
        assert slow_entry(row, near) > row.upper
        assert max(slow_entry(row, far), slow_entry(row, near._replace(stops=(0,)))) <= row.upper
