"""Refuses an instance that plainly has no plan."""

import math
from collections.abc import Iterator
from itertools import chain, product

from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.errors import InputError
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.items import VehicleType

PARTIAL_PLAN = "With a skip_cost for customers, you would get a plan that leaves some out"


def usable_fleet(instance: Instance) -> list[VehicleType]:
    homes = (None, *instance.usable_depots)
    return [v for v in instance.vehicle_types if v.count != 0 and v.depot in homes]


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


def _lack_of_room(instance: Instance) -> Iterator[str]:
    """Yield each way in which the customers that must be served have too much of a kind of load."""
    needed = [i for i, customer in enumerate(instance.customers) if customer.skip_cost == math.inf]
    depots = [instance.depots[number] for number in instance.usable_depots]
    fleet, n = usable_fleet(instance), len(needed)
    for kind, name in product(range(instance.load_kinds if needed else 0), ("demand", "pickup")):
        field, capacity = name + LOAD_KINDS[kind], "capacity" + LOAD_KINDS[kind]
        amounts = [getattr(instance.customers[customer], field) for customer in needed]
        heaviest, total = max(amounts), math.fsum(amounts)
        one = (
            f"the {name} of customer {instance.label('customers', needed[amounts.index(heaviest)])}"
        )
        routes = [getattr(v, capacity) * (v.max_trips or n) for v in fleet]
        carried = sum(load * (v.count or n) for load, v in zip(routes, fleet))
        limits = [
            (one, heaviest, "the largest vehicle", max(getattr(v, capacity) for v in fleet)),
            (f"the total {name}", total, "the whole fleet", carried),
        ]
        if name == "demand":
            rooms = [min(getattr(d, capacity), max(routes) * (d.max_routes or n)) for d in depots]
            rooms = sorted(rooms, reverse=True)[: instance.max_depots]
            which = "all usable" if len(rooms) == len(depots) else f"the {len(rooms)} largest"
            limits.insert(
                1, (one, heaviest, "the largest depot", max(getattr(d, capacity) for d in depots))
            )
            limits.append(
                ("the total demand", total, f"{which} depots and their routes", sum(rooms))
            )
        for what, amount, holder, room in limits:
            if amount > room * (1 + TOLERANCE):
                yield (
                    f"{what} is {f'{amount:.10g} {instance.load_name(kind)}'.rstrip()}, more than "
                    f"the capacity of {holder}, {room:.10g}"
                )
