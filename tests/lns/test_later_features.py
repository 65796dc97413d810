"""Travel times, distance limits, homes, open routes and missing roads."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ALGORITHMS, brute_force, plugin, random_instance

import lrp
from lrp.formats import instance_json
from lrp.solving.execution import execute
from lrp.solving.registry import find

ONE = lrp.Instance([lrp.Depot(0, 0)], [lrp.Customer(3, 4)], [lrp.VehicleType()])
VEHICLES = {
    "travel times": {"speed": 2},
    "distance limits": {"max_distance": 99},
    "home depots": {"depot": 0},
    "open routes": {"return_to_depot": False},
}


def mixed(seed):
    rng, base = np.random.default_rng(seed), random_instance("everything", seed, 4)
    matrix = np.where(rng.random(base.matrix.shape) < rng.choice([0, 0.3]), math.inf, base.matrix)
    durations = base.matrix * rng.uniform(0.5, 2, matrix.shape) if rng.random() < 0.5 else None
    fleet = [
        replace(
            vehicle,
            speed=rng.uniform(0.5, 2) if durations is None else None,
            max_distance=rng.choice([70, 110, math.inf]),
            depot=[None, 0, 1][rng.integers(3)],
            return_to_depot=rng.random() < 0.5,
        )
        for vehicle in base.vehicle_types
    ]
    return replace(base, vehicle_types=fleet, matrix=matrix, durations=durations)


@given(seed=st.integers(0, 10**6))
def test_lns_agrees_with_brute_force(seed):
    instance = mixed(seed)
    try:
        cost = lrp.solve(instance, iterations=20_000).cost
    except lrp.InputError:
        cost = math.inf
    assert cost == pytest.approx(brute_force(instance))


def test_a_vehicle_whose_home_is_closed_stays_there():
    depots = [lrp.Depot(0, 0, id="near", force="closed"), lrp.Depot(3, 14, id="far")]
    fleet = [lrp.VehicleType(depot="near"), lrp.VehicleType(fixed_cost=1, depot="far")]
    assert lrp.solve(replace(ONE, depots=depots, vehicle_types=fleet), iterations=99).cost == 21


@pytest.mark.parametrize("feature", [*VEHICLES, "missing roads"])
def test_other_algorithms_refuse_by_name_and_json_keeps_the_feature(tmp_path, feature):
    instance = replace(ONE, vehicle_types=[lrp.VehicleType(**VEHICLES.get(feature, {}))])
    instance = instance if feature in VEHICLES else replace(ONE, matrix=[[0, 1], [None, 0]])
    able = {"lns", "exact", *["pyvrp"] * (feature in ("travel times", "home depots"))}
    for name in {*ALGORITHMS, str(plugin(tmp_path, "mine", ""))} - able:
        with pytest.raises(lrp.InputError, match=f"cannot handle {feature}"):
            execute(instance, find(name), None, seed=1)
    content = json.loads(instance_json.render(instance))
    assert instance_json.parse(content, tmp_path).digest == instance.digest
    assert ONE.digest != instance.digest


def test_a_home_may_be_a_whole_number_with_a_point():
    assert replace(ONE, vehicle_types=[lrp.VehicleType(depot=0.0)]).vehicle_types[0].depot == 0
    with pytest.raises(lrp.InputError, match="neither a position nor an id"):
        lrp.VehicleType(depot=0.5)
