"""Each bound, at each moment, against brute force on tiny instances with every feature."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import KINDS, brute_force, random_instance
from wild import SEEDS, badly_scaled, wild_instance

import lrp
from lrp.exact import compact
from lrp.exact.coarse.location import coarse_bounds
from lrp.exact.pricing import pricer
from lrp.exact.problem import ExactProblem
from lrp.exact.proof import SUPPORTS
from lrp.exact.tree import Tree


def searched(instance, scale):
    """With no plan to start from: the best cost that the tree finds, and its bound over time."""
    costs, bounds = [math.inf], []

    def offer(plan):
        costs.append(lrp.verify(instance, plan).cost if plan else math.inf)
        return min(costs)

    problem = ExactProblem(instance, scale)
    tree = Tree(problem, None, offer=offer, check_time=lambda: bounds.append(tree.bound))
    tree.run()
    return min(costs), [*bounds, tree.bound]


def test_the_wild_instances_have_every_feature_that_the_bounds_support():
    assert set().union(*(wild_instance(seed).features for seed in range(40))) == set(SUPPORTS)


@settings(max_examples=80)
@given(SEEDS)
def test_no_bound_ever_passes_the_optimum_and_the_search_ends_at_it(seed):
    instance = wild_instance(seed)
    optimum = brute_force(instance)
    assert max(coarse_bounds(instance, lambda: None)) <= optimum
    cost, bounds = searched(instance, optimum if 0 < optimum < math.inf else 100)
    assert max(bounds) <= optimum * (1 + 1e-12)
    assert cost == pytest.approx(optimum, 1e-9) and bounds[-1] == pytest.approx(optimum, 1e-9)


@settings(max_examples=25)
@given(SEEDS, st.sampled_from([1e-4, 0.01, 0.03, 30]), st.sampled_from(["", "open", "closed"]))
def test_the_public_bound_holds_with_forced_depots_and_any_time(seed, seconds, force):
    instance = wild_instance(seed, 4)
    instance = instance.forcing({"0": force}) if len(instance.depots) > 1 else instance
    optimum = brute_force(instance)
    try:
        bound = lrp.lower_bound(instance, time_limit=seconds)
    except lrp.InputError:
        assert optimum == math.inf
    else:
        assert 0 <= bound <= optimum * (1 + 1e-12)
        assert seconds < 30 or bound == pytest.approx(optimum, 1e-9)


@given(SEEDS)
def test_each_source_of_bounds_holds_alone_when_the_numbers_differ_hugely(seed):
    instance = badly_scaled(seed)
    optimum = brute_force(instance)
    scale = optimum if 0 < optimum < math.inf else 100
    assert compact.solve(instance, 10)[1] <= optimum * (1 + 1e-9)
    assert max(coarse_bounds(instance, lambda: None)) <= optimum * (1 + 1e-9)
    assert max(searched(instance, scale)[1]) <= optimum * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_a_limit_that_cannot_bind_does_not_change_the_compact_model(seed):
    base = random_instance("clrp", seed, 3)
    fleet = [replace(base.vehicle_types[0], max_duration=1e9), lrp.VehicleType(fixed_cost=1e6)]
    instance = replace(base, vehicle_types=fleet)
    assert compact.solve(instance, 10)[1] == pytest.approx(brute_force(instance))


@pytest.mark.parametrize("seed", [0, 138])
def test_tiny_demands_do_not_end_the_search(seed):
    base = wild_instance(seed, 7)
    customers = [replace(c, demand=1e-6) if i % 2 else c for i, c in enumerate(base.customers)]
    cost, bounds = searched(replace(base, customers=customers), 170)
    assert bounds[-1] == pytest.approx(cost)


@pytest.mark.parametrize("labels", [2, 12, 30])
def test_a_full_store_of_labels_proves_nothing_false(labels, monkeypatch):
    monkeypatch.setattr(pricer, "_LABELS", labels)
    instance = random_instance("clrp", 0, customers=9)
    optimum = compact.solve(instance, 60)[1]
    assert max(searched(instance, optimum)[1]) <= optimum * (1 + 1e-9)


def test_pausing_to_look_at_the_clock_changes_no_result(monkeypatch):
    instance = random_instance("clrp", 0, customers=7)
    cost, bounds = searched(instance, 200)
    monkeypatch.setattr(pricer, "_SLICE", 20)
    paused_cost, paused_bounds = searched(instance, 200)
    assert len(paused_bounds) > len(bounds)
    assert (paused_cost, set(paused_bounds)) == (cost, set(bounds))


@pytest.mark.parametrize("kind", KINDS)
def test_the_search_agrees_with_the_compact_model(kind):
    instance = random_instance(kind, 1, customers=7)
    plan, bound = compact.solve(instance, 60)
    cost, bounds = searched(instance, bound)
    assert cost == pytest.approx(lrp.verify(instance, plan).cost) == pytest.approx(bound)
    assert max(bounds) == pytest.approx(bound)
