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

    def __init__(self, walk: Walk, vrph: Vrph, p: Diversified, *, reset: bool = False) -> None:
        self._walk = walk
        self._vrph = vrph
        self._timer = Periodic(walk, p.vrph_period)
        self._on_latest = p.vrph_on_latest
        self._reset = reset
        self._plan = walk.save()  # from which the next VRPH starts
        self._least = walk.cost

    def watch(self) -> None:
        """Keep the current solution if the next VRPH should start from it."""
        walk = self._walk
        if (self._on_latest or walk.cost < self._least) and walk.depots_hold:
            self._plan = walk.save()
            self._least = walk.cost

    def advance(self, iteration: int) -> bool:
        """Watch the current solution, and replace it by VRPH's if it is time. Say if it was."""
        self.watch()
        if not self._timer.due(iteration):
            return False
        self._walk.load(self._vrph(tours_of(self._plan)))
        if self._reset:
            self._least = math.inf
        return True
