"""Refuses an instance that plainly has no plan."""

import math

from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.items import VehicleType


def usable_fleet(instance: Instance) -> list[VehicleType]:
    homes = (None, *instance.usable_depots)
    return [v for v in instance.vehicle_types if v.count != 0 and v.depot in homes]


def screen(instance: Instance) -> None:
    """Raise `InputError` if one demand, or all together, fit no fleet or no set of depots."""
    depots = [instance.depots[number] for number in instance.usable_depots]
    fleet = usable_fleet(instance)
    where = f"{instance.name}: " if instance.name else ""
    if not depots:
        raise InputError(f"{where}no depot may be used: each is forced closed or allows no routes")
    if not fleet:
        raise InputError(
            f"{where}there are no vehicles: each has a count of 0, or a home that is closed"
        )

    demands = [customer.demand for customer in instance.customers]
    heaviest, total = max(demands), math.fsum(demands)
    one = f"the demand of customer {instance.label('customers', demands.index(heaviest))}"
    largest = max(vehicle.capacity for vehicle in fleet)
    carried = sum(vehicle.capacity * (vehicle.count or len(demands)) for vehicle in fleet)
    shipped = sum(min(d.capacity, largest * (d.max_routes or len(demands))) for d in depots)
    for what, demand, holder, capacity in (
        (one, heaviest, "the largest vehicle", largest),
        (one, heaviest, "the largest depot", max(depot.capacity for depot in depots)),
        ("the total demand", total, "the whole fleet", carried),
        ("the total demand", total, "all usable depots and their routes", shipped),
    ):
        if demand > capacity * (1 + TOLERANCE):
            raise InputError(
                f"{where}{what} is {demand:.10g}, "
                f"more than the capacity of {holder}, {capacity:.10g}"
            )
