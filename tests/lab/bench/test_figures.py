"""The benchmarks' arithmetic, on machines that are made up and whose speeds are thus known."""

import itertools
import os
from types import SimpleNamespace

import pytest

import lrp
from lrp.lab.bench import kernels, laboratory, moves
from lrp.lab.bench.probe import Probed


def test_two_workers_are_compared_by_wall_time_and_each_kernel_with_the_plain_one(monkeypatch):
    def probe(instance, time_limit, workers=1):
        # Alone, a worker makes 1,000 iterations a second; beside another, 900. Windows halve that.
        rate = {1: 1000, 2: 900}[workers] / (2 if instance.scheduled else 1)
        return Probed(
            cpu_seconds=workers * time_limit,
            wall_seconds=time_limit,
            first_feasible=0.25,
            iterations=rate * workers * time_limit,
            megabytes=300,
            warm_up_seconds=0,
        )

    monkeypatch.setattr(kernels, "probe", probe)
    monkeypatch.setattr(kernels, "SCALE_SIZES", [(10, 2)])
    monkeypatch.setattr(kernels, "KERNEL_CUSTOMERS", 10)
    rows = [line.split() for line in kernels.scale()]
    by_workers = {row[2]: row[5:7] for row in rows if row[:2] == ["10", "2"]}
    assert by_workers == {"1": ["1,000", "1.00"], "2": ["1,800", "1.80"]}
    assert ["plain", "1,000", "100%"] in rows and ["time", "windows", "500", "50%"] in rows


def test_each_kernel_is_compiled_into_an_empty_cache(monkeypatch):
    def probe(instance, variables, iterations):
        cache = variables["LRP_CACHE_DIR"]
        seconds = 0 if os.listdir(cache) else 40 + 20 * instance.scheduled
        os.makedirs(os.path.join(cache, "kernels"), exist_ok=True)
        return SimpleNamespace(warm_up_seconds=seconds)

    monkeypatch.setattr(kernels, "probe", probe)
    _, *lines = kernels.compiling()
    seconds = dict(line.rsplit(maxsplit=1) for line in lines)
    assert seconds.pop("time windows") == "60.0" and set(seconds.values()) == {"40.0"}


def test_the_cost_of_a_run_is_told_apart_from_that_of_starting_the_command(monkeypatch):
    stored = set()

    def time_run(folder, name, *settings, runs):
        """A command takes 3 s to start, and each run that is not stored 10 ms beyond its own."""
        given = dict(setting.split("=") for setting in settings)
        own = float(given.get("params.seconds", 0))
        new = {(name, given.get("params.round"), own, seed) for seed in range(runs)} - stored
        stored.update(new)
        workers = int(given.get("runner.n_jobs", 2))
        return laboratory.Usage(3 + len(new) * (own + 0.01) / workers, 200)

    monkeypatch.setattr(laboratory, "time_run", time_run)
    monkeypatch.setattr(laboratory, "time_table", lambda *_: laboratory.Usage(1.5, 100))
    speed_up, _, _, *stores = laboratory.lab()
    assert "less 3.0 s of start-up" in speed_up and speed_up.endswith("2.00 times as fast")
    assert {tuple(line.split()[1:]) for line in stores} == {("3.0", "200", "1.5", "100", "10.0")}


@pytest.mark.slow
def test_a_command_that_fails_gives_no_figure():
    with laboratory.scratch_folder() as folder:
        assert lrp.solve(lrp.read(folder / "one"), folder / "solver.yaml").cost == 2 * 5
        with pytest.raises(RuntimeError, match=r"lrp table absent .* failed"):
            laboratory.time_table(folder, "absent")


@pytest.mark.slow
def test_the_rate_of_tabu_steps_leaves_out_the_step_that_compiles(monkeypatch):
    clock = SimpleNamespace(process_time=lambda: 0.0, perf_counter=itertools.count().__next__)

    class Walk(moves.Walk):
        def tabu_step(self, kinds):
            """The first step takes a minute, and each later one an eighth of a second."""
            now = clock.process_time() + (0.125 if self.tally.iteration else 60)
            clock.process_time = lambda: now
            self.tally.iteration += 1

    monkeypatch.setattr(moves, "Walk", Walk)
    monkeypatch.setattr(moves, "time", clock)
    monkeypatch.setattr(moves, "subprocess", SimpleNamespace(run=lambda *_, **__: None))
    monkeypatch.setattr(moves, "_SIZES", [(6, 2)])
    monkeypatch.setattr(moves, "_START_ITERATIONS", 1)
    _, _, *lines, _ = moves.moves()
    rates = dict(line.rsplit(maxsplit=1) for line in lines)
    assert rates == dict.fromkeys([*moves.NAMES, "all five"], "8")
