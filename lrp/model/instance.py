"""One `Instance` for the CLRP, the LRPH, the MDVRP and the HFVRP."""

import hashlib
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from lrp.model.errors import InputError, unknown
from lrp.model.travel import GREAT_CIRCLE, RULES

MAX_PLACES = 12_000
MAX_DEPOTS = 1_000
MAX_VEHICLE_TYPES = 100
MAX_MAGNITUDE = 1e15
# Sums of decimal fractions may pass a limit by this share without breaking it.
TOLERANCE = 1e-9
FEATURES = (
    "several depots",
    "opening costs",
    "depot capacities",
    "route limits",
    "a mixed fleet",
    "a limited fleet",
    "duration limits",
    "asymmetric distances",
)

_COUNTS = ("count", "max_routes")
_LIMITS = ("capacity", "max_duration")


def _checked(name: str, value: Any) -> float | int | None:
    if value is None and name in ("x", "y", *_COUNTS, *_LIMITS):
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
            if name not in ("id", "force"):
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
    max_duration: float = math.inf  # distance plus service time
    id: str = ""


def check_size(places: float) -> None:
    if places > MAX_PLACES:
        raise InputError(f"{places:,.0f} places are more than the limit of {MAX_PLACES:,}")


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


@dataclass(frozen=True, eq=False)
class Instance:
    """Depots, customers and a fleet. Places are numbered depots first, then customers."""

    depots: Sequence[Depot]
    customers: Sequence[Customer]
    vehicle_types: Sequence[VehicleType]
    rounding: str = "exact"  # a key of travel.RULES; under great-circle, x is the longitude
    matrix: np.ndarray | None = field(default=None, repr=False)  # from row to column
    name: str = ""
    listed_vehicles: Sequence[int] = ()  # the type of each vehicle, where a file lists them singly

    def __post_init__(self) -> None:
        for part, most in (
            ("depots", MAX_DEPOTS),
            ("customers", MAX_PLACES),
            ("vehicle_types", MAX_VEHICLE_TYPES),
        ):
            items, label = tuple(getattr(self, part)), part.replace("_", " ")
            object.__setattr__(self, part, items)
            if not items:
                raise InputError(f"there are no {label}")
            if len(items) > most:
                raise InputError(f"{len(items):,} {label} are more than the limit of {most:,}")
        check_size(len(self.places))
        if self.rounding not in RULES:
            raise unknown("rounding rule", self.rounding, RULES)
        if self.rounding == GREAT_CIRCLE:
            for place in self.places:
                check_on_globe(place)
        if self.matrix is not None:
            object.__setattr__(self, "matrix", _checked_matrix(self.matrix, len(self.places)))
        elif self.coordinates is None:
            raise InputError("every place needs coordinates, unless a distance matrix is given")

    def __repr__(self) -> str:
        sizes = f"{len(self.customers)} customers, {len(self.depots)} depots"
        return f"Instance({self.name!r}, {sizes}, {len(self.vehicle_types)} vehicle types)"

    @cached_property
    def places(self) -> tuple[Depot | Customer, ...]:
        return (*self.depots, *self.customers)

    @cached_property
    def coordinates(self) -> np.ndarray | None:
        points = np.array([(place.x, place.y) for place in self.places], dtype=float)
        return None if np.isnan(points).any() else points

    def travel(self, origins: Any, destinations: Any) -> np.ndarray:
        """Distances between places, given as two index arrays that broadcast together."""
        if self.matrix is not None:
            return self.matrix[origins, destinations]
        assert self.coordinates is not None
        return RULES[self.rounding](self.coordinates[origins], self.coordinates[destinations])

    def distance_matrix(self) -> np.ndarray:
        """All distances. Computed in blocks, so that it needs little more than its own memory."""
        if self.matrix is not None:
            return self.matrix
        everywhere = np.arange(len(self.places))
        matrix = np.empty((len(everywhere), len(everywhere)))
        for first in range(0, len(everywhere), 16):
            block = slice(first, first + 16)
            matrix[block] = self.travel(everywhere[block, None], everywhere)
        return matrix

    @cached_property
    def symmetric(self) -> bool:
        return self.matrix is None or bool(np.array_equal(self.matrix, self.matrix.T))

    @cached_property
    def features(self) -> frozenset[str]:
        """What the instance uses of the model; an algorithm refuses by these names."""
        demand = sum(customer.demand for customer in self.customers)
        several, fleet = len(self.depots) > 1, self.vehicle_types
        present = (
            several,
            several and any(depot.opening_cost for depot in self.depots),
            any(depot.capacity < demand for depot in self.depots),
            any(depot.max_routes is not None for depot in self.depots),
            len(fleet) > 1,
            any(vehicle.count is not None for vehicle in fleet),
            any(vehicle.max_duration < math.inf for vehicle in fleet),
            not self.symmetric,
        )
        return frozenset(name for name, used in zip(FEATURES, present, strict=True) if used)

    @property
    def problem(self) -> str:
        """The nearest of the four named problems: clrp, lrph, mdvrp or hfvrp."""
        if "several depots" not in self.features:
            return "hfvrp"
        if "a mixed fleet" in self.features:
            return "lrph"
        return "clrp" if self.features & {"opening costs", "depot capacities"} else "mdvrp"

    @cached_property
    def digest(self) -> str:
        """A hash of everything that a solver or the verifier can see."""
        rows = [
            [getattr(item, part.name) for part in fields(item) if part.name != "id"]
            for item in (*self.places, *self.vehicle_types)
        ]
        digest = hashlib.sha256(repr((self.rounding, rows)).encode())
        if self.matrix is not None:
            digest.update(self.matrix.data)
        return digest.hexdigest()[:16]

    def label(self, part: str, index: int) -> str:
        """The user's id of a depot, customer or vehicle type, or else its position."""
        return getattr(self, part)[index].id or str(index)

    def forcing(self, states: Mapping[str, str]) -> "Instance":
        """A copy in which the depots with these ids are forced "open" or "closed"."""
        labels = [self.label("depots", index) for index in range(len(self.depots))]
        for name in states.keys() - set(labels):
            raise unknown("depot", name, labels)
        depots = [
            replace(depot, force=states.get(label, depot.force))
            for depot, label in zip(self.depots, labels)
        ]
        return replace(self, depots=depots)


def _checked_matrix(given: Any, size: int) -> np.ndarray:
    try:
        matrix = np.ascontiguousarray(given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError("the distance matrix must be a square table of numbers") from None
    if matrix.shape != (size, size):
        raise InputError(f"the distance matrix has shape {matrix.shape}, for {size} places")
    if not (matrix.min() >= 0 and matrix.max() <= MAX_MAGNITUDE):
        row, column = np.argwhere(~((matrix >= 0) & (matrix <= MAX_MAGNITUDE)))[0]
        raise InputError(
            f"the distance from place {row} to place {column} is {matrix[row, column]:g}; "
            f"it must be between 0 and {MAX_MAGNITUDE:g}"
        )
    if matrix.diagonal().any() or not matrix.flags.writeable:
        matrix = matrix.copy()
        np.fill_diagonal(matrix, 0.0)
    return matrix
