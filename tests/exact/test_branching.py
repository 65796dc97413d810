"""What makes a node's successors differ from it: splits, and a tighter relaxation."""

from dataclasses import replace

import numpy as np
import pytest

import lrp
from lrp.exact import branching
from lrp.exact.master.routes import Column, FractionalSolution, packed
from lrp.exact.master.rows import entries, table_of
from lrp.exact.pricing.relaxation import Relaxation
from lrp.exact.problem import ExactProblem


def on_a_line(demands, capacity=None):
    """A problem with two depots, and customers at 1, 2, 3 and so on."""
    customers = [lrp.Customer(x, 0, demand) for x, demand in enumerate(demands, 1)]
    depots = [lrp.Depot(0, 0), lrp.Depot(0, 1)]
    return ExactProblem(lrp.Instance(depots, customers, [lrp.VehicleType(capacity)]), 100)


def splits_of(solution):
    return [*branching.on_depots(solution), *branching.on_routes(solution)]


def sides_kept(split, solution):
    table = table_of(solution.problem, split)
    sums = solution.shares @ entries(table, packed(solution.columns))
    sums += table.opening @ solution.opened
    return np.count_nonzero((table.lower <= sums) & (sums <= table.upper))


def test_a_mix_of_two_plans_keeps_no_side_of_a_split_and_each_plan_keeps_one():
    problem = on_a_line([1, 1, 1])
    one_route = [Column(0, (0, 1, 2))]
    two_routes = [Column(0, (0, 2)), Column(1, (1,))]
    plans = [
        FractionalSolution(problem, one_route, shares=np.ones(1), opened=np.array([1.0, 0.0])),
        FractionalSolution(problem, two_routes, shares=np.ones(2), opened=np.ones(2)),
    ]
    mix = FractionalSolution(
        problem, one_route + two_routes, shares=np.full(3, 0.5), opened=np.array([1.0, 0.5])
    )
    assert branching.on_depots(mix) and branching.on_routes(mix)
    for split in splits_of(mix):
        assert sides_kept(split, mix) == 0
        assert [sides_kept(split, plan) for plan in plans] == [1, 1]
    assert not any(map(splits_of, plans))


@pytest.mark.parametrize(("most", "forbidden"), [(2, True), (1, False)])
def test_a_cycle_is_forbidden_if_the_neighbourhoods_may_grow(most, forbidden):
    forgetful = replace(Relaxation.first(on_a_line([1, 1, 1])), neighbours=((0,), (1,), (2,)))
    cyclic = Column(0, (0, 1, 0, 2))
    plain = Column(0, (0, 1, 2))
    assert forgetful.allows([cyclic, plain]) == [True, True]
    assert forgetful.without_cycles([cyclic], most).allows([cyclic, plain]) == [not forbidden, True]


def test_loads_are_rounded_more_finely_until_an_overload_shows():
    relaxation = Relaxation.first(on_a_line([500, 500.01], capacity=1000))
    overloaded = [Column(0, (0, 1))]
    assert relaxation.allows(overloaded) == [True]
    for _ in range(10):
        relaxation = relaxation.without_overloads(overloaded)
    assert relaxation.allows(overloaded) == [False]
    assert relaxation.without_overloads([Column(0, (1,))]) == relaxation
