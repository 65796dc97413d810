import itertools
import time

import highspy
import numpy as np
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
