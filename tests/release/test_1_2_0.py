"""The files that release 1.2.0 wrote open whole."""

import json
from pathlib import Path

import pytest
from support import read_csv, restore

import lrp

WROTE = Path(__file__).parent / "1.2.0" / "wrote"


def test_its_instance_file_opens_whole(tmp_path):
    lrp.write(lrp.read(WROTE / "instance.json"), tmp_path / "again.json")
    then, now = (
        json.loads(path.read_bytes()) for path in (WROTE / "instance.json", tmp_path / "again.json")
    )
    assert then | {"format": now["format"]} == {key: now[key] for key in then}


def test_its_plan_keeps_its_reload_and_its_skipped_customer(cli):
    instance, plan = WROTE / "instance.json", WROTE / "solution.json"
    said = cli("check", instance, plan)
    assert said.status == 0 and "cost 232.00" in said.out and not said.err
    said = cli("solve", instance, "--start", plan, "--iterations", 0, "--out", "plan.csv")
    assert "cost 232.00" in said.out
    then, now = read_csv(WROTE / "plan.csv"), read_csv(Path("plan.csv"))
    assert [{name: row[name] for name in then[0]} for row in now] == then


def test_its_export_is_verified(cli):
    said = cli("verify", WROTE / "export")
    assert said.status == 0 and "2 solutions" in said.out


def test_its_store_keeps_trips_and_the_runs_of_a_study(tmp_path):
    restore(WROTE / "store.sql.gz", tmp_path / "outputs")
    runs = lrp.load_runs("stored", tmp_path / "outputs", routes=True)
    assert any(route.reloads for routes in runs["routes"] for route in routes)
    for run in runs.itertuples():
        verdict = lrp.verify(lrp.read(f"samples/{run.instance}"), lrp.Solution(run.routes))
        assert verdict.cost == pytest.approx(run.cost)
    assert len(lrp.load_runs("design-days", tmp_path / "outputs")) == 77
