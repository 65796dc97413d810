"""The files that release 1.0.0 wrote open whole."""

import json
from pathlib import Path

from support import restore

import lrp

RELEASE = Path(__file__).parent / "1.0.0"
WROTE = RELEASE / "wrote"


def test_its_instance_file_opens_whole():
    instance = lrp.read(WROTE / "instance.json")
    content = json.loads((WROTE / "instance.json").read_text(encoding="utf-8"))
    assert instance.depots[:2] == (
        lrp.Depot(0, 0, 30, 12.5, 2, "Málaga", "open"),
        lrp.Depot(20, 5, None, 40, None, "007"),
    )
    assert instance.customers[4] == lrp.Customer(14, -3, 12, 0.5, "c4")
    assert instance.vehicle_types[0] == lrp.VehicleType(20, 5, 1.5, 1, 90, "truck")
    assert instance.distance_matrix().tolist() == content["distances"]


def test_its_solution_file_opens_whole(cli):
    files = WROTE / "instance.json", WROTE / "solution.json"
    said = cli("check", *files)
    assert said.status == 0 and "cost 138.80" in said.out and not said.err
    assert "cost 138.80" in cli("solve", files[0], "--start", files[1], "--iterations", 0).out


def test_its_store_keeps_failed_runs_and_takes_new_ones(cli, tmp_path):
    restore(WROTE / "store.sql.gz", tmp_path / "outputs")
    assert cli("report", "stored").status == 1  # some of its runs failed
    runs = lrp.load_runs("reused")
    assert runs["cost"].tolist() == lrp.load_runs("stored")["cost"].tolist()[:2]
    assert runs["curve"].map(len).all()
    assert cli("run", f"experiment={RELEASE}/study/study.yaml", "algorithm=hybrid").status == 0
    assert len(lrp.load_runs("study")) == 1 and lrp.load_runs("stored")["cost"].count() == 10


def test_the_first_store_of_format_1_opens_whole(cli, tmp_path):
    restore(RELEASE.parent / "store-format-1.sql.gz", tmp_path / "outputs")
    runs = lrp.load_runs("kept")
    assert runs["status"].tolist() == ["ok"] * 4 and runs["curve"].map(len).all()
    assert cli("report", "kept").status == 0
    assert (tmp_path / "outputs/kept/figures/map-1.pdf").exists()
