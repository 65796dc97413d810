"""Neighbour lists and the transport bound, against slow and obvious versions."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog
from support import random_instance

from lrp.papers.procedures.construction.transport_bound import transport_bound, workspace
from lrp.toolkit.network import nearest_customers, network_of

SEEDS = st.integers(0, 10**6)


@given(seed=SEEDS)
def test_neighbour_lists_are_sorted_by_distance(seed):
    network = network_of(random_instance("everything", seed))
    for place, row in list(enumerate(nearest_customers(network, 4).tolist()))[3:]:
        assert (
            row == sorted(set(range(3, 11)) - {place}, key=network.distance[place].__getitem__)[:4]
        )


@given(seed=SEEDS)
def test_the_transport_bound_is_just_below_the_linear_program(seed):
    rng = np.random.default_rng(seed)
    loads = rng.uniform(1, 5, 30)
    costs, room = rng.uniform(1, 9, (3, 30)) * loads, np.array([0.2, 0.3, 0.55]) * loads.sum()
    exact = linprog(
        costs.ravel(), np.kron(np.eye(3), loads), room, np.tile(np.eye(30), 3), np.ones(30)
    ).fun
    bound = transport_bound(costs, loads, room, np.arange(3), np.zeros(3), workspace(3, 30))
    assert 0.95 * exact <= bound <= exact + 1e-9
