"""TSPLIB's layouts and rules, the costs of VRPLIB fleets, Akca, SMIO, and refused formats."""

import os

import pytest

import lrp

HEAD = "NAME: t\nDIMENSION: {}\nCAPACITY: 9\n"
TAIL = "DEMAND_SECTION\n{}DEPOT_SECTION\n1\n-1\nEOF\n"
FULL = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
STREAMS = {
    "FULL_MATRIX": "0 1 2 3 1 0 4 5 2 4 0 6 3 5 6 0",
    "UPPER_ROW": "1 2 3 4 5 6", "LOWER_COL": "1 2 3 4 5 6",
    "LOWER_ROW": "1 2 4 3 5 6", "UPPER_COL": "1 2 4 3 5 6",
    "UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6 0", "LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
    "LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6 0", "UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
}  # fmt: skip
FLEET = (
    "DIMENSION : 2\nEDGE_WEIGHT_TYPE : EUC_2D\nVEHICLES : 2\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n"
    "CAPACITY_SECTION\n1 5\n2 9\nVEHICLES_FIXED_COST_SECTION\n1 100\n2 500\n"
    "VEHICLES_UNIT_DISTANCE_COST_SECTION\n1 100\n2 200\n" + TAIL.format("1 0\n2 1\n")
)
SMIO = """# generated
NAME : t
CUSTOMERS : 2
DEPOTS : 1
VEHICLE_CAPACITY : 9
ROUTE_FIXED_COST : 2.50
DISTANCE_FORMAT : COORDS
DEPOT_SECTION
1 0 0 10.0 50 3
CUSTOMER_SECTION
2 1 1 4
3 -1 1 4  # the last
EOF
"""


@pytest.mark.parametrize("layout", STREAMS)
def test_the_nine_layouts(read, layout):
    body = f"EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n"
    text = HEAD.format(4) + body + STREAMS[layout] + "\n" + TAIL.format("1 0\n2 1\n3 1\n4 1\n")
    assert read(text).distance_matrix().tolist() == FULL


@pytest.mark.parametrize(
    ("rule", "point", "distance"),
    [
        ("CEIL_2D", "1 1", 2),
        ("EXACT_2D", "1.5 2", 2.5),
        ("ATT", "30 40", 16),  # the root of 2500 / 10 is 15.8
        ("GEO", "1.30 0", 167),  # a degree and a half, at 111.3 km each, is 166.99
    ],
)
def test_the_rules(read, rule, point, distance):
    body = f"EDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION\n1 0 0\n2 {point}\n"
    instance = read(HEAD.format(2) + body + TAIL.format("1 0\n2 1\n"))
    assert instance.distance_matrix().tolist() == [[0, distance], [distance, 0]]


@pytest.mark.parametrize(
    ("head", "scale"),
    [
        ("NAME : mine\nTYPE : HFVRP\n", 1),
        ("NAME : instance\nTYPE : HFVRP\n", 100),  # as release 1.0.0 wrote it
        ("COMMENT : Modified by Sadykov, Pessoa and Uchoa, for PyVRP\n", 100),
    ],
)
def test_the_costs_of_a_fleet(cli, read, tmp_path, head, scale):
    costs = [(100 / scale, 100 / scale), (500 / scale, 200 / scale)]
    fleet = read(head + FLEET).vehicle_types
    assert [(vehicle.fixed_cost, vehicle.cost_per_distance) for vehicle in fleet] == costs
    cli("convert", "case.txt", "copy.vrp")
    assert lrp.read(tmp_path / "copy.vrp").vehicle_types == fleet


def test_akca(read):
    instance = read("1 1 9 2 0\n0 99 1\n1 1 1 4\n2 0 0 10 50 3\n")
    assert lrp.solve(instance, iterations=9).cost == 10 + 2 + 2 * 2


