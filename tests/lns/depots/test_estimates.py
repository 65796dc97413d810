import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog
from support import lns_search

import lrp
from lrp.lab.data.generator import generate
from lrp.lns.depots.shortlist import Shortlist
from lrp.lns.depots.transport import TransportProblem, new_flows, transport


@given(st.integers(0, 10**6), st.integers(1, 6), st.integers(1, 12), st.sampled_from([1, 1.1, 3]))
def test_transport_is_the_optimum_of_its_linear_program(seed, m, points, spare):
    rng = np.random.default_rng(seed)
    costs, loads = rng.integers(0, 9, (points, m)) * 1.0, rng.integers(0, 5, points) + 0.0
    loads[0] += 1
    room = rng.dirichlet(np.ones(m)) * loads.sum() * spare
    served, shipped = np.kron(np.eye(points), np.ones(m)), np.tile(np.eye(m), points)
    least = linprog(costs.ravel(), shipped, room + 1e-10, served, loads).fun
    problem, prices = TransportProblem(costs, loads, room), rng.uniform(0, 5, m)
    flows, depots = new_flows(problem), np.arange(m)
    cut_short = transport(problem, depots, prices.copy(), least - 1, flows)
    assert least - 1 < cut_short <= least + 1e-6
    assert transport(problem, depots, prices, np.inf, flows) == pytest.approx(least, abs=1e-6)
    assert (costs + prices).min(axis=1) @ loads - prices @ room == pytest.approx(least, abs=1e-6)
    assert spare > 1 or m == 1 or transport(problem, depots[1:], prices, np.inf, flows) == np.inf


def test_transport_is_not_stalled_by_the_crumbs_that_a_tolerance_leaves():
    loads, room, depots = np.full(3, 20.0), np.full(7, 10 + 5e-9), np.arange(7)
    for seed in range(2000):
        rng = np.random.default_rng(seed)
        problem, prices = TransportProblem(rng.random((3, 7)), loads, room), rng.random(7)
        transport(problem, depots, prices, np.inf, flows := new_flows(problem))
        assert flows.sinks["excess"].max() < 1e-6


def test_the_survey_finds_the_set_that_the_estimate_likes_best():
    estimator = lns_search(generate("clrp", 60, 8, seed=3), 1, transport_weight=1).estimator
    every = [frozenset(s) for k in range(1, 9) for s in itertools.combinations(range(8), k)]
    least = min(
        estimator.opening_costs[list(s)].sum() + estimator.transport_of(s)[0] for s in every
    )
    sets = estimator.survey(1, steps=1000)
    assert (sets.open @ estimator.opening_costs + sets.transport).min() == pytest.approx(least)


def test_several_small_depots_replace_a_large_one():
    depots = [lrp.Depot(0, 0, 40, 100)] + [lrp.Depot(x, 0, 10, 20) for x in range(4)]
    instance = lrp.Instance(depots, [lrp.Customer(1, 1, 5)] * 8, [lrp.VehicleType(10)])
    assert {route.depot for route in lrp.solve(instance, iterations=2000).routes} == {1, 2, 3, 4}


def test_the_shortlist_gives_each_set_once_in_the_order_of_the_estimates():
    estimator = lns_search(generate("clrp", 60, 8, seed=3), 1, transport_weight=1).estimator
    sets = estimator.around(frozenset(range(6)))
    shortlist = Shortlist(estimator)
    for _ in range(2):
        shortlist.consider(sets)
    assert shortlist.pick(np.inf, lambda rows: ~rows.any(axis=1)) is None
    picks = list(iter(lambda: shortlist.pick(np.inf, lambda rows: rows.any(axis=1)), None))
    estimates = list(map(shortlist.expected, picks))
    totals = estimator.totals(sets)
    assert estimates == pytest.approx(sorted(totals[np.isfinite(totals)]))
    for depots, estimate, error in zip(picks, estimates, (100, 110, 900)):
        shortlist.learn(depots, estimate + error)
    assert shortlist.expected(picks[-1]) == pytest.approx(estimates[-1] + 110)
