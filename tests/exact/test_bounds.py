"""Each bound, at each moment, against brute force on tiny instances with every feature."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import KINDS, brute_force, random_instance
from wild import SEEDS, wild_instance

import lrp
from lrp.exact import compact
from lrp.exact.coarse.location import coarse_bounds
from lrp.exact.pricing import pricer
from lrp.exact.problem import Problem
from lrp.exact.tree import Tree
from lrp.model.instance import FEATURES


def searched(instance, scale):
    """With no plan to start from: the best cost that the tree finds, and its bound at each tick."""
    costs, bounds = [math.inf], []

    def offer(plan):
        costs.append(lrp.verify(instance, plan).cost if plan else math.inf)
        return min(costs)

    tree = Tree(Problem(instance, scale), None, offer, lambda: bounds.append(tree.bound))
    tree.run()
    return min(costs), [*bounds, tree.bound]


def test_the_wild_instances_have_every_feature():
    assert set().union(*(wild_instance(seed).features for seed in range(40))) == set(FEATURES)


@settings(max_examples=80)
@given(SEEDS)
def test_no_bound_ever_passes_the_optimum_and_the_search_ends_at_it(seed):
    optimum = brute_force(instance := wild_instance(seed))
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


@pytest.mark.parametrize("labels", [2, 12, 30])
def test_a_full_store_of_labels_proves_nothing_false(labels, monkeypatch):
    monkeypatch.setattr(pricer, "_LABELS", labels)
    instance = random_instance("clrp", 0, customers=9)
    optimum = compact.solve(instance, 60)[1]
    assert max(searched(instance, optimum)[1]) <= optimum * (1 + 1e-9)


@pytest.mark.parametrize("kind", KINDS)
def test_the_search_agrees_with_the_compact_model(kind):
    instance = random_instance(kind, 1, customers=7)
    plan, bound = compact.solve(instance, 60)
    cost, bounds = searched(instance, bound)
    assert cost == pytest.approx(lrp.verify(instance, plan).cost) == pytest.approx(bound)
    assert max(bounds) == pytest.approx(bound)
