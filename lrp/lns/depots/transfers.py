"""Tries the leader's mix of vehicles from other sets of depots.

Where vehicles are dear, a short trial may miss a set's best fleet by a vehicle, which costs more
than the sets differ. With the leader's vehicles, only rents and distances are compared.
"""

from collections.abc import Iterator, Sequence

from lrp.lns.depots.changes import attempt, change_of
from lrp.lns.plans.best_plans import mix_of
from lrp.lns.plans.priced import DepotSet
from lrp.lns.running.workers import Job
from lrp.lns.search import Search, ignore

_SETS = 8  # the first so many of the field take part
_EFFORT = 1.7  # as a multiple of a trial's
_SHARE = 0.2  # the most of the iterations so far that may have gone into transfers


class Transfers:
    """Gives the first sets of the `field` a trial with each new fleet of the leader."""

    def __init__(self, search: Search, field: Sequence[DepotSet]) -> None:
        self._s = search
        self._field = field[:_SETS]
        self._work = 0.0  # iterations
        self._made: set[tuple[DepotSet, bytes]] = set()

    def due(self) -> Iterator[Job]:
        """Yield a trial for each set of the field that has not yet had the leader's fleet."""
        s = self._s
        if not s.dear_vehicles or s.p.without == "transfers":
            return
        for depots in self._field:
            leader = s.plans.leader
            spent = s.budget.spent
            if not leader.feasible or spent >= 1 or self._work > _SHARE * spent * s.budget.total:
                return
            mix = mix_of(leader)
            if (depots, mix) not in self._made and mix != mix_of(s.plans.by_depots[depots]):
                self._made.add((depots, mix))
                change = change_of(s, leader, depots)
                job = attempt(s, change, _EFFORT * s.trial_effort, ignore, same_fleet=True)
                self._work += job.work
                yield job
