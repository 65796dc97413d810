"""Numbers that never bind, for formats that cannot say "no limit"."""

import math

from lrp.model.instance import Instance
from lrp.model.items import Depot, VehicleType


def finite_capacity(instance: Instance, holder: Depot | VehicleType) -> float:
    if holder.capacity < math.inf:
        return holder.capacity
    return math.ceil(math.fsum(customer.demand for customer in instance.customers))


def finite_count(instance: Instance, count: int | None) -> int:
    return len(instance.customers) if count is None else min(count, len(instance.customers))


def listed_fleet(instance: Instance) -> list[VehicleType]:
    """One entry for each vehicle."""
    return [v for v in instance.vehicle_types for _ in range(finite_count(instance, v.count))]
