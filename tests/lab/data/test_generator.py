import runpy

import numpy as np
import pytest

import lrp
from lrp import locations
from lrp.lab.data import generator
from lrp.lab.data.generator import PROBLEMS, WITH_WINDOWS


@pytest.mark.parametrize("problem", [*PROBLEMS, *WITH_WINDOWS])
def test_the_command_and_python_write_the_same_file(cli, tmp_path, problem):
    assert cli("generate", problem, "--customers", 20, "--seed", 5, "--out", "a.json").status == 0
    assert lrp.write(lrp.generate(problem, 20, seed=5), tmp_path / "b.json") == []
    assert (tmp_path / "a.json").read_bytes() == (tmp_path / "b.json").read_bytes()
    assert lrp.read(tmp_path / "a.json").problem == problem


def test_each_control_has_its_effect():
    controls = {"vehicle_tightness": 0.9, "depot_tightness": 0.8, "window_width": 0.1}
    instance = lrp.generate("lrptw", 1000, route_size=10, **controls)
    demand, [vehicle] = sum(c.demand for c in instance.customers), instance.vehicle_types
    assert vehicle.capacity == 125
    assert demand / (vehicle.count * vehicle.capacity) == pytest.approx(0.9, abs=0.01)
    assert demand / sum(d.capacity for d in instance.depots) == pytest.approx(0.8, abs=0.01)
    widths = [c.window_end - c.window_start for c in instance.customers if c.window_start]
    assert np.mean(widths) / instance.depots[0].window_end == pytest.approx(0.1, abs=0.01)

    def nearest(clustering):
        distances = lrp.generate("clrp", 400, clustering=clustering).distance_matrix()
        return np.sort(distances)[:, 1].mean()

    assert nearest(1) < nearest(0.5) < nearest(0)


def test_a_grid_is_a_folder_and_a_slip_writes_nothing(cli, tmp_path):
    cli("generate", "clrp", "--customers", "10,20", "--seed", "1,2", "--out", "set")
    assert sorted(path.stem for path in (tmp_path / "set").iterdir())[::3] == [
        "clrp-n10-s1",
        "clrp-n20-s2",
    ]
    for words, message in (
        (["clrp", "--clustering", "0.5,2"], "between 0 and 1"),
        (["clrp", "--seed", "1,2.5"], "whole number"),
        (["hfvrp", "--depots", "3"], "one depot"),
        (["clrp", "--window-width", "0.1"], "no windows"),
        (["clpr"], "Did you mean 'clrp'"),
    ):
        said = cli("generate", *words, "--out", "other")
        assert said.status == 2 and message in said.err and not (tmp_path / "other").exists()


@pytest.mark.parametrize(
    ("problem", "controls", "message"),
    [
        ("mdvrp", {"depot_tightness": 0.5}, "depots of any capacity"),
        ("clrp", {"route_size": 1}, "needs a route size of"),
        ("mtvrptw", {"vehicle_tightness": 0.5}, "with several trips"),
    ],
)
def test_a_control_that_cannot_have_its_effect_is_refused(problem, controls, message):
    with pytest.raises(lrp.InputError, match=message):
        lrp.generate(problem, 10, **controls)


@pytest.mark.slow
def test_running_the_module_writes_the_bundled_samples_again(tmp_path, monkeypatch):
    def contents(folder):
        return {path.name: lrp.read(path).digest for path in folder.glob("samples/*.json")}

    bundled = contents(locations.DATA)
    monkeypatch.setattr(locations, "DATA", tmp_path)
    runpy.run_path(generator.__file__, run_name="__main__")
    assert bundled and contents(tmp_path) == bundled
