"""Solves a PuLP model with HiGHS, and asks HiGHS itself how that went."""

import math
from contextlib import suppress
from typing import Any

import highspy
import pulp


def solve_model(model: Any, seconds: float, **options: Any) -> Any:
    """Returns the solver, whose status can be trusted: PuLP calls a stopped search optimal."""
    limit = None if seconds == math.inf else max(seconds, 0.01)
    # PuLP 3 has no name for reaching the node limit, and raises after it has read the values.
    with suppress(KeyError):
        model.solve(pulp.HiGHS(msg=False, threads=1, timeLimit=limit, **options))
    return model.solverModel


def has_solution(solver: Any) -> bool:
    return solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
