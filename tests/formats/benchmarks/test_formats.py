import math
from dataclasses import replace

import pytest

import lrp
from lrp import Customer, Depot, Instance, VehicleType
from lrp.formats.converting import WRITERS, losses
from lrp.formats.plans.solution_file import read_solution
from lrp.lab.data.generator import generate

pytestmark = pytest.mark.filterwarnings("ignore::lrp.model.errors.InputWarning")
VRPLIB = """NAME : tiny
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 9
NODE_COORD_SECTION
1 0 0
2 3 4
3 2 3
DEMAND_SECTION
1 0
2 4
3 5
DEPOT_SECTION
1
-1
EOF
"""
TWO = [Customer(3, 4, 4), Customer(2, 3, 5)]
WRITTEN = {
    "prodhon": (
        "2\n1\n\n0 0\n\n3 4\n2 3\n\n9\n\n20\n\n4\n5\n\n70\n\n11\n\n0\n",
        Instance([Depot(0, 0, 20, 70)], TWO, [VehicleType(9, 11)], "ceil100"),
    ),
    "cordeau": (
        "2 3 2 1\n50 9\n1 3 4 2 4 1 1 1\n2 2 3 0 5 1 1 1\n3 0 0 0 0 0 0\n",
        Instance(
            [Depot(0, 0, max_routes=3)],
            [Customer(3, 4, 4, 2), TWO[1]],
            [VehicleType(9, max_duration=50)],
        ),
    ),
    "taillard": (
        "2\n0 0 0 0\n1 3 4 4\n2 2 3 5\n2\n9 11 1.5 0 1\n5 3 1.0 0 1\n",
        Instance([Depot(0, 0)], TWO, [VehicleType(9, 11, 1.5, 1), VehicleType(5, 3, 1, 1)]),
    ),
    "schneider": (
        '{"customers": [{"x": 3, "y": 4, "demand": 4}, {"x": 2, "y": 3, "demand": 5}],\n'
        '"depots": [{"x": 0, "y": 0, "capacity": 20, "costs": 70}],\n'
        '"vehicle_capacity": 9, "vehicle_costs": 11}\n',
        Instance([Depot(0, 0, 20, 70)], TWO, [VehicleType(9, 11)], "ceil100"),
    ),
    "vrplib": (VRPLIB, Instance([Depot(0, 0)], TWO, [VehicleType(9)])),
}
PROBLEM_OF = {
    "akca": "clrp",
    "smio": "clrp",
    "prodhon": "clrp",
    "schneider": "clrp",
    "cordeau": "mdvrp",
    "taillard": "hfvrp",
    "vrplib": "hfvrp",
}
SAVED = {
    "clean": lambda text: text.encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 and windows line ends": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "old mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "tabs and empty lines": lambda text: text.replace(" ", "\t").replace("\n", " \n\n").encode(),
}


@pytest.mark.parametrize("habit", SAVED)
@pytest.mark.parametrize("form", WRITTEN)
def test_a_file_written_by_hand(tmp_path, form, habit):
    text, expected = WRITTEN[form]
    (tmp_path / "file").write_bytes(SAVED[habit](text))
    assert lrp.read(tmp_path / "file").digest == expected.digest


@pytest.mark.parametrize("form", WRITTEN)
def test_a_truncated_file_is_refused(tmp_path, form):
    text = WRITTEN[form][0]
    for share in (0, 0.3, 0.5, 0.7):
        (tmp_path / "cut.txt").write_text(text[: int(share * len(text))])
        with pytest.raises(lrp.InputError, match=r"cut\.txt"):
            lrp.read(tmp_path / "cut.txt")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1000000000\n5\n0 0\n", "limit"),
        ("2 3 1000000000 1\n0 9\n", "limit"),
        (VRPLIB.replace(": 3", ": 1000000000"), "limit"),
        (
            VRPLIB.replace("DEPOT_SECTION", "BACKHAUL_SECTION\n1 0\n2 0\n3 0\nDEPOT_SECTION"),
            "backhauls",
        ),
        (WRITTEN["cordeau"][0].replace("2 3 2 1", "1 3 2 1"), "periodic"),
    ],
)
def test_what_is_too_large_or_not_modelled_is_refused_by_name(tmp_path, text, cause):
    (tmp_path / "file").write_text(text)
    with pytest.raises(lrp.InputError, match=cause):
        lrp.read(tmp_path / "file")


def test_the_rounding_rule_can_be_chosen_and_is_shown(cli, tmp_path):
    (tmp_path / "tiny.vrp").write_text(VRPLIB)
    (tmp_path / "tiny.sol").write_text("Route #1: 1 2\nCost 10\n")
    assert (
        "rounding round\nfeasible, cost 10.00"
        in cli("check", "tiny.vrp", "tiny.sol", "--rounding", "round").out
    )
    exact = f"whole numbers\nfeasible, cost {5 + math.sqrt(2) + math.sqrt(13):.2f}"
    assert exact in cli("check", "tiny.vrp", "tiny.sol").out


def instance_for(form, customers):
    problem = PROBLEM_OF.get(form, "lrph")
    return generate(problem, customers, None if problem == "hfvrp" else 2, seed=1)


@pytest.mark.parametrize("form", WRITERS)
def test_each_format_holds_its_own_problem(form):
    instance = instance_for(form, 9)
    if form == "lrph":
        instance = replace(
            instance,
            vehicle_types=[replace(v, cost_per_distance=1) for v in instance.vehicle_types],
        )
    rounding = "ceil100" if form == "schneider" else "exact"
    assert losses(replace(instance, rounding=rounding), form) == []


def test_what_a_format_cannot_hold_is_listed():
    assert {"max_duration of vehicle types", "service_time of customers"} <= set(
        losses(generate("mdvrp", 9, 2, seed=1), "prodhon")
    )


def test_a_solution_file_of_format_1_opens(tmp_path):
    (tmp_path / "old.json").write_text(
        '{"format": 1, "instance": "tiny", "cost": 10.0, "feasible": true, "cpu_seconds": 1.9,\n'
        ' "later": [], "routes": [{"depot": 0, "vehicle_type": 0, "customers": [1.0, 0]}]}'
    )
    assert read_solution(tmp_path / "old.json", WRITTEN["vrplib"][1])[0].routes == (
        lrp.Route(0, 0, [1, 0]),
    )


def test_vrplib_refuses_to_write_a_fleet_with_no_vehicle(tmp_path):
    instance = Instance([Depot(0, 0)], TWO, [VehicleType(9, count=0)])
    with pytest.raises(lrp.InputError, match="needs a vehicle"):
        lrp.write(instance, tmp_path / "none.vrp")
