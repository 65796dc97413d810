"""Refuses an instance that plainly has no plan."""

import math
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.errors import InputError
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.items import VehicleType

PARTIAL_PLAN = "With a skip_cost for customers, you would get a plan that leaves some out"


def usable_fleet(instance: Instance) -> list[VehicleType]:
    """The vehicle types of which there is a vehicle, with no home or a usable one."""
    homes = (None, *instance.usable_depots)
    return [each for each in instance.vehicle_types if each.count != 0 and each.depot in homes]


def screen(instance: Instance) -> None:
    """Raise `InputError` if one demand, or all together, fit no fleet or no set of depots."""
    where = f"{instance.name}: " if instance.name else ""
    if reason := next(_lack_of_means(instance), None):
        raise InputError(where + reason)
    if reason := next(_lack_of_room(instance), None):
        raise InputError(f"{where}{reason}. {PARTIAL_PLAN}")


def shortage(instance: Instance) -> str | None:
    """The reason for which `screen` refuses the instance, without advice; None if there is none."""
    return next(chain(_lack_of_means(instance), _lack_of_room(instance)), None)


def _lack_of_means(instance: Instance) -> Iterator[str]:
    if not instance.usable_depots:
        yield "no depot may be used: each is forced closed or allows no routes"
    if not usable_fleet(instance):
        yield "there are no vehicles: each has a count of 0, or a home that is closed"
    forced = [number for number, depot in enumerate(instance.depots) if depot.force == "open"]
    usable = len({*forced, *instance.usable_depots})
    if instance.max_depots is not None and len(forced) > instance.max_depots:
        yield f"{len(forced)} depots are forced open, but at most {instance.max_depots} may be"
    if usable < instance.min_depots:
        yield f"at least {instance.min_depots} depots are asked for, but only {usable} may be used"


class _Fit(NamedTuple):
    """An amount of load that has to fit somewhere, and the words for both."""

    what: str
    amount: float
    holder: str
    room: float


def _lack_of_room(instance: Instance) -> Iterator[str]:
    """Yield each way in which the customers that must be served have too much of a kind of load."""
    needed = [i for i, customer in enumerate(instance.customers) if customer.skip_cost == math.inf]
    if not needed:
        return
    for kind in range(instance.load_kinds):
        for name in ("demand", "pickup"):
            for fit in _fits(instance, needed, name, LOAD_KINDS[kind]):
                if fit.amount > fit.room * (1 + TOLERANCE):
                    amount = f"{fit.amount:.10g} {instance.load_name(kind)}".rstrip()
                    yield (
                        f"{fit.what} is {amount}, more than the capacity of {fit.holder}, "
                        f"{fit.room:.10g}"
                    )


def _fits(instance: Instance, needed: list[int], name: str, kind: str) -> Iterator[_Fit]:
    """Yield what must hold of the `needed` customers' "demand" or "pickup" in one kind of load."""
    amounts = [getattr(instance.customers[customer], name + kind) for customer in needed]
    heaviest = max(amounts)
    total = math.fsum(amounts)
    customer = instance.label("customers", needed[amounts.index(heaviest)])
    single = f"the {name} of customer {customer}"
    ample = len(needed)  # trips, vehicles or routes, where there is no limit on them

    fleet = usable_fleet(instance)
    per_trip = [getattr(vehicle, "capacity" + kind) for vehicle in fleet]
    per_route = [load * (vehicle.max_trips or ample) for load, vehicle in zip(per_trip, fleet)]
    carried = sum(load * (vehicle.count or ample) for load, vehicle in zip(per_route, fleet))
    largest_vehicle = _Fit(single, heaviest, holder="the largest vehicle", room=max(per_trip))
    whole_fleet = _Fit(f"the total {name}", total, holder="the whole fleet", room=carried)
    if name == "pickup":  # it takes no room at a depot
        yield from (largest_vehicle, whole_fleet)
        return

    depots = [instance.depots[position] for position in instance.usable_depots]
    capacities = [getattr(depot, "capacity" + kind) for depot in depots]
    rooms = [
        min(capacity, max(per_route) * (depot.max_routes or ample))
        for capacity, depot in zip(capacities, depots)
    ]
    rooms = sorted(rooms, reverse=True)[: instance.max_depots]
    which = "all usable" if len(rooms) == len(depots) else f"the {len(rooms)} largest"
    yield largest_vehicle
    yield _Fit(single, heaviest, holder="the largest depot", room=max(capacities))
    yield whole_fleet
    yield _Fit(
        "the total demand", total, holder=f"{which} depots and their routes", room=sum(rooms)
    )
