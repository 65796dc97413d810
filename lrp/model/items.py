"""The depots, customers and vehicle types of an instance.

Each class lists the fields that may be given by position. Any other field that a constraint
declares is added to it, as a keyword argument.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, dataclass_transform

from lrp.model.constraints.listing import CONSTRAINTS
from lrp.model.errors import InputError
from lrp.model.fields import Field, Part, Values

_PLACES: tuple[Part, ...] = ("depots", "customers")
_PARTS: tuple[Part, ...] = (*_PLACES, "vehicle_types")
_DECLARED = (
    *(
        Field(part, "id", "", Values.TEXT, "Its name in plans and messages.", classic=True)
        for part in _PARTS
    ),
    *(
        Field(part, axis, None, Values.COORDINATE, "Where it lies.", unit="distance", classic=True)
        for part in _PLACES
        for axis in "xy"
    ),
    Field(
        part="depots",
        name="opening_cost",
        default=0.0,
        values=Values.AMOUNT,
        unit="cost",
        meaning="It is paid if a route starts there.",
        classic=True,
    ),
    Field(
        part="vehicle_types",
        name="fixed_cost",
        default=0.0,
        values=Values.AMOUNT,
        unit="cost",
        meaning="It is paid for each route.",
        classic=True,
    ),
    Field(
        part="vehicle_types",
        name="cost_per_distance",
        default=1.0,
        values=Values.AMOUNT,
        unit="rate",
        meaning="It is paid for each unit of distance, and is 1 by default.",
        classic=True,
    ),
    *(each for constraint in CONSTRAINTS for each in constraint.fields),
)
FIELDS = {part: {each.name: each for each in _DECLARED if each.part == part} for part in _PARTS}


class Item:
    """Checks the fields of a frozen dataclass, and gives each value one representation."""

    part: ClassVar[Part]

    def __post_init__(self) -> None:
        declared = FIELDS[self.part]
        for name, value in list(vars(self).items()):
            if value is not declared[name].default:
                object.__setattr__(self, name, declared[name].checked(value))

    if TYPE_CHECKING:

        def __getattr__(self, keyword_field: str) -> Any: ...


Class = TypeVar("Class", bound=type[Item])


@dataclass_transform(frozen_default=True)
def _one_of(part: Part) -> Callable[[Class], Class]:
    """Make a frozen dataclass that has all the declared fields of this part of an instance."""

    def completed(kind: Class) -> Class:
        kind.part, positional = part, kind.__annotations__
        for name, declared in FIELDS[part].items():
            setattr(kind, name, field(default=declared.default, kw_only=name not in positional))
            positional.setdefault(name, Any)
        dataclass(frozen=True)(kind)
        return kind

    return completed


_DEFAULT: Any = ...  # stands for the default that the field's declaration gives


@_one_of("depots")
class Depot(Item):
    x: float | None = _DEFAULT
    y: float | None = _DEFAULT
    capacity: float = _DEFAULT
    opening_cost: float = _DEFAULT
    max_routes: int | None = _DEFAULT
    id: str = _DEFAULT
    force: str = _DEFAULT


@_one_of("customers")
class Customer(Item):
    x: float | None = _DEFAULT
    y: float | None = _DEFAULT
    demand: float = _DEFAULT
    service_time: float = _DEFAULT
    id: str = _DEFAULT


@_one_of("vehicle_types")
class VehicleType(Item):
    capacity: float = _DEFAULT
    fixed_cost: float = _DEFAULT
    cost_per_distance: float = _DEFAULT
    count: int | None = _DEFAULT
    max_duration: float = _DEFAULT
    id: str = _DEFAULT
    speed: float | None = _DEFAULT
    max_distance: float = _DEFAULT
    depot: int | str | None = _DEFAULT
    return_to_depot: bool = _DEFAULT


def stated(item: Item) -> dict[str, Any]:
    """The item's classic fields, and those others that are not at their defaults."""
    declared = FIELDS[item.part]
    return {k: v for k, v in vars(item).items() if declared[k].classic or v != declared[k].default}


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
