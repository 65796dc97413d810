"""Counts a search's iterations, and says when each diversification is due."""

import math
from collections.abc import Iterator
from itertools import count, takewhile

from lrp.papers.granular.tolerances import BETTER
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.parameter_groups import Granular
from lrp.toolkit.context import Context


def times_n(walk: Walk, factor: float) -> int:
    """Return `factor` times the number of customers, rounded up."""
    return math.ceil(factor * walk.size)


class IterationCounter:
    """Counts a search's iterations up to its budget, and feeds the convergence curve."""

    def __init__(self, walk: Walk, context: Context, default: float = math.inf) -> None:
        """The budget is the run's number of iterations, or the `default` if it has none."""
        self.done = 0
        self.limit = default if context.iterations is None else context.iterations
        self._walk = walk
        self._context = context
        self._reported = walk.best_cost

    def running(self) -> bool:
        """Whether iterations and time are left. It also reports a new best solution."""
        if self._walk.best_cost < self._reported:
            self._reported = self._walk.best_cost
            self._context.report(self._walk.best_solution)
        return self.done < self.limit and not self._context.expired()

    def __iter__(self) -> Iterator[int]:
        while self.running():
            self.done += 1
            yield self.done

    def inner_steps(self) -> Iterator[int]:
        """Count the steps of a search within one iteration, which only the clock may stop."""
        return takewhile(lambda _: not self._context.expired(), count())


class Periodic:
    """Falls due each time another `factor` times n iterations have passed; never if that is 0."""

    def __init__(self, walk: Walk, factor: float) -> None:
        self._next = self._period = times_n(walk, factor) or math.inf

    def due(self, iteration: int) -> bool:
        """Whether a period has passed by this iteration. If so, the next one begins."""
        if iteration < self._next:
            return False
        self._next = iteration + self._period
        return True


class Sparsifier:
    """Dynamic sparsification: after a spell with no new best, a wider graph from the best."""

    def __init__(self, walk: Walk, p: Granular) -> None:
        self._walk = walk
        self._p = p
        self._wide = False
        self._best = walk.best_cost
        self.left = times_n(walk, p.narrow_period)  # iterations until the next change

    def advance(self, iterations: int = 1) -> None:
        """Count iterations, and change between the narrow and the wide graph if it is time."""
        walk, p = self._walk, self._p
        self.left -= iterations
        if walk.best_cost < self._best and not self._wide:
            self.left = times_n(walk, p.narrow_period)
        self._best = walk.best_cost
        if self.left > 0:
            return
        self._wide = not self._wide and p.wide_period > 0
        self.left = times_n(walk, p.wide_period if self._wide else p.narrow_period)
        if p.granular:
            walk.sparsify(p.wide_sparsification if self._wide else p.sparsification)
        if self._wide:
            walk.restore_best()


class Stagnation:
    """Falls due when F2 has reached no new low for `factor` times n iterations; never if 0."""

    def __init__(self, walk: Walk, factor: float) -> None:
        self._walk = walk
        self._patience = times_n(walk, factor) or math.inf
        self._least, self._since = math.inf, 0

    def due(self, iteration: int) -> bool:
        """Whether the search has stagnated by this iteration. If so, the count begins again."""
        if self._walk.value < self._least * BETTER:
            self._least, self._since = self._walk.value, iteration
        if iteration - self._since < self._patience:
            return False
        self._least, self._since = math.inf, iteration
        return True
