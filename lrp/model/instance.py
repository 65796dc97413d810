"""One `Instance` for all problems, from the CLRP to routing with time windows."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from lrp.model.constraints.listing import CONSTRAINTS
from lrp.model.digest import digest_of
from lrp.model.errors import InputError, MatrixLimitError, unknown
from lrp.model.fields import LOAD_KINDS, Values, checked_number
from lrp.model.items import Customer, Depot, VehicleType, check_on_globe
from lrp.model.matrices import checked_matrix, count_missing_roads, is_symmetric
from lrp.model.references import REFERRING_FIELDS, with_positions
from lrp.model.travel import GREAT_CIRCLE, RULES

MAX_PLACES = 200_000
MAX_MATRIX_PLACES = 12_000  # wherever a matrix is given or needed, which has 1.2 GB at this size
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
_RULE_FEATURES = [rule.feature for rule in CONSTRAINTS if rule.feature]
FEATURES = tuple(dict.fromkeys([*CLASSIC_FEATURES, *_RULE_FEATURES]))
PARTS = ("depots", "customers", "vehicle_types")
TABLES = ("matrix", "durations")  # the fields of an instance with a row and a column for each place
# The fields that only describe an instance. No solver sees them, and no digest holds them.
LABELS = ("name", "listed_vehicles", "units", "remarks", "names")
_MOST_ITEMS = {"depots": MAX_DEPOTS, "customers": MAX_PLACES, "vehicle_types": MAX_VEHICLE_TYPES}
_WITH_WINDOWS = (  # each problem, and the features of which an instance of it has one
    ("lrptw", {"opening costs", "depot capacities"}),
    ("mtvrptw", {"several trips"}),
    ("pcvrptw", {"optional customers"}),
    ("sdvrptw", {"allowed vehicles"}),
    ("mdvrptw", {"several depots"}),
)
# For a problem that is a special case, the problem whose papers and settings also hold for it.
WIDER_PROBLEM = {"cvrp": "hfvrp"}
_HOURS = {"h": 1, "min": 1 / 60, "s": 1 / 3600, "day": 24}  # in each unit of time
_BLOCK_ROWS = 16  # of the distance matrix, which are computed at a time


def check_size(places: float) -> None:
    """Raise `InputError` if an instance cannot have so many depots and customers together."""
    if places > MAX_PLACES:
        raise InputError(f"{places:,.0f} places are more than the limit of {MAX_PLACES:,}")


def check_matrix_size(places: int, subject: str = "a given matrix") -> None:
    """Raise `MatrixLimitError` if `subject`, which is or needs a matrix, has too many places."""
    if places > MAX_MATRIX_PLACES:
        raise MatrixLimitError(
            f"{places:,} places are more than the limit of {MAX_MATRIX_PLACES:,} for {subject}; "
            f"lns solves up to {MAX_PLACES:,} from their coordinates alone"
        )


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
        self._check_sizes()
        # This comes before any use of `places`, which keeps the items as it first finds them.
        for declared in REFERRING_FIELDS:
            items = getattr(self, declared.part)
            targets = getattr(self, declared.refers)
            object.__setattr__(self, declared.part, with_positions(items, declared, targets))
        self._check_travel()
        self._check_depot_limit()

    def _check_sizes(self) -> None:
        for part, most in _MOST_ITEMS.items():
            items = tuple(getattr(self, part))
            object.__setattr__(self, part, items)
            label = part.replace("_", " ")
            if not items:
                raise InputError(f"there are no {label}")
            if len(items) > most:
                raise InputError(f"{len(items):,} {label} are more than the limit of {most:,}")
        check_size(len(self.depots) + len(self.customers))

    def _check_travel(self) -> None:
        if self.rounding not in RULES:
            raise unknown("rounding rule", self.rounding, RULES)
        if self.rounding == GREAT_CIRCLE:
            for place in self.places:
                check_on_globe(place)
        size = len(self.places)
        if self.matrix is not None or self.durations is not None:
            check_matrix_size(size)
        if self.matrix is not None:
            object.__setattr__(self, "matrix", checked_matrix(self.matrix, size, "distance"))
        elif self.coordinates is None:
            raise InputError("every place needs coordinates, unless a distance matrix is given")
        if self.durations is not None:
            object.__setattr__(self, "durations", checked_matrix(self.durations, size, "duration"))
            if any(vehicle.speed for vehicle in self.vehicle_types):
                raise InputError("there are both speeds and a table of durations; keep one")

    def _check_depot_limit(self) -> None:
        least = checked_number("min_depots", self.min_depots, Values.COUNT) or 0
        most = checked_number("max_depots", self.max_depots, Values.COUNT)
        if most is not None and most < max(1, least):
            raise InputError(f"max_depots is {most}, but it must be at least {max(1, least)}")
        object.__setattr__(self, "min_depots", least)
        object.__setattr__(self, "max_depots", most)

    def __repr__(self) -> str:
        sizes = f"{len(self.customers)} customers, {len(self.depots)} depots"
        return f"Instance({self.name!r}, {sizes}, {len(self.vehicle_types)} vehicle types)"

    @cached_property
    def places(self) -> tuple[Depot | Customer, ...]:
        """The depots, and then the customers."""
        return (*self.depots, *self.customers)

    @cached_property
    def coordinates(self) -> np.ndarray | None:
        """A row of x and y for each place; None if some place lacks them."""
        points = np.array([(place.x, place.y) for place in self.places], dtype=float)
        return None if np.isnan(points).any() else points

    def travel(self, origins: Any, destinations: Any) -> np.ndarray:
        """Distances between places, given as two index arrays that broadcast together."""
        if self.matrix is not None:
            return self.matrix[origins, destinations]
        assert self.coordinates is not None
        distances = RULES[self.rounding](self.coordinates[origins], self.coordinates[destinations])
        if self.rounding == "geo":  # this rule alone puts a place at some distance from itself
            distances = np.where(np.equal(origins, destinations), 0.0, distances)
            return distances[()]  # a number for one pair, as under the other rules
        return distances

    def travel_time(self, origins: Any, destinations: Any, vehicle: VehicleType) -> np.ndarray:
        """The vehicle's times between places, which are given as for `travel`."""
        if self.durations is not None:
            return self.durations[origins, destinations]
        return self.travel(origins, destinations) / (vehicle.speed or 1.0)

    @cached_property
    def missing_roads(self) -> int:
        """How many ordered pairs of places have no road, leaving out the pairs of two depots."""
        tables = [table for table in (self.matrix, self.durations) if table is not None]
        return count_missing_roads(tables, len(self.depots))

    @property
    def usable_depots(self) -> list[int]:
        """The positions of the depots at which a route may start."""
        return [
            position
            for position, depot in enumerate(self.depots)
            if depot.force != "closed" and depot.max_routes != 0
        ]

    @property
    def timed(self) -> bool:
        """Whether travel time is something other than distance."""
        return self.durations is not None or any(v.speed for v in self.vehicle_types)

    @cached_property
    def scheduled(self) -> bool:
        """Whether the time of day matters, so that a vehicle may have to wait."""
        return bool(self.features & {"time windows", "release times"})

    @cached_property
    def total_demand(self) -> float:
        """What all customers together are delivered of the first kind of load."""
        return math.fsum(customer.demand for customer in self.customers)

    @cached_property
    def load_kinds(self) -> int:
        """How many kinds of load the customers have, counted up to the last that any has."""
        count = 1
        for number, kind in enumerate(LOAD_KINDS, 1):
            demand = "demand" + kind
            pickup = "pickup" + kind
            if any(getattr(each, demand) or getattr(each, pickup) for each in self.customers):
                count = number
        return count

    def load_name(self, kind: int) -> str:
        """The words for a kind of load, counted from 0, in a message; none if it is the only."""
        name = self.units.get("load" + LOAD_KINDS[kind], f"of load {kind + 1}")
        return name if self.load_kinds > 1 else ""

    def clock(self, time: float) -> str:
        """A time of day for a message: as h:mm if the input had such times, or else as a number."""
        if "clock" not in self.units or time == math.inf:
            return f"{time:.10g}"
        hours_per_unit = _HOURS.get(self.units.get("time", ""), 1)
        hours, minute = divmod(round(60 * time * hours_per_unit), 60)
        days, hour = divmod(hours, 24)
        text = f"{hour:02}:{minute:02}"
        return f"{text} (+{days} d)" if days > 0 else text

    def distance_matrix(self) -> np.ndarray:
        """The distances from each place, in the rows, to each place, in the columns.

        Raises `InputError` for more than `MAX_MATRIX_PLACES` places. `travel` has no such limit.
        """
        if self.matrix is not None:
            return self.matrix
        check_matrix_size(len(self.places), "a matrix of all distances")
        everywhere = np.arange(len(self.places))
        matrix = np.empty((len(everywhere), len(everywhere)))
        # In blocks, so that it needs little more than its own memory.
        for first in range(0, len(everywhere), _BLOCK_ROWS):
            block = slice(first, first + _BLOCK_ROWS)
            matrix[block] = self.travel(everywhere[block, None], everywhere)
        return matrix

    @cached_property
    def symmetric(self) -> bool:
        """Whether each distance is the same in both directions."""
        return self.matrix is None or is_symmetric(self.matrix)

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
            return "hfvrp" if "a mixed fleet" in self.features else "cvrp"
        if "a mixed fleet" in self.features:
            return "lrph"
        return "clrp" if self.features & {"opening costs", "depot capacities"} else "mdvrp"

    @cached_property
    def digest(self) -> str:
        """A hash of everything that a solver or the verifier can see."""
        further = {
            each.name: getattr(self, each.name)
            for each in fields(self)
            if each.name not in (*PARTS, *LABELS, "rounding")
            and getattr(self, each.name) is not each.default
        }
        return digest_of(self.rounding, (*self.places, *self.vehicle_types), further)

    def label(self, part: str, index: int) -> str:
        """The user's id of a depot, customer or vehicle type, or else its position."""
        return getattr(self, part)[index].id or str(index)

    def name_of(self, part: str, index: int) -> str | None:
        """The name of a depot or a customer, if the user has given one beside its id."""
        return self.names.get(part, {}).get(getattr(self, part)[index].id)

    def title(self, part: str, index: int) -> str:
        """The `label` of a depot or a customer, with its name in brackets if it has one."""
        label = self.label(part, index)
        name = self.name_of(part, index)
        return f"{label} ({name})" if name else label

    def place_name(self, place: int) -> str:
        """A place as a message names it, such as "depot north" or "customer 3"."""
        first = len(self.depots)
        if place < first:
            return f"depot {self.label('depots', place)}"
        return f"customer {self.label('customers', place - first)}"

    def forcing(self, states: Mapping[str, str]) -> "Instance":
        """A copy in which the depots with these ids are forced "open" or "closed"."""
        labels = [self.label("depots", index) for index in range(len(self.depots))]
        for name in states:
            if name not in labels:
                raise unknown("depot", name, labels)
        depots = [
            replace(depot, force=states.get(label, depot.force))
            for depot, label in zip(self.depots, labels)
        ]
        return replace(self, depots=depots)


def forced(instance: Instance, opened: Sequence[str], closed: Sequence[str]) -> Instance:
    """The instance with the depots of these ids forced open, and those forced closed."""
    for depot in opened:
        if depot in closed:
            raise InputError(f"depot '{depot}' is forced both open and closed")
    states = dict.fromkeys(opened, "open") | dict.fromkeys(closed, "closed")
    return instance.forcing(states) if states else instance
