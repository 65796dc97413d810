"""What a worker makes of a task. Its steps are called here, without its process and its pipes."""

from dataclasses import replace

import pytest
from support import plugin

from lrp import Customer, Depot, Instance, VehicleType
from lrp.blocks import warming
from lrp.lab.run import worker
from lrp.lab.run.tasks import FAILED, INFEASIBLE, OK, Task
from lrp.solving.registry import find
from lrp.solving.variant_file import read_variant

TWO = Instance([Depot(0, 0)], [Customer(3, 4, 1), Customer(6, 8, 1)], [VehicleType(5)])


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.setenv("LRP_SCRATCH", str(tmp_path / "scratch"))


def task_for(name, **changes):
    algorithm = find(str(name))
    task = Task("key", TWO, algorithm, algorithm.code_digest(), {}, 1, None, None)
    return replace(task, **changes)


def outcome_of(task):
    return worker._run(task, task.algorithm)


def test_other_code_than_was_planned_is_not_run(tmp_path):
    with pytest.raises(RuntimeError, match="differ from those that planned this run"):
        worker._prepare(task_for(plugin(tmp_path, "mine", ""), code="of another release"))


@pytest.mark.parametrize(
    ("text", "jit_disabled", "warmed"),
    [
        ("extends: gsa", "0", ["gsa"]),
        ("extends: gsa", "1", []),
        ("target: plain.py", "0", []),
        ("target: built.py", "0", ["blocks"]),
    ],
)
def test_the_kernels_that_a_run_will_use_are_compiled_before_its_clock_starts(
    tmp_path, monkeypatch, text, jit_disabled, warmed
):
    plugin(tmp_path, "plain", "")
    plugin(tmp_path, "built", "from lrp import blocks")
    (tmp_path / "mine.yaml").write_text(text)
    calls = []
    monkeypatch.setenv("NUMBA_DISABLE_JIT", jit_disabled)
    monkeypatch.setattr(warming, "warm_up", lambda _: calls.append("blocks"))
    monkeypatch.setattr(worker, "execute", lambda _, method, *__, seed: calls.append(method.name))
    assert worker._prepare(task_for(tmp_path / "mine.yaml")).name == "mine"
    assert calls == warmed


def test_an_outcome_has_the_reloads_and_the_verifiers_cost_whatever_the_method_says(tmp_path):
    body = "context.facts.update(cost=1, moves=7, mood='good')\n"
    body += "return lrp.Solution([lrp.Route(0, 0, [0, 1], [1])])"
    path = plugin(tmp_path, "mine", body)
    path.write_text("target: mine.py\nsupports: [several trips]")
    instance = replace(TWO, vehicle_types=[VehicleType(1, max_trips=2)])
    outcome = outcome_of(task_for(path, instance=instance))
    assert (outcome.status, outcome.routes) == (OK, [[0, 0, [0, 1], [1]]])
    assert (outcome.measures["cost"], outcome.measures["moves"]) == (2 * 5 + 2 * 10, 7)
    assert "mood" not in outcome.measures


@pytest.mark.parametrize(
    ("answer", "status", "cause"),
    [
        ("None", INFEASIBLE, "no feasible solution was found"),
        ("lrp.Solution([lrp.Route(0, 0, [0])])", FAILED, "a wrong solution: customer 1"),
    ],
)
def test_finding_nothing_is_a_result_but_a_wrong_answer_is_a_failure(
    tmp_path, answer, status, cause
):
    outcome = outcome_of(task_for(plugin(tmp_path, "mine", f"return {answer}")))
    assert outcome.status == status and outcome.cause.startswith(cause)
    assert "cost" not in outcome.measures and not outcome.curve


def test_breaking_a_variants_rule_is_a_fault_only_of_a_method_that_could_know_it(tmp_path):
    (tmp_path / "v.py").write_text("def evaluate(*_): return 0, ['too loud']")
    (tmp_path / "v.yaml").write_text("target: v.py")
    variant = read_variant(tmp_path / "v.yaml").on(TWO, {})
    blind = outcome_of(task_for("savings", variant=variant))
    assert (blind.status, blind.cause) == (INFEASIBLE, "it breaks the variant: too loud")
    own = outcome_of(task_for(plugin(tmp_path, "mine", ""), variant=variant))
    assert (own.status, own.cause) == (FAILED, "a wrong solution: too loud")
