"""The third diversification of the tabu searches."""

import math

from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.schedules import Periodic
from lrp.papers.procedures.parameter_groups import Diversified
from lrp.papers.procedures.routing.vrph import Vrph
from lrp.toolkit.network import tours_of


class Rerouting:
    """VRPH on the cheapest solution so far that the depots hold.

    Its vehicles may be overloaded: that is what leads somewhere new. If it is to `reset`, only the
    solutions since the last VRPH count.
    """

    def __init__(self, walk: Walk, vrph: Vrph, p: Diversified, reset: bool = False) -> None:
        self._walk, self._vrph, self._timer = walk, vrph, Periodic(walk, p.vrph_period)
        self._latest, self._least, self._plan = p.vrph_on_latest, walk.cost, walk.save()
        self._reset = reset

    def watch(self) -> None:
        walk = self._walk
        if (self._latest or walk.cost < self._least) and walk.depots_hold:
            self._least, self._plan = walk.cost, walk.save()

    def advance(self, iteration: int) -> bool:
        """Look at the current solution, and replace it if it is time."""
        self.watch()
        if due := self._timer.due(iteration):
            self._walk.load(self._vrph(tours_of(self._plan)))
            if self._reset:
                self._least = math.inf
        return due
