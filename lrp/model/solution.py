"""A solution is its routes; only the verifier can say what they cost."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import index


@dataclass(frozen=True)
class Route:
    """One trip from a depot. All numbers are zero-based positions in the instance."""

    depot: int
    vehicle_type: int
    customers: Sequence[int]

    def __post_init__(self) -> None:
        object.__setattr__(self, "depot", index(self.depot))
        object.__setattr__(self, "vehicle_type", index(self.vehicle_type))
        object.__setattr__(self, "customers", tuple(map(index, self.customers)))


@dataclass(frozen=True)
class Solution:
    routes: Sequence[Route]

    def __post_init__(self) -> None:
        object.__setattr__(self, "routes", tuple(self.routes))
