import itertools
import math
import signal
import time

import highspy
import numpy as np
import pulp
import pytest

from lrp.model.errors import SolverError
from lrp.toolkit import highs


def market_split(rows, columns):
    """Small, and very hard for branch and bound."""
    solver = highs.configured(highspy.Highs())
    choices = solver.addBinaries(columns)
    for weights in np.random.default_rng(1).integers(1, 100, (rows, columns)).tolist():
        solver.addConstr(sum(w * x for w, x in zip(weights, choices)) == sum(weights) // 2)
    return solver


def test_an_error_is_not_taken_for_an_answer(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    with pytest.raises(SolverError):
        highs.run(market_split(1, 2), 1)
    with pytest.raises(SolverError, match="no_such"):
        highs.configured(highspy.Highs(), no_such=1)


def test_the_limit_is_on_the_cpus_clock(monkeypatch):
    clock = itertools.count()
    monkeypatch.setattr(time, "thread_time", lambda: next(clock) * 100.0)
    highs.run(solver := market_split(5, 40), 1000)
    assert solver.getModelStatus() == highspy.HighsModelStatus.kInterrupt


def test_a_search_is_stopped_when_asked_and_then_has_no_solution():
    solver = market_split(5, 40)
    highs.run_until(solver, lambda: True)
    assert solver.getModelStatus() == highspy.HighsModelStatus.kInterrupt
    assert not highs.has_solution(solver)


def test_ctrl_c_stops_the_search_and_is_raised_afterwards():
    def press_ctrl_c():
        signal.raise_signal(signal.SIGINT)
        return False

    solver = market_split(5, 40)
    former = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            highs.run_until(solver, press_ctrl_c)
    finally:
        signal.signal(signal.SIGINT, former)
    assert solver.getModelStatus() == highspy.HighsModelStatus.kInterrupt


def test_an_infeasible_program_is_an_answer_and_an_unbounded_one_a_failure():
    solver = highs.configured(highspy.Highs(), presolve="off")
    x = solver.addVariable(obj=-1)
    with pytest.raises(SolverError, match="Unbounded"):
        highs.run(solver, math.inf)
    solver.addConstr(x <= -1)
    highs.run(solver, math.inf)
    assert not highs.has_solution(solver)


def test_a_solve_succeeds_after_another_has_taken_more_threads():
    highspy.Highs.resetGlobalScheduler(True)
    highs.configured(market_split(1, 2), threads=2).run()
    solver = highs.configured(highspy.Highs())
    solver.addVariable(lb=3, obj=2)
    highs.run(solver, 10)
    assert solver.getObjectiveValue() == 2 * 3


def test_a_pulp_model_gets_the_best_of_all_packings():
    weights, values = [3, 4, 5, 6], [4, 5, 7, 8]
    model = pulp.LpProblem(sense=pulp.LpMaximize)
    taken = [model.add_variable(f"x{item}", cat="Binary") for item in range(4)]
    model += pulp.lpDot(values, taken)
    model += pulp.lpDot(weights, taken) <= 10
    assert highs.has_solution(highs.solve_model(model, 10))
    packings = (x for x in itertools.product((0, 1), repeat=4) if np.dot(weights, x) <= 10)
    assert model.objective.value() == pytest.approx(max(np.dot(values, x) for x in packings))
