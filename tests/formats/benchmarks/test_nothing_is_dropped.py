"""What a benchmark file states is used or refused, and a title above it changes nothing."""

import json

import pytest

import lrp
from lrp.model.errors import InputWarning

VRPLIB = """NAME : t
DIMENSION : 2
CAPACITY : 9
NODE_COORD_SECTION
1 0 0
2 3 4
DEMAND_SECTION
1 0
2 4
DEPOT_SECTION
1
-1
EOF
"""
SOLOMON = "VEHICLE\n2 50\nCUST NO. READY TIME\n0 0 0 {} 0 99 {}\n1 3 4 10 20 30 5\n"
SMIO = (
    "CUSTOMERS : 1\nDEPOTS : 1\nVEHICLE_CAPACITY : 9\nROUTE_FIXED_COST : 2\n"
    "DEPOT_SECTION\n1 0 0 10 50 3\nCUSTOMER_SECTION\n2 3 4 4\n"
)
SCHNEIDER = {
    "customers": [{"x": 3, "y": 4, "demand": 4, "index": 1}],
    "depots": [{"x": 0, "y": 0, "capacity": 20, "costs": 70, "index": 0}],
    "vehicle_capacity": 9,
    "vehicle_costs": 11,
    "name": "t",
    "type": "schneider",
}
CUSTOMERS = "1 3 4 5\n2 6 8 5\n"


@pytest.fixture
def read_lrph(tmp_path):
    def reader(customers):
        files = {"costumer": customers, "depot": "1 0 0 50 7\n", "vehiculos": "1 10 2\n"}
        for name, text in files.items():
            (tmp_path / f"{name}.txt").write_text(text)
        return lrp.read(tmp_path)

    return reader


def vrplib_with(lines):
    return VRPLIB.replace("DEPOT_SECTION", f"{lines}\nDEPOT_SECTION")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            vrplib_with("SERVICE_TIME_SECTION\n1 7\n2 1"),
            "SERVICE_TIME_SECTION, node 1: a depot's service time .* is 7; write 0",
        ),
        (vrplib_with("RELEASE_TIME_SECTION\n1 7\n2 1"), "node 1: a depot's release time"),
        (vrplib_with("PRIZE_SECTION\n1 7\n2 1"), "node 1: a depot's prize"),
        (VRPLIB.replace("1 0\n2 4", "1 7\n2 4"), "node 1: a depot's demand"),
        (SOLOMON.format(0, 7), "line 4: a depot's service time"),
        (SOLOMON.format(7, 0), "line 4: a depot's demand"),
        ("1\n0 0 0 7\n1 3 4 4\n1\n9 11 1 0 1\n", "line 2: a depot's demand"),
        ("2 1 1 1\n0 9\n1 3 4 0 4\n2 0 0 7 0\n", "line 4: a depot's service time"),
        (vrplib_with("EDGE_WEIGHT_SECTION\n0 8 8 0"), "only under EDGE_WEIGHT_TYPE : EXPLICIT"),
        (SMIO + "DISTANCE_SECTION\n0 8 8 0\n", "only under DISTANCE_FORMAT : FULL_MATRIX"),
        (
            vrplib_with("VEHICLES : 1\nCAPACITY_SECTION\n1 5"),
            "line 3: CAPACITY and CAPACITY_SECTION differ",
        ),
        (vrplib_with("DISTANCE : 9\nVEHICLES_MAX_DURATION : 50"), "line 10: DISTANCE and VEH"),
        (VRPLIB + "SERVICE_TIME : 3\n", "line 14: SERVICE_TIME comes after EOF"),
        (VRPLIB + "\nTIME_WINDOW_SECTION\n1 0 9\n2 0 1\n", "line 15: TIME_WINDOW_SECTION comes"),
        ("DISTANCE 9\n" + VRPLIB, "line 1: expected 'KEY : value'"),
        ("EDGE_WEIGHT_TYPE = CEIL_2D\n" + VRPLIB, "line 1: expected 'KEY : value'"),
        (json.dumps(SCHNEIDER | {"max_duration": 5}), "no key 'max_duration'"),
        (
            json.dumps(SCHNEIDER | {"customers": [{"x": 3, "y": 4, "demand": 4, "zeit": 5}]}),
            r"customers\[0\]: Schneider's format has no key 'zeit'",
        ),
    ],
)
def test_a_value_that_would_be_dropped_is_refused(read, text, message):
    with pytest.raises(lrp.InputError, match=rf"case\.txt.*{message}"):
        read(text)


@pytest.mark.parametrize("lines", ["SERVICE_TIME : 3", "SERVICE_TIME_SECTION\n1 0\n2 3"])
def test_a_service_time_is_spent_at_customers_alone(read, lines):
    verdict = lrp.verify(read(vrplib_with(lines)), lrp.Solution([lrp.Route(0, 0, [0])]))
    assert verdict.trips[0].duration == 5 + 3 + 5


def test_schneiders_labels_change_nothing(read):
    verdict = lrp.verify(read(json.dumps(SCHNEIDER)), lrp.Solution([lrp.Route(0, 0, [0])]))
    assert verdict.cost == 70 + 11 + 2 * 500


def test_akcas_numbers_of_vehicles_are_said_to_be_no_limits(read):
    instance = read("2 1 9 2 0\n0 99 1\n1 1 1 4\n2 2 2 4\n3 0 0 10 50 1\n")
    assert instance.depots[0].max_routes is None and "not taken as limits" in instance.remarks[0]


@pytest.mark.parametrize("title", ["Capacity report", "Distance study 2026", "North"])
def test_a_title_and_a_closing_note_change_nothing(read, title):
    with pytest.warns(InputWarning, match="skipped the text on line 1"):
        titled = read(f"{title}\n\n{VRPLIB}Source: a course\n")
    assert titled.digest == read(VRPLIB).digest


@pytest.mark.parametrize(
    ("customers", "message"),
    [
        ("1,3,4,5\n2 6 8 5\n", "line 1: this may be the row with id 1"),
        ("C1 3 n/a n/a\n2 6 8 5\n", "line 1: this may be the row with id 1"),
        (CUSTOMERS + "3,9,9,5\n", "line 3: a row of customers needs 4 values"),
        (CUSTOMERS + "3\n9\n9\n5\n", "line 3: the row holds only an id"),
        ("zzz demand x y\n" + CUSTOMERS, "line 1: the header puts the columns in another order"),
        ("id zzz x y\n" + CUSTOMERS, "line 1: the header puts the columns in another order"),
    ],
)
@pytest.mark.filterwarnings("ignore::lrp.model.errors.InputWarning")
def test_no_row_or_header_of_an_lrph_file_is_skipped_as_text(read_lrph, customers, message):
    with pytest.raises(lrp.InputError, match=rf"costumer\.txt, {message}"):
        read_lrph(customers)


@pytest.mark.parametrize(
    "customers",
    [
        "Customers of Cali 2026\n" + CUSTOMERS,
        "Demand in the north\n" + CUSTOMERS,
        "zzz x y demand\n" + CUSTOMERS,
        "id demand x y\n1 5 3 4\n2 5 6 8\n",
        CUSTOMERS + "100\n10,5\n",
    ],
)
def test_an_lrph_file_may_have_a_title_a_header_or_stray_cells(read_lrph, customers):
    with pytest.warns(InputWarning, match="skipped"):
        instance = read_lrph(customers)
    assert [(c.x, c.y, c.demand) for c in instance.customers] == [(3, 4, 5), (6, 8, 5)]
