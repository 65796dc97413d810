import os
from pathlib import Path

import pytest
from support import read_csv

import lrp
from lrp.formats.converting import losses
from lrp.formats.named.catalogue import fetch_file
from lrp.lab.data.references import best_known

SOLOMON = """TINY1

VEHICLE
NUMBER     CAPACITY
  2         50

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0      0      0      0    100      0
    1      3      4     10     20     30      5
"""


def test_solomons_format(tmp_path):
    (path := tmp_path / "tiny.txt").write_text(SOLOMON)
    instance = lrp.read(path)
    assert instance.customers == (lrp.Customer(3, 4, 10, 5, "1", window_start=20, window_end=30),)
    assert (instance.vehicle_types[0].count, instance.depots[0].window_end) == (2, 100)
    path.write_text(SOLOMON.replace("20     30", "40     30"))
    with pytest.raises(lrp.InputError, match="line 11: window_end is 30"):
        lrp.read(path)


@pytest.mark.parametrize("problem", ["vrptw", "sdvrptw", "pcvrptw", "mtvrptw"])
def test_vrplib_holds_the_samples(problem):
    assert losses(lrp.read(f"samples/{problem}-12"), "vrplib") == []


def test_each_mirrored_solution_has_its_best_known_cost(cli, mirror):
    rows = read_csv(Path(os.environ["LRP_DATA_MIRROR"], "manifest.csv"))
    rows = [
        r
        for r in rows
        if r["set"].endswith("tw") and (r["role"], r["mirrored"]) == ("solution", "1")
    ]
    assert rows
    for name in (f"{row['set']}/{row['instance']}" for row in rows):
        said = cli("check", name, fetch_file(name, "solution"))
        cost = float(said.out.split("feasible, cost ")[1].split()[0])
        assert (said.status, said.err, cost) == (0, "", pytest.approx(best_known(name), abs=0.011))
