"""The depots, customers and vehicle types of an instance. Each checks its own numbers."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import Any

import numpy as np

from lrp.model.errors import InputError

MAX_MAGNITUDE = 1e15
# The fields of a vehicle type that the classic features lack, at the values that leave them out.
LATER_FIELDS = {"speed": None, "max_distance": math.inf, "depot": None, "return_to_depot": True}

_COUNTS = ("count", "max_routes")
_LIMITS = ("capacity", "max_duration", "max_distance")


def _checked(name: str, value: Any) -> float | int | None:
    if value is None and name in ("x", "y", "speed", *_COUNTS, *_LIMITS):
        return math.inf if name in _LIMITS else None
    if isinstance(value, bool) or not isinstance(value, Real | float) or value != value:
        raise InputError(f"{name} is {value!r}, which is not a number")
    if value == math.inf and name in _COUNTS + _LIMITS:
        return math.inf if name in _LIMITS else None
    size: Any = abs(value)  # an integer may be too large for a float
    if size > MAX_MAGNITUDE:
        raise InputError(f"{name} is beyond the limit of {MAX_MAGNITUDE:g}")
    number = float(value)
    if number < 0 and name not in ("x", "y"):
        raise InputError(f"{name} is {number:g}, but it cannot be negative")
    if name in _COUNTS and not number.is_integer():
        raise InputError(f"{name} is {number:g}, but it must be a whole number")
    return int(number) if name in _COUNTS else number


class _Validated:
    """Checks the numeric fields of a frozen dataclass and gives them one representation."""

    def __post_init__(self) -> None:
        for name, value in list(vars(self).items()):
            if name not in ("id", "force", "depot", "return_to_depot"):
                object.__setattr__(self, name, _checked(name, value))


@dataclass(frozen=True)
class Depot(_Validated):
    x: float | None = None
    y: float | None = None
    capacity: float = math.inf
    opening_cost: float = 0.0
    max_routes: int | None = None
    id: str = ""
    force: str = ""  # "open" is paid for, used or not; "closed" may not be used

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.force not in ("", "open", "closed"):
            raise InputError(f"force is {self.force!r}; write open, closed or nothing")


@dataclass(frozen=True)
class Customer(_Validated):
    x: float | None = None
    y: float | None = None
    demand: float = 0.0
    service_time: float = 0.0
    id: str = ""


@dataclass(frozen=True)
class VehicleType(_Validated):
    capacity: float = math.inf
    fixed_cost: float = 0.0
    cost_per_distance: float = 1.0
    count: int | None = None  # shared by all depots
    max_duration: float = math.inf  # travel time plus service time
    id: str = ""
    speed: float | None = None  # with none, and no table of durations, travel time is distance
    max_distance: float = math.inf
    depot: int | str | None = None  # its home: a position, or an id that the instance looks up
    return_to_depot: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.speed is not None and self.speed < 1 / MAX_MAGNITUDE:
            raise InputError(f"speed is {self.speed:g}, but it must be above 0")
        if not isinstance(self.return_to_depot, bool | np.bool_):
            raise InputError(f"return_to_depot is {self.return_to_depot!r}; write true or false")
        if isinstance(self.depot, float) and self.depot.is_integer():
            object.__setattr__(self, "depot", int(self.depot))
        if isinstance(self.depot, bool) or not isinstance(self.depot, Integral | str | None):
            raise InputError(f"depot is {self.depot!r}, which is neither a position nor an id")
        object.__setattr__(self, "return_to_depot", bool(self.return_to_depot))


def stated(item: Depot | Customer | VehicleType) -> dict[str, Any]:
    """Its fields, without the later ones that it does not use."""
    return {k: v for k, v in vars(item).items() if k not in LATER_FIELDS or v != LATER_FIELDS[k]}


def check_on_globe(place: Depot | Customer) -> None:
    for name, degrees, limit in (("latitude", place.y, 90), ("longitude", place.x, 180)):
        if degrees is not None and abs(degrees) > limit:
            raise InputError(f"{name} is {degrees:g}, outside -{limit} to {limit}")


def merge_vehicles(vehicles: Iterable[VehicleType]) -> tuple[list[VehicleType], list[int]]:
    """Make one type of equal vehicles, in order of first appearance; also each one's type."""
    numbers: dict[VehicleType, int] = {}
    groups: list[list[VehicleType]] = []
    type_of = []
    for vehicle in vehicles:
        number = numbers.setdefault(replace(vehicle, count=None, id=""), len(numbers))
        if number == len(groups):
            groups.append([])
        groups[number].append(vehicle)
        type_of.append(number)
    types = []
    for group in groups:
        counts = [vehicle.count for vehicle in group if vehicle.count is not None]
        ids = " / ".join(vehicle.id for vehicle in group if vehicle.id)
        count = sum(counts) if len(counts) == len(group) else None
        types.append(replace(group[0], count=count, id=ids))
    return types, type_of
