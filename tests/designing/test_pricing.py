"""The kernel of the estimate from routes, against linear programs."""

import math

import numpy as np
import pytest
from interpreted import without_compiling
from scipy.optimize import linprog

from lrp.designing.estimates.pricing import Plans, Space, price_networks
from lrp.lns.depots.transport import TransportProblem, new_flows


def kernel_costs(plans, networks):
    flows = new_flows(TransportProblem(None, np.zeros(4), plans.rooms))
    space = Space(np.zeros(4, int), *np.zeros((3, 4)), flows)
    costs = np.zeros(len(networks))
    price_networks(plans, networks, space, costs)
    return costs.tolist()


def random_case(seed):
    """Five plans for two days, and two networks of four sites whose room often binds."""
    rng = np.random.default_rng(seed)
    sizes = rng.integers(1, 5, 5)
    plans = Plans(
        unit_costs=rng.uniform(1, 9, (sizes.sum(), 4)),
        loads=rng.uniform(1, 3, sizes.sum()),
        ownership=rng.choice([0.0, 7.0], sizes.sum()),
        first_routes=np.cumsum([0, *sizes]),
        skip_costs=rng.uniform(0, 5, 5),
        first_plans=np.array([0, 3, 5]),
        shares=np.array([0.3, 0.7]),
        ceilings=np.array([500.0, 600.0]),
        rooms=rng.uniform(1, 7, 4),
    )
    return plans, np.array([rng.permutation(4) < size for size in (3, 2)])


def slow_cost(plans, network):
    depots, sizes = np.flatnonzero(network), np.diff(plans.first_routes)

    def cost(plan):
        routes = slice(*plans.first_routes[plan : plan + 2])
        found = linprog(
            plans.unit_costs[routes][:, depots].ravel(),
            A_ub=np.tile(np.eye(len(depots)), sizes[plan]),
            b_ub=plans.rooms[depots],
            A_eq=np.kron(np.eye(sizes[plan]), np.ones(len(depots))),
            b_eq=plans.loads[routes],
        )
        return found.fun + plans.skip_costs[plan] if found.success else math.inf

    expected, fleets = 0, []
    for share, ceiling, own in zip(plans.shares, plans.ceilings, [[0, 1, 2], [3, 4]]):
        best = min(own, key=cost)
        routes = slice(*plans.first_routes[best : best + 2])
        nearest = plans.unit_costs[routes][:, depots].argmin(axis=1)
        fleets.append(np.bincount(nearest, plans.ownership[routes], len(depots)))
        expected += share * min(cost(best), ceiling)
    return expected + np.max(fleets, axis=0).sum()


def test_the_kernel_prices_a_network_as_linear_programs_do():
    for plans, networks in map(random_case, range(20)):
        expected = [slow_cost(plans, network) for network in networks]
        assert kernel_costs(plans, networks) == pytest.approx(expected)


def test_the_kernel_gives_the_same_costs_as_plain_python():
    cases = [random_case(seed) for seed in range(20)]
    compiled = np.array([kernel_costs(*case) for case in cases])
    assert np.array(without_compiling(kernel_costs, cases)) == pytest.approx(compiled)
