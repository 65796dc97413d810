"""Runs HiGHS on one thread, within CPU seconds, and asks HiGHS itself how that went."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import highspy

from lrp.model.errors import SolverError
from lrp.toolkit.signals import deferred_signals

_Status = highspy.HighsModelStatus
# The ways in which a solve may end without a failure.
_ANSWERS = (
    _Status.kOptimal,
    _Status.kInfeasible,
    _Status.kUnboundedOrInfeasible,
    _Status.kModelEmpty,
    _Status.kObjectiveBound,
    _Status.kTimeLimit,
    _Status.kIterationLimit,
    _Status.kSolutionLimit,
    _Status.kInterrupt,
)
_LEAST_SECONDS = 0.01  # that a solve gets, even if the budget is spent


def checked(status: Any, what: str) -> None:
    """Raise `SolverError` if the `status` of a call says that HiGHS refused `what` it was given."""
    if status == highspy.HighsStatus.kError:
        raise SolverError(f"HiGHS refused {what}")


def configured(solver: Any, **options: Any) -> Any:
    """Make the solver silent and single-threaded, set these options, and return it."""
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        checked(solver.setOptionValue(name, value), f"the option {name}={value}")
    return solver


def run(solver: Any, seconds: float) -> None:
    """Solve the solver's model within so many CPU seconds. Raises `SolverError` if HiGHS fails.

    HiGHS's own limit is wall time, which a busy machine would use up; so we stop it ourselves.
    """
    deadline = time.thread_time() + max(seconds, _LEAST_SECONDS)
    hooks = [solver.cbMipInterrupt]
    if seconds < math.inf:
        hooks.append(solver.cbSimplexInterrupt)
    _run(solver, hooks, lambda: time.thread_time() > deadline)


def run_until(solver: Any, stopped: Callable[[], bool]) -> None:
    """Solve an integer program, and ask `stopped` between its steps whether to give up."""
    _run(solver, [solver.cbMipInterrupt], stopped)


def _run(solver: Any, hooks: Sequence[Any], stopped: Callable[[], bool]) -> None:
    """HiGHS swallows what a callback raises, so signals wait until it has stopped."""

    def look(event: Any) -> None:
        event.interrupt(bool(signals) or stopped())

    with deferred_signals() as signals:
        for hook in hooks:
            hook.subscribe(look)
        try:
            status = solver.run()
            if status == highspy.HighsStatus.kError and not signals:
                # A process has one scheduler, to which another solve may have given more threads.
                highspy.Highs.resetGlobalScheduler(True)
                status = solver.run()
        finally:
            for hook in hooks:
                hook.unsubscribe(look)
    if status == highspy.HighsStatus.kError or solver.getModelStatus() not in _ANSWERS:
        raise SolverError(f"HiGHS failed: {solver.modelStatusToString(solver.getModelStatus())}")


def solve_model(model: Any, seconds: float, **options: Any) -> Any:
    """Solve a PuLP model within so many CPU seconds, and return the HiGHS solver.

    Ask that solver how it went: PuLP itself calls a stopped search optimal.
    """
    import pulp

    bridge = pulp.HiGHS(msg=False)
    bridge.callSolver = lambda lp: run(configured(lp.solverModel, **options), seconds)
    # PuLP 3 has no name for reaching the node limit, and raises after it has read the values.
    with suppress(KeyError):
        model.solve(bridge)
    return model.solverModel


def has_solution(solver: Any) -> bool:
    """Whether the solver has found a feasible solution, be it optimal or not."""
    return solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
