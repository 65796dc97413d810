"""One `Instance` for all problems, from the CLRP to routing with time windows."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from lrp.model.constraints.listing import CONSTRAINTS
from lrp.model.errors import InputError, unknown
from lrp.model.fields import LOAD_KINDS, MAX_MAGNITUDE, Field, Values
from lrp.model.items import (
    FIELDS,
    JOINED_IDS,
    Customer,
    Depot,
    Item,
    VehicleType,
    check_on_globe,
    stated,
)
from lrp.model.travel import GREAT_CIRCLE, RULES

MAX_PLACES = 12_000
MAX_DEPOTS = 1_000
MAX_VEHICLE_TYPES = 500
# What a method is taken to handle if it does not say.
CLASSIC_FEATURES = (
    "several depots",
    "opening costs",
    "depot capacities",
    "route limits",
    "a mixed fleet",
    "a limited fleet",
    "duration limits",
    "asymmetric distances",
)
FEATURES = tuple(dict.fromkeys([*CLASSIC_FEATURES, *(c.feature for c in CONSTRAINTS if c.feature)]))
PARTS = ("depots", "customers", "vehicle_types")
TABLES = ("matrix", "durations")  # the fields of an instance with a row and a column for each place
# The fields that only describe an instance. No solver sees them, and no digest holds them.
LABELS = ("name", "listed_vehicles", "units", "remarks", "names")
_NOUNS = {"depots": "depot", "customers": "customer", "vehicle_types": "vehicle"}
_REFERRING = [
    each
    for part in FIELDS.values()
    for each in part.values()
    if each.values in (Values.REFERENCE, Values.REFERENCES)
]
_WITH_WINDOWS = (  # each problem, and the features of which an instance of it has one
    ("lrptw", {"opening costs", "depot capacities"}),
    ("mtvrptw", {"several trips"}),
    ("pcvrptw", {"optional customers"}),
    ("sdvrptw", {"allowed vehicles"}),
    ("mdvrptw", {"several depots"}),
)
_HOURS = {"h": 1, "min": 1 / 60, "s": 1 / 3600, "day": 24}


def check_size(places: float) -> None:
    if places > MAX_PLACES:
        raise InputError(f"{places:,.0f} places are more than the limit of {MAX_PLACES:,}")


@dataclass(frozen=True, eq=False)
class Instance:
    """Depots, customers and a fleet. Places are numbered depots first, then customers."""

    depots: Sequence[Depot]
    customers: Sequence[Customer]
    vehicle_types: Sequence[VehicleType]
    rounding: str = "exact"  # a key of travel.RULES; under great-circle, x is the longitude
    matrix: np.ndarray | None = field(default=None, repr=False)  # from row to column; inf: no road
    name: str = ""
    listed_vehicles: Sequence[int] = ()  # the type of each vehicle, where a file lists them singly
    durations: np.ndarray | None = field(default=None, repr=False)  # travel times, like `matrix`
    units: Mapping[str, str] = field(default_factory=dict)  # of load, distance, time, cost: labels
    remarks: Sequence[str] = ()  # how its file was read
    min_depots: int = 0  # the fewest depots that a plan pays for, forced ones included
    max_depots: int | None = None  # and the most
    # For the "depots" and the "customers", by id, the names that results show beside the ids.
    names: Mapping[str, Mapping[str, str]] = field(default_factory=dict, repr=False)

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
        if self.durations is not None:
            durations = _checked_matrix(self.durations, len(self.places), "duration")
            object.__setattr__(self, "durations", durations)
            if any(vehicle.speed for vehicle in self.vehicle_types):
                raise InputError("there are both speeds and a table of durations; keep one")
        for declared in _REFERRING:
            self._resolve(declared)
        self._check_depot_limit()

    def _resolve(self, declared: Field) -> None:
        """Turn the ids in one field into positions, and check the positions."""
        items, name = getattr(self, declared.part), declared.name
        if all(getattr(item, name) is None for item in items):
            return
        targets, noun = getattr(self, declared.refers), _NOUNS[declared.refers]
        ids = {x: i for i, t in enumerate(targets) for x in t.id.split(JOINED_IDS)}
        ids |= {target.id: i for i, target in reversed(list(enumerate(targets)))}
        ids.pop("", None)

        def position(given: int | str) -> int:
            if isinstance(given, str) and given not in ids:
                raise unknown(noun, given, ids)
            if not 0 <= (found := ids[given] if isinstance(given, str) else given) < len(targets):
                owner = _NOUNS[declared.part]
                raise InputError(f"a {owner}'s {name} is {found}, outside 0 to {len(targets) - 1}")
            return int(found)

        def resolved(item: Any) -> Any:
            if (given := getattr(item, name)) is None:
                return item
            single = declared.values is Values.REFERENCE
            found = position(given) if single else tuple(sorted(set(map(position, given))))
            return item if repr(found) == repr(given) else replace(item, **{name: found})

        object.__setattr__(self, declared.part, tuple(map(resolved, items)))

    def _check_depot_limit(self) -> None:
        least, most = (
            Field("depots", name, None, Values.COUNT, "").checked(getattr(self, name))
            for name in ("min_depots", "max_depots")
        )
        if most is not None and most < max(1, least or 0):
            raise InputError(f"max_depots is {most}, but it must be at least {max(1, least or 0)}")
        object.__setattr__(self, "min_depots", least or 0)
        object.__setattr__(self, "max_depots", most)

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
        distances = RULES[self.rounding](self.coordinates[origins], self.coordinates[destinations])
        # That rule alone puts a place at some distance from itself.
        return (
            distances * np.not_equal(origins, destinations) if self.rounding == "geo" else distances
        )

    def travel_time(self, origins: Any, destinations: Any, vehicle: VehicleType) -> np.ndarray:
        if self.durations is not None:
            return self.durations[origins, destinations]
        return self.travel(origins, destinations) / (vehicle.speed or 1.0)

    @cached_property
    def missing_roads(self) -> int:
        """The ordered pairs with no road, but for those of two depots, which no route drives."""
        tables, m = [t for t in (self.matrix, self.durations) if t is not None], len(self.depots)
        count = 0
        for row in {row for t in tables for row in np.flatnonzero(np.isinf(t.max(axis=1)))}:
            missing = np.logical_or.reduce([np.isinf(table[row]) for table in tables])
            count += int(missing[m if row < m else 0 :].sum())
        return count

    @property
    def usable_depots(self) -> list[int]:
        return [i for i, d in enumerate(self.depots) if d.force != "closed" and d.max_routes != 0]

    @property
    def timed(self) -> bool:
        """Whether travel time is something other than distance."""
        return self.durations is not None or any(v.speed for v in self.vehicle_types)

    @cached_property
    def scheduled(self) -> bool:
        """Whether the time of day matters, so that a vehicle may have to wait."""
        return bool(self.features & {"time windows", "release times"})

    @cached_property
    def load_kinds(self) -> int:
        """How many kinds of load the customers have, counted up to the last that any has."""
        used = (
            number
            for number, kind in enumerate(LOAD_KINDS, 1)
            if any(
                getattr(c, "demand" + kind) or getattr(c, "pickup" + kind) for c in self.customers
            )
        )
        return max(used, default=1)

    def load_name(self, kind: int) -> str:
        """What tells this kind of load, counted from 0, in a message; nothing if it is the only."""
        name = self.units.get("load" + LOAD_KINDS[kind], f"of load {kind + 1}")
        return name if self.load_kinds > 1 else ""

    def clock(self, time: float) -> str:
        """A time of day for a message: as h:mm if the input had such times, or else as a number."""
        if "clock" not in self.units or time == math.inf:
            return f"{time:.10g}"
        days, minutes = divmod(round(60 * time * _HOURS.get(self.units.get("time", ""), 1)), 1440)
        return "{:02}:{:02}".format(*divmod(minutes, 60)) + f" (+{days} d)" * (days > 0)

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
        if (table := self.matrix) is None:
            return True
        # Squares that stay in the processor's cache are compared several times faster.
        blocks = [slice(first, first + 128) for first in range(0, len(table), 128)]
        pairs = combinations_with_replacement(blocks, 2)
        return all(np.array_equal(table[one, other], table[other, one].T) for one, other in pairs)

    @cached_property
    def features(self) -> frozenset[str]:
        """What the instance uses of the model; an algorithm refuses by these names."""
        several = len(self.depots) > 1
        present = {
            "several depots": several,
            "opening costs": several and any(depot.opening_cost for depot in self.depots),
            "a mixed fleet": len(self.vehicle_types) > 1,
            "asymmetric distances": not self.symmetric,
        }
        present |= {rule.feature: rule.is_used(self) for rule in CONSTRAINTS if rule.feature}
        return frozenset(name for name, used in present.items() if used)

    @cached_property
    def reversible(self) -> bool:
        """Whether every route may be driven the other way, at the same cost."""
        used = (rule for rule in CONSTRAINTS if rule.feature in (None, *self.features))
        return self.symmetric and all(rule.allows_reversal(self) for rule in used)

    @property
    def problem(self) -> str:
        """The nearest of the named problems, which conf/problem lists."""
        if "time windows" in self.features:
            return next((name for name, signs in _WITH_WINDOWS if self.features & signs), "vrptw")
        if "several depots" not in self.features:
            return "hfvrp"
        if "a mixed fleet" in self.features:
            return "lrph"
        return "clrp" if self.features & {"opening costs", "depot capacities"} else "mdvrp"

    @cached_property
    def digest(self) -> str:
        """A hash of everything that a solver or the verifier can see."""
        rows = [_unnamed_values(item) for item in (*self.places, *self.vehicle_types)]
        digest = hashlib.sha256(repr((self.rounding, rows)).encode())
        for each in fields(self):
            value = getattr(self, each.name)
            if each.name not in (*PARTS, *LABELS, "rounding") and value is not each.default:
                # The digests in users' run stores were made without the name of the matrix.
                digest.update(b"" if each.name == "matrix" else each.name.encode())
                digest.update(value.data if each.name in TABLES else repr(value).encode())
        return digest.hexdigest()[:16]

    def label(self, part: str, index: int) -> str:
        """The user's id of a depot, customer or vehicle type, or else its position."""
        return getattr(self, part)[index].id or str(index)

    def name_of(self, part: str, index: int) -> str | None:
        """The name of a depot or a customer, if the user has given one beside its id."""
        return self.names.get(part, {}).get(getattr(self, part)[index].id)

    def title(self, part: str, index: int) -> str:
        """The `label`, with the name in brackets if there is one."""
        label, name = self.label(part, index), self.name_of(part, index)
        return f"{label} ({name})" if name else label

    def place_name(self, place: int) -> str:
        if place < (first := len(self.depots)):
            return f"depot {self.label('depots', place)}"
        return f"customer {self.label('customers', place - first)}"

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


