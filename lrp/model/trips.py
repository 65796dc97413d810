"""Drives a route: what it carries, how far and how long it goes, and when it is at each stop."""

import math
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from lrp.model.instance import Instance
from lrp.model.items import VehicleType
from lrp.model.solution import Route


class Visit(NamedTuple):
    """One stop of a route's schedule."""

    customer: int
    distance: float  # driven so far
    arrival: float  # the time since the route began


@dataclass(frozen=True)
class Trip:
    """What one route carries, drives and costs."""

    route: Route
    load: float
    distance: float
    duration: float
    fixed_cost: float
    travel_cost: float
    number: int  # the route's place in its solution, from 1, as all output shows it
    vehicle: VehicleType = field(repr=False)
    places: tuple[int, ...] = field(repr=False)  # from the depot, and back to it unless it is open
    schedule: tuple[Visit, ...] = field(repr=False)

    @property
    def name(self) -> str:
        return f"route {self.number}"

    @property
    def is_drivable(self) -> bool:
        """Whether all its roads exist."""
        return self.distance + self.duration < math.inf


def drive(instance: Instance, route: Route, number: int) -> Trip:
    vehicle, first = instance.vehicle_types[route.vehicle_type], len(instance.depots)
    back = [route.depot] * vehicle.return_to_depot
    places = [route.depot, *(first + customer for customer in route.customers), *back]
    lengths = times = instance.travel(places[:-1], places[1:]).tolist()
    if instance.timed:
        times = instance.travel_time(places[:-1], places[1:], vehicle).tolist()
    visited = [instance.customers[customer] for customer in route.customers]
    services = [customer.service_time for customer in visited]
    arrivals = map(float.__add__, accumulate(times), accumulate(services, initial=0.0))
    distance = math.fsum(lengths)
    return Trip(
        route,
        load=math.fsum(customer.demand for customer in visited),
        distance=distance,
        duration=math.fsum(times) + math.fsum(services),
        fixed_cost=vehicle.fixed_cost,
        travel_cost=vehicle.cost_per_distance * distance if distance < math.inf else distance,
        number=number,
        vehicle=vehicle,
        places=tuple(places),
        schedule=tuple(map(Visit, route.customers, accumulate(lengths), arrivals)),
    )