def test_smio_and_its_solution_file(cli, read, tmp_path):
    assert read(SMIO).depots[0].max_routes == 3
    cli("solve", "case.txt", "--iterations", 99, "--out", "plan.sol")
    text = (tmp_path / "plan.sol").read_text()
    assert text.endswith(
        "COST : 17.30\nDEPOTS_OPENED : 1\nROUTES : 1\nDEPOT 1\n  ROUTE : 2 3\nEOF\n"
    )
    assert cli("check", "case.txt", "plan.sol")[::2] == (0, "")
    assert (
        "agree with --rounding tenths"
        in cli("check", "case.txt", "plan.sol", "--rounding", "exact").err
    )
    (tmp_path / "plan.sol").write_text(text.replace("2 3", "2 4"))
    assert "line 6: 4 is no customer" in cli("check", "case.txt", "plan.sol").err


def test_smio_with_a_matrix(read):
    text = SMIO.replace(": COORDS", ": FULL_MATRIX")
    instance = read(text.replace("EOF", "DISTANCE_SECTION\n0 1 9\n9 0 1\n1 9 0\nEOF"))
    assert lrp.solve(instance, iterations=99).cost == 10 + 2.5 + 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_may_be_large_up_to_a_limit(tmp_path, encoding):
    matrix = "DISTANCE_SECTION\n0 1 9\n" + (" " * 2**20 + "\n") * 17 + "9 0 1\n1 9 0\nEOF"
    text = SMIO.replace(": COORDS", ": FULL_MATRIX").replace("EOF", matrix)
    (path := tmp_path / "large.txt").write_text(text, encoding)
    assert lrp.read(path).matrix.tolist() == [[0, 1, 9], [9, 0, 1], [1, 9, 0]]
    os.truncate(path, 129 * 2**20)
    with pytest.raises(lrp.InputError, match="more than the limit of 128 MB"):
        lrp.read(path)


def test_a_matrix_for_too_many_places_is_refused_by_its_header(read):
    explicit = HEAD.format(12_001) + "EDGE_WEIGHT_TYPE: EXPLICIT\n"
    full = SMIO.replace(": COORDS", ": FULL_MATRIX").replace("CUSTOMERS : 2", "CUSTOMERS : 12000")
    for text in (explicit, full):
        with pytest.raises(lrp.InputError, match="limit of 12,000 for a given matrix"):
            read(text)


@pytest.mark.parametrize(
    ("problem", "customers", "depots", "form"),
    [("lrptw", 2500, 1000, "cordeau"), ("sdvrptw", 9000, 1, "vrplib")],
)
def test_lists_that_no_file_could_hold_are_not_written(tmp_path, problem, customers, depots, form):
    with pytest.raises(lrp.InputError, match=f"the {form} format lists .* write json"):
        lrp.write(lrp.generate(problem, customers, depots), tmp_path / "copy", form)


@pytest.mark.parametrize(
    ("rows", "values"),
    [
        ("0 1.5 2.750\n9 0 1", [0, 1.5, 2.75]),
        ("0 1e1 +3\n9 0 1", [0, 10, 3]),
        ("0 1,5 2,750\n9 0 1", [0, 1.5, 2.75]),
        ("0 2.750 3\n9 0 1,5", [0, 2750, 3]),
    ],
)
def test_a_matrix_is_read_with_the_decimal_mark_of_its_file(read, rows, values):
    head = HEAD.format(3) + "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n"
    instance = read(f"{head}{rows}\n1 9 0\n" + TAIL.format("1 0\n2 1\n3 1\n"))
    assert instance.matrix[0].tolist() == values


@pytest.mark.parametrize("cell", ["1..2", "9" * 400, "1_0", "nan"], ids=range(4))
def test_a_bad_distance_is_named_with_its_line(read, cell):
    text = SMIO.replace(": COORDS", ": FULL_MATRIX")
    with pytest.raises(lrp.InputError, match=rf"line \d+: a distance (is )?'{cell[:4]}"):
        read(text.replace("EOF", f"DISTANCE_SECTION\n0 1 9\n9 0 {cell}\n1 9 0\nEOF"))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("2 9 1\n0 4 5 0 0 99 0 0 0\n", "Li and Lim"),
    ],
)
def test_a_known_format_is_refused_by_its_name(read, text, name):
    with pytest.raises(lrp.InputError, match=name):
        read(text)
