"""A solution is its routes; only the verifier can say what they cost."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import index


@dataclass(frozen=True)
class Route:
    """What one vehicle drives from a depot. All numbers are zero-based positions."""

    depot: int
    vehicle_type: int
    customers: Sequence[int]
    reloads: Sequence[int] = ()  # the positions in `customers` at which a further trip begins

    def __post_init__(self) -> None:
        object.__setattr__(self, "depot", index(self.depot))
        object.__setattr__(self, "vehicle_type", index(self.vehicle_type))
        object.__setattr__(self, "customers", tuple(map(index, self.customers)))
        object.__setattr__(self, "reloads", tuple(map(index, self.reloads)))

    @property
    def trips(self) -> list[Sequence[int]]:
        """The customers of each trip."""
        bounds = [0, *self.reloads, len(self.customers)]
        return [self.customers[start:end] for start, end in pairwise(bounds)]


@dataclass(frozen=True)
class Solution:
    """The routes of a plan, which may or may not be feasible."""

    routes: Sequence[Route]

    def __post_init__(self) -> None:
        object.__setattr__(self, "routes", tuple(self.routes))
