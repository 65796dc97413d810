"""Numbers that never bind, for formats that cannot say "no limit"."""

import math

from lrp.model.fields import MAX_MAGNITUDE
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType


def finite_capacity(instance: Instance, holder: Depot | VehicleType) -> float:
    """The capacity of a depot or a vehicle; if it has no limit, all demands together."""
    if holder.capacity < math.inf:
        return holder.capacity
    return math.ceil(instance.total_demand)


def finite_count(instance: Instance, count: int | None) -> int:
    """A number of vehicles or routes, cut to the one for each customer that any plan can use."""
    return len(instance.customers) if count is None else min(count, len(instance.customers))


def listed_fleet(instance: Instance) -> list[VehicleType]:
    """The type of each single vehicle, for formats that list the vehicles one by one."""
    fleet = []
    for vehicle in instance.vehicle_types:
        fleet += [vehicle] * finite_count(instance, vehicle.count)
    return fleet


def any_window(instance: Instance) -> bool:
    """Whether some place has a time window, so that a file must give one to each."""
    return any(place.window_start or place.window_end < math.inf for place in instance.places)


def finite_window(place: Customer | Depot) -> list[float]:
    """The start and the end of a place's time window. The largest number stands for no end."""
    return [place.window_start, min(place.window_end, MAX_MAGNITUDE)]
