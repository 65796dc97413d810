"""The set of depots with which a survey of many sites begins."""

from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import lrp
from lrp.lab.data.generator import generate
from lrp.lns.depots.greedy_set import greedy_set
from lrp.lns.depots.location_model import location_model
from lrp.lns.preparation.problem import problem_of

SEEDS = st.integers(0, 10**6)


def chosen(instance):
    return np.flatnonzero(greedy_set(location_model(problem_of(instance), 1.0), 1.0)).tolist()


def test_each_far_town_gets_the_cheaper_of_its_two_sites():
    towns = (0, 1000, 2000)
    customers = [lrp.Customer(town + step, 0, 1) for town in towns for step in range(5)]
    depots = [lrp.Depot(town + 2, 1, None, rent) for town in towns for rent in (60, 50)]
    assert chosen(lrp.Instance(depots, customers, [lrp.VehicleType(5)])) == [1, 3, 5]


@given(seed=SEEDS, tightness=st.sampled_from([0.1, 0.5, 0.9]))
def test_the_set_holds_the_demand(seed, tightness):
    instance = generate("clrp", 60, 12, seed, depot_tightness=tightness)
    room = sum(instance.depots[depot].capacity for depot in chosen(instance))
    assert room >= sum(customer.demand for customer in instance.customers)


@given(seed=SEEDS, count=st.integers(1, 12))
def test_the_set_keeps_a_limit_on_the_number_of_depots(seed, count):
    instance = replace(generate("clrp", 60, 12, seed), min_depots=count, max_depots=count)
    assert len(chosen(instance)) == count


def test_no_depot_opens_for_a_rounding_error():
    customers = [lrp.Customer(step, 0, 1) for step in range(100)]
    depots = [lrp.Depot(step, 1, 20, 10_000) for step in range(70)]
    assert len(chosen(lrp.Instance(depots, customers, [lrp.VehicleType(5)]))) == 100 / 20
