"""Refuses an instance whose demand plainly cannot be carried."""

import math

from lrp.model.errors import InputError
from lrp.model.instance import TOLERANCE, Instance


def screen(instance: Instance) -> None:
    """Raise `InputError` if one demand, or all together, fit no fleet or no set of depots."""
    depots = [d for d in instance.depots if d.force != "closed" and d.max_routes != 0]
    fleet = [vehicle for vehicle in instance.vehicle_types if vehicle.count != 0]
    where = f"{instance.name}: " if instance.name else ""
    if not depots:
        raise InputError(f"{where}no depot may be used: each is forced closed or allows no routes")
    if not fleet:
        raise InputError(f"{where}there are no vehicles: every count is 0")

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
