"""The kernels of `exact` prove the same bounds as plain Python as they do when compiled."""

import math
from unittest import mock

import pytest
from interpreted import without_compiling
from support import random_instance
from wild import wild_instance

import lrp
from lrp.exact.coarse.location import coarse_bounds
from lrp.exact.pricing import pricer
from lrp.exact.problem import ExactProblem
from lrp.exact.tree import Tree

pytestmark = pytest.mark.slow
INSTANCES = {
    "classic": [random_instance("clrp", 1, 7), random_instance("hfvrp", 1, 7)],
    "wild": [random_instance("everything", 1, 5), *map(wild_instance, (10, 13, 17))],
}


def proved(instance):
    """The coarse bounds, the costs of the plans that the tree meets, and its bound over time."""
    costs, bounds = [math.inf], []

    def offer(plan):
        costs.append(lrp.verify(instance, plan).cost if plan else math.inf)
        return min(costs)

    coarse = list(coarse_bounds(instance, lambda: None))
    problem = ExactProblem(instance, max(coarse) or 1)
    tree = Tree(problem, None, offer=offer, check_time=lambda: bounds.append(tree.bound))
    tree.run()
    return coarse, costs, [*bounds, tree.bound]


@pytest.mark.parametrize("group", INSTANCES)
def test_the_search_meets_the_same_plans_and_bounds(group):
    cases = [(instance,) for instance in INSTANCES[group]]
    assert without_compiling(proved, cases) == [proved(*case) for case in cases]


def proved_with(limit, value):
    with mock.patch.object(pricer, limit, value):
        return proved(random_instance("clrp", 1, 5))


def test_pricing_pauses_and_gives_up_at_the_same_points():
    cases = [("_SLICE", 20), ("_LABELS", 12)]
    assert without_compiling(proved_with, cases) == [proved_with(*case) for case in cases]
