"""The depots, customers and vehicle types of an instance.

Each class lists the fields that may be given by position. Any other field that a constraint
declares is added to it, as a keyword argument.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import repeat
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, dataclass_transform

from lrp.model.constraints.listing import CONSTRAINTS
from lrp.model.errors import InputError
from lrp.model.fields import LOAD_KINDS, Field, Part, Values
from lrp.model.windows import Spans

JOINED_IDS = " / "  # stands between the ids of equal vehicles, which make one type
_PLACES: tuple[Part, ...] = ("depots", "customers")
_PARTS: tuple[Part, ...] = (*_PLACES, "vehicle_types")
_DECLARED = (
    *(
        Field(
            part=part,
            name="id",
            default="",
            values=Values.TEXT,
            meaning="Its name in plans and messages.",
            classic=True,
        )
        for part in _PARTS
    ),
    *(
        Field(
            part=part,
            name=axis,
            default=None,
            values=Values.COORDINATE,
            unit="distance",
            meaning="Where it lies.",
            classic=True,
        )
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
# The fields that may be given a list, with a value for each kind of load.
_LOADS = {
    part: [name for name, own in FIELDS[part].items() if own.unit == "load"] for part in _PARTS
}
# The rules that override `check_item`. Items are made by the thousand, so the rest are not asked.
_CHECKING_ITEMS = [each for each in CONSTRAINTS if "check_item" in vars(type(each))]


class Item:
    """Checks the fields of a frozen dataclass, and gives each value one representation."""

    part: ClassVar[Part]

    def __post_init__(self) -> None:
        declared = FIELDS[self.part]
        values = vars(self)
        for name in _LOADS[self.part]:
            if isinstance(values[name], list | tuple):
                self._spread(name, values[name])
        for name, value in list(values.items()):
            if value is not declared[name].default:
                values[name] = declared[name].checked(value)
        for constraint in _CHECKING_ITEMS:
            constraint.check_item(self)

    def _spread(self, name: str, amounts: Sequence[Any]) -> None:
        """Take `demand=[5, 2]` for `demand=5, demand_2=2`."""
        if not 1 <= len(amounts) <= len(LOAD_KINDS):
            raise InputError(
                f"{name} has {len(amounts)} kinds of load; give 1 to {len(LOAD_KINDS)}"
            )
        for kind, amount in zip(LOAD_KINDS, amounts):
            object.__setattr__(self, name + kind, amount)

    def of_each_kind(self, name: str) -> list[float]:
        """The `demand`, the `pickup` or the `capacity` in all four kinds of load."""
        return [getattr(self, name + kind) for kind in LOAD_KINDS]

    if TYPE_CHECKING:

        def __getattr__(self, keyword_field: str) -> Any: ...


Class = TypeVar("Class", bound=type[Item])


@dataclass_transform(frozen_default=True)
def _one_of(part: Part) -> Callable[[Class], Class]:
    """Make a frozen dataclass that has all the declared fields of this part of an instance."""

    def completed(kind: Class) -> Class:
        kind.part = part
        positional = kind.__annotations__
        for name, declared in FIELDS[part].items():
            setattr(kind, name, field(default=declared.default, kw_only=name not in positional))
            positional.setdefault(name, Any)
        dataclass(frozen=True)(kind)
        return kind

    return completed


_DEFAULT: Any = ...  # stands for the default that the field's declaration gives


@_one_of("depots")
class Depot(Item):
    """A place at which routes may start. A plan pays its `opening_cost` if it uses it."""

    x: float | None = _DEFAULT
    y: float | None = _DEFAULT
    capacity: float = _DEFAULT
    opening_cost: float = _DEFAULT
    max_routes: int | None = _DEFAULT
    id: str = _DEFAULT
    force: str = _DEFAULT

    if TYPE_CHECKING:

        def __init__(self, *positional: Any, **declared: Any) -> None: ...


@_one_of("customers")
class Customer(Item):
    """A place that a route is to visit once, with what is delivered or collected there."""

    x: float | None = _DEFAULT
    y: float | None = _DEFAULT
    demand: float = _DEFAULT
    service_time: float = _DEFAULT
    id: str = _DEFAULT

    @property
    def all_windows(self) -> Spans:
        """Its several `windows`, or else its one window, which may be all of time."""
        return self.windows or ((self.window_start, self.window_end),)

    if TYPE_CHECKING:

        def __init__(self, *positional: Any, **declared: Any) -> None: ...


@_one_of("vehicle_types")
class VehicleType(Item):
    """Any number of equal vehicles, each of which drives one route."""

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

    if TYPE_CHECKING:

        def __init__(self, *positional: Any, **declared: Any) -> None: ...


def stated(item: Item) -> dict[str, Any]:
    """The item's classic fields, and those others that are not at their defaults."""
    declared = FIELDS[item.part]
    return {
        name: value
        for name, value in vars(item).items()
        if declared[name].classic or value != declared[name].default
    }


def check_on_globe(place: Depot | Customer) -> None:
    """Raise `InputError` if the place's y is no latitude, or its x no longitude, in degrees."""
    for name, degrees, limit in (("latitude", place.y, 90), ("longitude", place.x, 180)):
        if degrees is not None and abs(degrees) > limit:
            raise InputError(f"{name} is {degrees:g}, outside -{limit} to {limit}")


def merge_vehicles(
    vehicles: Iterable[VehicleType], traits: Iterable[Hashable] | None = None
) -> tuple[list[VehicleType], list[int]]:
    """Make one type of equal vehicles, in order of first appearance; also give each one's type.

    Vehicles that differ in their `traits`, such as the customers that allow them, stay apart.
    """
    numbers: dict[Hashable, int] = {}
    groups: list[list[VehicleType]] = []
    type_of = []
    for vehicle, trait in zip(vehicles, repeat(None) if traits is None else traits):
        number = numbers.setdefault((replace(vehicle, count=None, id=""), trait), len(numbers))
        if number == len(groups):
            groups.append([])
        groups[number].append(vehicle)
        type_of.append(number)
    types = []
    for group in groups:
        counts = [vehicle.count for vehicle in group if vehicle.count is not None]
        ids = JOINED_IDS.join(vehicle.id for vehicle in group if vehicle.id)
        count = sum(counts) if len(counts) == len(group) else None
        types.append(replace(group[0], count=count, id=ids))
    return types, type_of
