"""Learns from failed trials how much room, or how many depots, a feasible plan needs.

The estimate splits orders at will and knows limits on time only roughly. So the sets that it likes
best may all hold the demand on paper and have no feasible plan.
"""

from typing import NamedTuple

import numpy as np

from lrp.lns.plans.priced import DepotSet

_PATIENCE = 2  # failures in a row after which the least size rises; later, one will do
_TIGHT = 0.1  # a set with less to spare than this share of the demand fails for lack of room
_PACKING = 0.25  # mean orders that each depot is given to spare, when a set fails for lack of room


class SetSize(NamedTuple):
    """The size of a set of depots: their capacity together, and their number."""

    room: float
    depots: int


ANY_SIZE = SetSize(0.0, 0)


class LeastSize:
    """Learns the `least` size below which sets are doubted. A doubted set may still be feasible."""

    def __init__(self, room: np.ndarray, demands: np.ndarray) -> None:
        self._room = room
        self._demands = demands
        self.least = ANY_SIZE
        self._feasible: list[SetSize] = []
        self._failures = 0  # in a row
        self._rises = 0

    def met_by(self, sets: np.ndarray) -> np.ndarray:
        """Return for each row of a mask of open depots whether that set is large enough."""
        room = (sets * self._room).sum(axis=1)
        return (room >= self.least.room * (1 - 1e-12)) & (sets.sum(axis=1) >= self.least.depots)

    def learn(self, depots: DepotSet, feasible: bool) -> bool:
        """Take in the result of a trial, and return whether the least size has risen."""
        size = SetSize(float(self._room[list(depots)].sum()), len(depots))
        if feasible:
            self._feasible.append(size)
            self.least = SetSize(
                min(self.least.room, size.room), min(self.least.depots, size.depots)
            )
            self._failures = 0
            return False
        doubted = size.room < self.least.room * (1 - 1e-12) or size.depots < self.least.depots
        # If a set that is no larger has a plan, this one failed for another reason than its size.
        no_larger = (own.room <= size.room and own.depots <= size.depots for own in self._feasible)
        if doubted or any(no_larger):
            return False
        self._failures += 1
        patience = 1 if self._rises and not self._feasible else _PATIENCE
        if self._failures < patience:
            return False
        before = self.least
        self.least = self._above(size)
        self._failures = 0
        self._rises += 1
        return self.least != before

    def _above(self, failed: SetSize) -> SetSize:
        """The next size to ask for after a set of this size has failed.

        The steps grow, so that few trials reach any size. None passes a set that has a plan.
        """
        demand = self._demands.sum()
        everything = SetSize(float(self._room.sum()), len(self._room))
        most = min(self._feasible, default=everything)
        spare = max(failed.room - demand, 0.0)
        if spare < max(_TIGHT * demand, failed.depots * self._demands.max()):
            room = demand + 2 * spare + _PACKING * failed.depots * self._demands.mean()
            return self.least._replace(room=min(room, most.room))
        return self.least._replace(depots=min(failed.depots + 2**self._rises, most.depots))
