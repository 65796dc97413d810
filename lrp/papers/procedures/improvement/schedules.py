"""Counts a search's iterations, and says when each diversification is due."""

import math
from collections.abc import Iterator
from itertools import count, takewhile

from lrp.model.solution import Solution
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.parameter_groups import Granular
from lrp.toolkit.context import Context
from lrp.toolkit.network import solution_of


def best_solution(walk: Walk) -> Solution:
    return solution_of(walk.network, walk.best_tours())


def times_n(walk: Walk, factor: float) -> int:
    return math.ceil(factor * walk.size)


class Counter:
    """Counts a search's iterations up to its budget, and feeds the convergence curve."""

    def __init__(self, walk: Walk, context: Context, per_customer: float | None) -> None:
        self.done, self._walk, self._context = 0, walk, context
        own = math.inf if per_customer is None else times_n(walk, per_customer)
        self.limit = own if context.iterations is None else context.iterations
        self._reported = walk.best_cost

    def running(self) -> bool:
        if self._walk.best_cost < self._reported:
            self._reported = self._walk.best_cost
            self._context.report(lambda: best_solution(self._walk))
        return self.done < self.limit and not self._context.expired()

    def __iter__(self) -> Iterator[int]:
        while self.running():
            self.done += 1
            yield self.done

    def inner_steps(self) -> Iterator[int]:
        """For a search within one iteration, which only the clock may stop."""
        return takewhile(lambda _: not self._context.expired(), count())


class Periodic:
    """Falls due each time another `factor` times n iterations have passed; never if that is 0."""

    def __init__(self, walk: Walk, factor: float) -> None:
        self._next = self._period = times_n(walk, factor) or math.inf

    def due(self, iteration: int) -> bool:
        if iteration < self._next:
            return False
        self._next = iteration + self._period
        return True


class Sparsifier:
    """Dynamic sparsification: after a spell with no new best, a wider graph from the best."""

    def __init__(self, walk: Walk, p: Granular) -> None:
        self._walk, self._p, self._wide, self._best = walk, p, False, walk.best_cost
        self.left = times_n(walk, p.narrow_period)  # iterations until the next change

    def advance(self, iterations: int = 1) -> None:
        walk, p = self._walk, self._p
        self.left -= iterations
        if walk.best_cost < self._best and not self._wide:
            self.left = times_n(walk, p.narrow_period)
        self._best = walk.best_cost
        if self.left <= 0:
            self._wide = not self._wide and p.wide_period > 0
            self.left = times_n(walk, p.wide_period if self._wide else p.narrow_period)
            if p.granular:
                walk.sparsify(p.wide_sparsification if self._wide else p.sparsification)
            if self._wide:
                walk.restore_best()


class Stagnation:
    """Falls due when F2 has reached no new low for `factor` times n iterations; never if 0."""

    def __init__(self, walk: Walk, factor: float) -> None:
        self._walk, self._patience = walk, math.ceil(factor * walk.size) or math.inf
        self._least, self._since = math.inf, 0

    def due(self, iteration: int) -> bool:
        if self._walk.value < self._least * (1 - 1e-10):
            self._least, self._since = self._walk.value, iteration
        if iteration - self._since < self._patience:
            return False
        self._least, self._since = math.inf, iteration
        return True
