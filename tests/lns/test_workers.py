import json
import signal
import threading
import time
from dataclasses import replace

import numpy as np
import pytest
from support import KINDS, lns_search, random_instance, read_csv, start

import lrp
from lrp.lab.data.generator import generate
from lrp.lab.run import runners
from lrp.lns.annealing.options import AnnealingOptions
from lrp.lns.plans.best_plans import BestPlans
from lrp.lns.plans.cutting import routes_by_place
from lrp.lns.plans.priced import residual_beside
from lrp.lns.plans.routes import NO_ROUTES
from lrp.lns.regions import Regions
from lrp.lns.running.workers import Job, WorkerPool, side_by_side


@pytest.mark.parametrize("problem", ["clrp", "hfvrp"])
@pytest.mark.parametrize("workers", [2, 3])
def test_seed_iterations_and_workers_decide_the_routes(problem, workers):
    instance = generate(problem, 200, 1 if problem == "hfvrp" else 8)
    options = {"iterations": 60_000, "workers": workers, "params": {"wide_region": 80}}
    one, again, other = (lrp.solve(instance, seed=seed, **options) for seed in (1, 1, 2))
    assert one.feasible and one.routes == again.routes != other.routes
    assert one.facts["iterations"] == 60_000


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("workers", [4, "auto"])
def test_more_workers_than_there_is_work_for(kind, workers):
    instance = random_instance(kind, 2, 4)
    alone, together = (lrp.solve(instance, iterations=3000, workers=n) for n in (1, workers))
    assert together.cost == pytest.approx(alone.cost)


def test_results_are_taken_in_the_order_of_their_work_however_long_they_take():
    annealer, taken = lns_search(random_instance("clrp", 1), 1).annealer, []

    def job(name, work, seconds):
        return Job(work, lambda *_: time.sleep(seconds), lambda *_: taken.append(name))

    WorkerPool(annealer, 2, 0.0, True).work([job("a", 1, 0.1), job("b", 5, 0), job("c", 1, 0)])
    assert taken == ["a", "c", "b"]


def test_the_workers_share_one_matrix():
    annealer = lns_search(random_instance("everything", 1), 1).annealer
    one, other = annealer.state, annealer.twin().state
    assert other.distance is one.distance and other.transposed is one.transposed
    assert other.nodes is not one.nodes


@pytest.mark.parametrize("workers", [0, -1, 1.5, True, "many", None, 10**9])
def test_a_wrong_number_of_workers(workers):
    with pytest.raises(lrp.InputError, match="write a number from 1 to 256, or auto"):
        lrp.solve(random_instance("clrp", 1), workers=workers)


def test_a_method_for_one_core_refuses_more():
    with pytest.raises(lrp.InputError, match="hybrid works on one core"):
        lrp.solve(random_instance("clrp", 1), "hybrid", workers=2)


@pytest.mark.parametrize("workers", [1, 2])
def test_an_interruption_carries_the_best_plan_and_leaves_no_thread(monkeypatch, workers):
    enter, calls = BestPlans.enter, iter(range(99))

    def interrupting(self, outcome):
        enter(self, outcome)
        if next(calls) == 5:
            raise KeyboardInterrupt

    monkeypatch.setattr(BestPlans, "enter", interrupting)
    with pytest.raises(KeyboardInterrupt) as caught:
        lrp.solve(generate("clrp", 60, 6, seed=1), time_limit=1000, workers=workers)
    assert caught.value.result.feasible
    assert not [each for each in threading.enumerate() if each.name.startswith("lns")]


def test_the_command_shows_progress_and_writes_its_plan_on_ctrl_c(tmp_path):
    words = "solve", "samples/clrp-60", "--time-limit", 1000, "--workers", 2, "--out", "plan.json"
    process = start(
        *words, cwd=tmp_path, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    assert any("%: best cost" in line for line in process.stderr)
    process.send_signal(signal.SIGINT)
    out, err = process.communicate(timeout=60)
    assert process.returncode == 130 and "best plan so far" in out and "Traceback" not in err
    assert json.loads((tmp_path / "plan.json").read_text())["feasible"]


def test_the_laboratory_keeps_within_its_cores(cli, tmp_path, monkeypatch):
    pools, pool = [], runners.Parallel
    monkeypatch.setattr(runners, "cores", lambda: 3)
    monkeypatch.setattr(runners, "Parallel", lambda n, *a, **k: pools.append(n) or pool(n, *a, **k))
    words = "run", "instances=samples/clrp-12", "iterations=500", "runner.n_jobs=3", "name=workers"
    assert cli(*words, "workers=2").status == 0 and pools == [1]
    assert float(read_csv(tmp_path / "outputs/workers/runs.csv")[0]["workers"]) == 2
    said = cli(*words, "workers=4")
    assert said.status == 2 and "workers=4, but this machine has 3 cores" in said.err


@pytest.mark.parametrize(("workers", "order"), [(1, "aaabbc"), (2, "ababac")])
def test_workers_take_different_lanes(workers, order):
    annealer, begun = lns_search(random_instance("clrp", 1), 1).annealer, []

    def lane(names):
        for name in names:
            begun.append(name)
            yield Job(2 if name == "a" else 3, lambda *_: None, lambda *_: None)

    WorkerPool(annealer, workers, 0.0, True).work(
        side_by_side([lane("aaa"), lane("bb"), lane("c")])
    )
    assert "".join(begun) == order


def test_regions_that_are_annealed_at_once_do_not_both_use_up_a_depot(monkeypatch):
    s, orders = lns_search(generate("clrp", 300, 2, seed=1), 10**6), []
    base = s.complete(NO_ROUTES, frozenset({0, 1}))
    s.calibrate(base.plan)
    s.workers.work([s.annealing(base, AnnealingOptions(effort=20), lambda _: None)])
    monkeypatch.setattr(s, "p", replace(s.p, wide_region=100))
    monkeypatch.setattr(s.workers, "size", 3)
    monkeypatch.setattr(s.annealer, "run", lambda order, *_: orders.append(order))
    regions, best = Regions(s), s.plans.best
    for job in [next(regions.step(best.depots)) for _ in range(3)]:
        job.run(s.annealer, s.workers.clock)
    demands, depots = s.network.places["demand"], best.plan.routes["depot"]
    homes = depots[routes_by_place(s.network, best.plan)]
    used = [np.bincount(homes[o.customers], demands[o.customers], 2) for o in orders]
    slack = residual_beside(s.problem, best.plan).capacity
    granted = sum((o.residual.capacity - u) * (u > 0) for o, u in zip(orders, used))
    assert np.count_nonzero(used, axis=0).max() > 1
    assert granted == pytest.approx(slack * np.any(used, axis=0))
