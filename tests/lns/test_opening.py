"""The pilots of a long annealing, its stages on several workers, and its interruption."""

import numpy as np
import pytest
from support import lns_search

import lrp
from lrp.lab.data.generator import generate
from lrp.lns.annealing.annealer import Annealer
from lrp.lns.plans.cutting import cut, divided
from lrp.lns.plans.priced import residual_beside
from lrp.lns.plans.routes import NO_ROUTES
from lrp.lns.running.workers import Job, together
from lrp.solving.execution import execute
from lrp.solving.registry import find

LONG_ROUTES = generate("cvrp", 400, route_size=100)  # so bulky that it gets one long annealing


@pytest.fixture
def jobs(monkeypatch):
    """The jobs of all annealings that are run, in the order in which they begin."""
    seen = []
    run = Annealer.run

    def recording(self, job, *others):
        seen.append(job)
        return run(self, job, *others)

    monkeypatch.setattr(Annealer, "run", recording)
    return seen


def test_together_waits_until_each_job_has_ended():
    results = []
    job = Job(1, None, lambda result, _: results.append(result))
    lane = together([job, job])
    first, second = next(lane), next(lane)
    first.then("a", 0)
    assert next(lane) is None
    second.then("b", 0)
    assert list(lane) == []
    assert results == ["a", "b"]


def test_two_equal_pilots_precede_a_long_annealing_which_keeps_their_routes(jobs):
    lrp.solve(LONG_ROUTES, iterations=800_000, params={"restart_rate": 1})
    longest = max(range(len(jobs)), key=lambda index: jobs[index].iterations)
    strict, loose, opening = jobs[longest - 2 : longest + 1]
    assert (strict.loose_start, loose.loose_start, opening.loose_start) == (False, True, False)
    assert strict.iterations == loose.iterations < opening.iterations / 10
    assert len(opening.plan.stops) == 400


@pytest.mark.parametrize(
    "options", [{"iterations": 40_000}, {"iterations": 800_000, "params": {"without": "pilots"}}]
)
def test_there_are_no_pilots_in_a_short_budget_or_if_they_are_left_out(jobs, options):
    assert lrp.solve(LONG_ROUTES, **options).feasible
    assert not any(job.loose_start for job in jobs)


def test_workers_share_a_long_annealing_in_ever_cooler_stages_with_new_borders(jobs):
    instance = generate("cvrp", 1000, route_size=50)
    options = {"iterations": 300_000, "params": {"wide_region": 300}}
    alone = lrp.solve(instance, **options)
    jobs.clear()
    shared = lrp.solve(instance, workers=2, **options)

    halves = [job for job in jobs if len(job.customers) < 1000][:12]
    stages = list(zip(halves[::2], halves[1::2]))
    for one, other in stages:
        assert np.array_equal(np.sort(np.r_[one.customers, other.customers]), np.arange(1, 1001))
    last_temperatures = [one.cold for one, _ in stages]
    assert last_temperatures == sorted(set(last_temperatures), reverse=True)
    assert len({tuple(job.customers) for job in halves}) > 2
    # If either worker's result were lost, half of the plan would keep its first routes.
    assert shared.cost < 1.02 * alone.cost


@pytest.mark.parametrize("parts", [2, 3, 7])
def test_a_divided_plan_gives_each_route_and_each_spare_vehicle_to_one_region(parts):
    search = lns_search(generate("clrp", 120, 4, vehicle_tightness=0.7), 1)
    problem = search.problem
    plan = search.complete(NO_ROUTES, frozenset(range(4))).plan
    regions = divided(problem, plan, parts, search.generator)
    assert len(regions) == parts
    assert (sum(region.routes for region in regions) == 1).all()
    shares = [cut(problem, plan, region).residual for region in regions]
    for whole, *own in zip(residual_beside(problem, NO_ROUTES), *shares):
        assert sum(own) == pytest.approx(whole)


def test_a_long_annealing_shows_its_progress_and_its_falling_cost():
    shown = []
    lns = find("lns")
    result = execute(
        LONG_ROUTES,
        lns,
        lns.parameters("cvrp", {}),
        seed=1,
        iterations=400_000,
        watcher=lambda spent, cost: shown.append((spent, cost)),
    )
    midway = [cost for spent, cost in shown if spent and 0.2 < spent < 0.96]
    assert midway[0] > midway[-1] >= result.cost


@pytest.mark.parametrize("workers", [1, 2])
def test_an_interruption_keeps_what_a_long_annealing_has_found(monkeypatch, workers):
    options = {"iterations": 200_000, "workers": workers}
    finished = lrp.solve(LONG_ROUTES, **options)
    step = Annealer._step

    def interrupting(self, job, progress, iterations):
        if job.iterations > 50_000 and progress > 0.97:
            raise KeyboardInterrupt
        return step(self, job, progress, iterations)

    monkeypatch.setattr(Annealer, "_step", interrupting)
    with pytest.raises(KeyboardInterrupt) as caught:
        lrp.solve(LONG_ROUTES, **options)
    assert caught.value.result.feasible
    assert caught.value.result.cost < 1.01 * finished.cost
