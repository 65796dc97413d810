"""The files that release 1.1.0 wrote open whole."""

import json
import math
from pathlib import Path

import pytest
from support import read_csv, restore

import lrp

RELEASE = Path(__file__).parent / "1.1.0"
WROTE = RELEASE / "wrote"


def test_its_instance_file_opens_whole():
    instance = lrp.read(WROTE / "instance.json")
    content = json.loads((WROTE / "instance.json").read_text(encoding="utf-8"))
    assert instance.vehicle_types == (
        lrp.VehicleType(20, 5, 1.5, 1, 9, "truck", max_distance=90, depot=0),
        lrp.VehicleType(12, 2, 1, 3, id="courier", return_to_depot=False),
    )
    assert dict(instance.units) == {"load": "kg", "distance": "km", "time": "h"}
    for name, table in ("distances", instance.matrix), ("durations", instance.durations):
        assert table.tolist() == [[math.inf if v is None else v for v in r] for r in content[name]]


@pytest.mark.parametrize(
    "instance, plan, cost",
    [("instance.json", "solution.json", "129.70"), ("template", "template.json", "638.98")],
)
def test_its_solution_files_and_tables_open_whole(cli, instance, plan, cost):
    said = cli("check", WROTE / instance, WROTE / plan)
    assert said.status == 0 and f"cost {cost}" in said.out and not said.err
    said = cli("solve", WROTE / instance, "--start", WROTE / plan, "--iterations", 0)
    assert f"cost {cost}" in said.out


def test_its_store_keeps_bounds_and_takes_its_own_configuration_again(cli, tmp_path):
    restore(WROTE / "store.sql.gz", tmp_path / "outputs")
    assert cli("run", f"experiment={WROTE}/config.yaml", "name=again").status == 0
    assert lrp.load_runs("again")["workers"].tolist() == [2] * 4
    assert lrp.load_runs("stored")["curve"].map(len).all()
    (then,), now = read_csv(WROTE / "proved.csv"), lrp.load_runs("proved").iloc[0]
    assert now["optimal"] and now["bound"] == pytest.approx(float(then["bound"]))
