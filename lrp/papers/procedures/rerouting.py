"""The third diversification of the tabu searches."""

import math

from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.schedules import Periodic
from lrp.papers.procedures.vrph import Vrph
from lrp.toolkit.network import Plan, tours_of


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
