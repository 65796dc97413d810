"""Which routes pricing allows beyond the true ones: some cycles, and a little too much load.

The relaxation is tightened where a solution of the master program makes use of it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lrp.exact.master.routes import Column
from lrp.exact.problem import ExactProblem

MOST_NEIGHBOURS = 62  # the bits of a label's memory
_FIRST_NEIGHBOURS = 6
_FEWEST_NEIGHBOURS = 2
_EASED_NEIGHBOURS = 4  # those that a grown neighbourhood loses when it is eased
_SHORT_CYCLE = 4  # stops between two visits: a cycle up to this length is always worth forbidding
# The steps in which a vehicle's capacity is counted.
_COARSEST = 40
_FIRST_STEPS = 300
_FINEST = 1e15
_REFINING = 4  # the factor by which they grow after an overload
_LEAST_CAPACITY = 1e-200  # below it, the unit of load might underflow
Stops = tuple[int, ...]


@dataclass(frozen=True)
class Relaxation:
    """The ng-route relaxation (Baldacci, Mingozzi and Roberti 2011), with rounded loads."""

    problem: ExactProblem = field(compare=False)
    neighbours: tuple[Stops, ...]  # whom each customer remembers, beginning with itself
    steps: float  # demands are rounded down so that a vehicle holds about so many units

    @classmethod
    def first(cls, problem: ExactProblem) -> "Relaxation":
        """The relaxation of the root, in which a customer remembers only its nearest few."""
        between = problem.distance[problem.m :, problem.m :]
        apart = np.minimum(between, between.T)
        np.fill_diagonal(apart, -1)
        nearest = np.argsort(apart, kind="stable")[:, :_FIRST_NEIGHBOURS]
        return cls(problem, tuple(map(tuple, nearest.tolist())), _FIRST_STEPS)

    @cached_property
    def largest(self) -> int:
        """The size of the largest neighbourhood."""
        return max(map(len, self.neighbours))

    def tables(self) -> tuple[np.ndarray, np.ndarray]:
        """Each customer's neighbours, and each one's position in each such list, or -1."""
        n = len(self.neighbours)
        near = np.zeros((n, self.largest), np.int32)
        position = np.full((n, n), -1, np.int8)
        for customer, own in enumerate(self.neighbours):
            near[customer, : len(own)] = own
            position[customer, own] = range(len(own))
        return near, position

    def loads(self, capacity: float) -> np.ndarray:
        """The demands, rounded down to a unit that suits this capacity.

        The unit is a power of two, so that sums are exact and small whole demands stay whole.
        """
        if not _LEAST_CAPACITY < capacity < math.inf:
            return self.problem.demands
        unit = 2.0 ** math.floor(math.log2(capacity / self.steps))
        return np.floor(self.problem.demands / unit) * unit

    def allows(self, columns: Sequence[Column]) -> list[bool]:
        """Say for each column whether pricing under this relaxation could have made it."""
        capacities = [layer.capacity for layer in self.problem.layers]
        loads = {capacity: self.loads(capacity).tolist() for capacity in set(capacities)}
        allowed = []
        for layer, stops in columns:
            capacity = capacities[layer]
            load = sum(map(loads[capacity].__getitem__, stops))
            allowed.append(load <= capacity and self._is_ng_route(stops))
        return allowed

    def _is_ng_route(self, stops: Stops) -> bool:
        """Whether each customer that comes again has been forgotten by some stop in between."""
        for again, between in _cycles(stops):
            if all(again in self.neighbours[stop] for stop in between):
                return False
        return True

    def without_cycles(self, columns: Sequence[Column], most: int) -> "Relaxation":
        """Forbid each route's shortest cycles, as far as so many neighbours can."""
        lists = list(self.neighbours)
        for _, stops in columns:
            cycles = sorted(_cycles(stops), key=lambda cycle: len(cycle.between))
            for again, between in cycles:
                lacking = {stop for stop in between if again not in lists[stop]}
                short = len(between) <= max(_SHORT_CYCLE, len(cycles[0].between))
                if short and all(len(lists[stop]) < most for stop in lacking):
                    for stop in lacking:
                        lists[stop] += (again,)
        return replace(self, neighbours=tuple(lists))

    def without_overloads(self, columns: Sequence[Column], most: float = _FINEST) -> "Relaxation":
        """Round the loads more finely if a column is overloaded, up to `most` steps."""
        demands, layers = self.problem.demands, self.problem.layers
        over = any(demands[list(stops)].sum() > layers[layer].capacity for layer, stops in columns)
        finer = _REFINING * self.steps
        return replace(self, steps=finer) if over and finer <= most else self

    def eased(self) -> "Relaxation":
        """A weaker relaxation, under which pricing takes less work."""
        if self.steps > _FIRST_STEPS or self.largest > _FIRST_NEIGHBOURS:
            kept = max(_FIRST_NEIGHBOURS, self.largest - _EASED_NEIGHBOURS)
            steps = max(_FIRST_STEPS, self.steps / _REFINING**2)
        else:
            kept = max(_FEWEST_NEIGHBOURS, self.largest - 1)
            steps = max(_COARSEST, self.steps / 2)
        return Relaxation(self.problem, tuple(own[:kept] for own in self.neighbours), steps)


class _Cycle(NamedTuple):
    again: int
    between: Stops


def _cycles(stops: Stops) -> Iterator[_Cycle]:
    """Yield each customer that is visited again, with the stops between the two visits."""
    if len(set(stops)) < len(stops):
        last: dict[int, int] = {}
        for index, stop in enumerate(stops):
            if stop in last:
                yield _Cycle(stop, stops[last[stop] + 1 : index])
            last[stop] = index
