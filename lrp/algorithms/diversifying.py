"""Steps that several of the tabu searches share."""

import math
from collections.abc import Callable

from lrp.algorithms.phases import Counter, Periodic, Sparsifier
from lrp.construct.vrph import Vrph
from lrp.search.granular.walk import Walk
from lrp.search.network import Plan, tours_of


def tabu_descent(
    walk: Walk,
    kinds: int,
    patience: int,
    counter: Counter,
    sparsifier: Sparsifier,
    watch: Callable[[], None] | None = None,
) -> None:
    """Tabu search to a local minimum: the best solution, once `patience` steps find no better."""
    least, minimum, idle = math.inf, None, 0
    for _ in counter:
        walk.tabu_step(kinds)
        idle += 1
        if watch:
            watch()
        if walk.value < least * (1 - 1e-10):
            least, minimum, idle = walk.value, walk.save(), 0
        sparsifier.advance()
        if idle >= patience:
            break
    if minimum is not None:
        walk.restore(minimum)


class Rerouting:
    """The third diversification: VRPH on the cheapest recent solution that the depots hold.

    Its vehicles may be overloaded: that is what leads somewhere new.
    """

    def __init__(self, walk: Walk, vrph: Vrph, period: float) -> None:
        self._walk, self._vrph, self._timer = walk, vrph, Periodic(walk, period)
        self._least = math.inf
        self._plan: Plan | None = None

    def watch(self) -> None:
        walk = self._walk
        if walk.cost < self._least and walk.depots_hold:
            self._least, self._plan = walk.cost, walk.save()

    def advance(self, iteration: int) -> bool:
        """Look at the current solution, and replace it if it is time."""
        walk = self._walk
        self.watch()
        if not self._timer.due(iteration):
            return False
        walk.load(self._vrph(walk.best_tours() if self._plan is None else tours_of(self._plan)))
        self._least, self._plan = math.inf, None
        return True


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
