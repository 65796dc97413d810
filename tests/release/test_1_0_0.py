"""What release 1.0.0 offered and wrote keeps working. Never change the files in its folder."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from support import ROOT, read_csv, restore

import lrp
from lrp.lab.plan.options import Library
from lrp.solving.registry import find

RELEASE = Path(__file__).parent / "1.0.0"
WROTE = RELEASE / "wrote"
NAMES = yaml.safe_load((RELEASE / "names.yaml").read_text(encoding="utf-8"))


def test_a_program_with_a_plugin_and_an_experiment_file(tmp_path):
    folder = shutil.copytree(RELEASE, tmp_path / "copy")
    done = subprocess.run(
        [sys.executable, "program.py"], cwd=folder, capture_output=True, text=True
    )
    assert done.stdout.endswith("The program ran to its end.\n"), done.stderr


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


def test_its_store_opens_whole(cli, tmp_path):
    restore(WROTE / "store.sql.gz", tmp_path / "outputs")
    assert cli("report", "stored").status == 1  # some of its runs failed
    then, now = read_csv(WROTE / "runs.csv"), read_csv(tmp_path / "outputs/stored/runs.csv")
    assert [{name: row[name] for name in then[0]} for row in now] == then
    assert (tmp_path / "outputs/stored/figures/map-2.pdf").exists()
    runs = lrp.load_runs("reused")
    assert runs["cost"].tolist() == [float(row["cost"]) for row in then[:2]]
    assert runs["curve"].map(len).all()


def test_its_store_takes_new_runs_and_keeps_the_old(cli, tmp_path):
    restore(WROTE / "store.sql.gz", tmp_path / "outputs")
    assert cli("run", f"experiment={RELEASE}/study/study.yaml", "algorithm=hybrid").status == 0
    assert len(lrp.load_runs("study")) == 1 and lrp.load_runs("stored")["cost"].count() == 10


def test_the_first_store_of_format_1_opens_whole(cli, tmp_path):
    restore(RELEASE.parent / "store-format-1.sql.gz", tmp_path / "outputs")
    runs = lrp.load_runs("kept")
    assert runs["status"].tolist() == ["ok"] * 4 and runs["curve"].map(len).all()
    assert cli("report", "kept").status == 0
    assert (tmp_path / "outputs/kept/figures/map-1.pdf").exists()


@pytest.mark.parametrize("command", NAMES["commands"])
def test_its_commands_keep_their_flags(cli, command):
    assert set(NAMES["commands"][command]) <= set(re.findall(r"-[\w-]+", cli(command, "-h").out))


def test_its_algorithms_keep_their_parameters():
    for algorithm, names in NAMES["parameters"].items():
        assert set(names) <= set(find(algorithm).parameter_names), algorithm


def test_its_settings_options_and_make_targets_stay(cli):
    config = yaml.safe_load(cli("run", "experiment=demo", "--cfg").out)
    for key in set(NAMES["settings"]) - {"overrides"}:
        group, _, name = key.rpartition(".")
        assert name in (config[group] if group else config), key
    for group, options in NAMES["options"].items():
        assert all(Library().path(group, option).is_file() for option in options)
    targets = re.findall(r"^([\w-]+):", (ROOT / "Makefile").read_text(), re.MULTILINE)
    assert set(NAMES["make"]) <= set(targets)
