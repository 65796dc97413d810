"""Finds a customer whom no vehicle can serve, even on the shortest way there and back."""

import math
from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np

from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.instance import Instance
from lrp.model.items import VehicleType
from lrp.model.screening import usable_fleet

Measure = Callable[..., np.ndarray]  # of the legs between two arrays of places
_MOST_NAMED = 5


def out_of_reach(instance: Instance) -> str | None:
    """Why, in words. A detour may be shorter than the direct way, so that is only a first look."""
    if not instance.features & {"duration limits", "distance limits", "missing roads"}:
        return None
    fleet = usable_fleet(instance)
    for detours in (False, True):
        trips = cache(partial(_least_trips, instance, detours))
        faults = [_faults(instance, vehicle, trips) for vehicle in fleet]
        stuck = sorted(set.intersection(*map(set, faults)))
        if not stuck:
            return None
    labels = [instance.label("customers", customer) for customer in stuck]
    reasons = [f"{_name(vehicle, fleet)} {own[stuck[0]]}" for vehicle, own in zip(fleet, faults)]
    more = ", ".join(labels[1:_MOST_NAMED]) + ", ..." * (len(labels) > _MOST_NAMED)
    return (
        f"no vehicle can serve customer {labels[0]}: {'; '.join(reasons[:_MOST_NAMED])}. "
        + (f"Nor can {len(labels) - 1} more be served: {more}. " if more else "")
        + "Change the limit or the roads, or take the customer out"
    )


def _name(vehicle: VehicleType, fleet: Sequence[VehicleType]) -> str:
    return "a vehicle" if len(fleet) == 1 else f"type {vehicle.id or fleet.index(vehicle)}"


def _faults(
    instance: Instance, vehicle: VehicleType, trips: Callable[..., np.ndarray]
) -> dict[int, str]:
    """For each customer whom this vehicle cannot serve, the first reason."""
    way = vehicle.depot, vehicle.return_to_depot
    distances = trips(*way, False)
    driving = distances / (vehicle.speed or 1) if instance.durations is None else trips(*way, True)
    demands, services = np.array([(c.demand, c.service_time) for c in instance.customers]).T
    faults = dict.fromkeys(
        np.flatnonzero(np.isinf(distances)).tolist(), "has no road there or back"
    )
    for name, needs, unit in (
        ("capacity", demands, "load"),
        ("max_distance", distances, "distance"),
        ("max_duration", driving + services, "time"),
    ):
        limit, label = getattr(vehicle, name), f" {instance.units.get(unit, '')}".rstrip()
        for index in np.flatnonzero(needs > limit * (1 + TOLERANCE)).tolist():
            reason = f"needs at least {needs[index]:.6g}{label}, and its {name} is {limit:.6g}"
            faults.setdefault(index, reason)
    return faults


def _least_trips(
    instance: Instance, detours: bool, home: int | None, returns: bool, in_time: bool
) -> np.ndarray:
    def there(origins: np.ndarray, ends: np.ndarray) -> np.ndarray:
        distances = instance.travel(origins, ends)
        if instance.durations is None:
            return distances
        times = instance.durations[origins, ends]
        return np.where(np.isinf(distances + times), math.inf, times if in_time else distances)

    depots = instance.usable_depots if home is None else [home]
    customers = np.arange(len(instance.depots), len(instance.places))
    ways: list[Measure] = [there, lambda a, b: there(b, a)][: 1 + returns]
    if detours:
        return np.sum([shortest_ways(way, depots, customers) for way in ways], axis=0)
    least = np.full(len(customers), math.inf)
    for depot in depots:
        least = np.minimum(least, sum(way(depot, customers) for way in ways))
    return least


def shortest_ways(way: Measure, depots: Sequence[int], customers: np.ndarray) -> np.ndarray:
    """Dijkstra's algorithm from all the depots at once, through customers only."""
    least = np.min([way(depot, customers) for depot in depots], axis=0)
    done = np.zeros(len(customers))
    while (least + done)[nearest := int((least + done).argmin())] < math.inf:
        done[nearest] = math.inf
        least = np.minimum(least, least[nearest] + way(customers[nearest], customers))
    return least