def forced(instance: Instance, opened: Sequence[str], closed: Sequence[str]) -> Instance:
    """The instance with the depots of these ids forced open, and those forced closed."""
    for depot in set(opened) & set(closed):
        raise InputError(f"depot '{depot}' is forced both open and closed")
    states = dict.fromkeys(opened, "open") | dict.fromkeys(closed, "closed")
    return instance.forcing(states) if states else instance


def _unnamed_values(item: Item) -> list[Any]:
    """What a digest holds of an item: its classic values, and any others with their names."""
    declared = FIELDS[item.part]
    return [v if declared[k].classic else (k, v) for k, v in stated(item).items() if k != "id"]


def _checked_matrix(given: Any, size: int, what: str = "distance") -> np.ndarray:
    """The table as an array. None, not a number and infinity all mean that there is no road."""
    try:
        matrix = np.ascontiguousarray(given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"the {what} matrix must be a square table of numbers") from None
    if matrix.shape != (size, size):
        raise InputError(f"the {what} matrix has shape {matrix.shape}, for {size} places")
    if np.isnan(most := matrix.max(axis=1)).any():
        matrix = np.where(np.isnan(matrix), math.inf, matrix)
    for row in np.flatnonzero((matrix.min(axis=1) < 0) | ~(most <= MAX_MAGNITUDE)):
        wrong = (matrix[row] < 0) | ((matrix[row] > MAX_MAGNITUDE) & (matrix[row] < math.inf))
        for column in np.flatnonzero(wrong)[:1]:
            raise InputError(
                f"the {what} from place {row} to place {column} is {matrix[row, column]:g}; "
                f"it must be between 0 and {MAX_MAGNITUDE:g}, or inf for no road"
            )
    if matrix.diagonal().any() or not matrix.flags.writeable:
        matrix = matrix.copy()
        np.fill_diagonal(matrix, 0.0)
    return matrix
