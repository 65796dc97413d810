"""The arrays that a variant's function is given."""

import math

import lrp
from lrp.solving.route_tables import tables_of
from lrp.solving.variant_file import read_variant

INSTANCE = lrp.Instance(
    [lrp.Depot(0, 0)], [lrp.Customer(x, 0) for x in (1, 2, 3)], [lrp.VehicleType()]
)


def test_a_text_equals_only_the_same_text_and_never_a_number_or_a_depot():
    columns = {"customers": {"zone": ["centre", 0, 1]}}
    data, parameters = tables_of(INSTANCE, columns, {"dear": "centre", "cheap": "rim"})
    assert (data.customers.zone == parameters.dear).tolist() == [False, True, False, False]
    assert not (data.customers.zone == parameters.cheap).any()


def test_an_empty_cell_of_a_data_frame_takes_the_default(tmp_path):
    (tmp_path / "v.py").write_text("def price(route, data, parameters):\n    return 1, 0\n")
    (tmp_path / "v.yaml").write_text("target: v.py\ncolumns: {customers: {toll: 7}}\n")
    found = {"customers": {"toll": [1.0, math.nan, None]}}
    variant = read_variant(str(tmp_path / "v.yaml")).on(INSTANCE, found)
    assert variant.columns["customers"]["toll"] == (1, 7, 7)
