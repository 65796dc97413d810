"""Runs on request. They are made in this process, and `made` lists their keys."""

import pytest

import lrp
from lrp.lab.run import on_request
from lrp.lab.run.on_request import OpenExperiment, RunRequest, runs_for
from lrp.lab.run.sandbox import Sandbox
from lrp.lab.run.tasks import FAILED, INFEASIBLE, RunOutcome
from lrp.model.errors import SolverError

INSTANCE = lrp.generate("clrp", 8, 2)
ITERATIONS = 200


def experiment(folder, *settings):
    return OpenExperiment(
        name="mine",
        algorithm="lns",
        parameters={},
        settings=settings,
        output_dir=str(folder),
        workers=1,
    )


def request(seed, label="a", **further):
    return RunRequest(
        instance=INSTANCE, seed=seed, iterations=ITERATIONS, label=label, day="Monday", **further
    )


def test_equal_requests_share_a_run_and_a_later_experiment_finds_it(made, tmp_path):
    requests = [request(1), request(1, label="b"), request(2)]
    with experiment(tmp_path) as first:
        answers = list(runs_for(first, requests))
    assert [answer.request for answer in answers] == requests
    assert [answer.is_new for answer in answers] == [True, False, True]
    expected = lrp.solve(INSTANCE, seed=2, iterations=ITERATIONS)
    assert list(answers[2].solution.routes) == list(expected.routes)
    assert lrp.load_runs("mine", tmp_path)["status"].tolist() == ["ok"] * len(requests)

    with experiment(tmp_path) as later:
        again = list(runs_for(later, requests))
    assert again == [answer._replace(is_new=False) for answer in answers]
    assert made == [answers[0].key, answers[2].key]


def test_requests_are_drawn_only_as_memory_allows(made, monkeypatch, tmp_path):
    monkeypatch.setattr(on_request, "_BATCH_BYTES", 250)
    monkeypatch.setattr(on_request, "_FEWEST_IN_BATCH", 1)
    made_before = []

    def requests():
        for seed in range(7):
            made_before.append(len(made))
            yield request(seed, held_bytes=100)

    with experiment(tmp_path) as opened:
        assert {answer.request.seed for answer in runs_for(opened, requests())} == set(range(7))
    assert made_before == [0, 0, 0, 3, 3, 3, 6]


def test_a_failed_run_raises_and_is_tried_again_but_an_infeasible_one_is_not(monkeypatch, tmp_path):
    outcomes = [RunOutcome(INFEASIBLE, "no room", measures={"wall_seconds": 2.0})]
    outcomes.append(RunOutcome(FAILED, "a crash"))
    monkeypatch.setattr(Sandbox, "run", lambda *_: outcomes.pop())
    with experiment(tmp_path) as opened, pytest.raises(SolverError, match="Monday failed: a crash"):
        list(runs_for(opened, [request(1)]))
    for is_new in (True, False):
        with experiment(tmp_path) as opened:
            (answer,) = runs_for(opened, [request(1)])
        assert (answer.solution, answer.cause, answer.is_new) == (None, "no room", is_new)


def test_nothing_is_written_before_it_is_opened_and_other_settings_are_refused(tmp_path):
    experiment(tmp_path / "store", "runner.hard_limit=9")
    assert not (tmp_path / "store").exists()
    with pytest.raises(lrp.InputError, match="unknown setting of a study 'seeds'"):
        experiment(tmp_path, "seeds=[1]")
