"""Drives a route: what it carries, how far and how long it goes, and when it is at each stop."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.items import Customer, VehicleType
from lrp.model.schedule import Stop, best_departure, times_of
from lrp.model.solution import Route


class Visit(NamedTuple):
    """One stop of a route's schedule. With no windows or release times, a route leaves at 0."""

    customer: int
    distance: float  # driven so far
    arrival: float
    start: float  # of the service
    trip: int  # counted from 1

    @property
    def waiting(self) -> float:
        return self.start - self.arrival if self.start > self.arrival else 0.0


@dataclass(frozen=True)
class Trip:
    """What one route carries, drives and costs, over all its trips."""

    route: Route
    load: float  # delivered, of the first kind
    distance: float
    duration: float
    fixed_cost: float
    travel_cost: float
    time_cost: float
    waiting: float  # at customers, and at the depot for orders to be released
    departures: tuple[float, ...]  # from the depot, one for each trip
    end: float  # the time at which it is back or, if it is open, has served its last customer
    number: int  # the route's place in its solution, from 1, as all output shows it
    loads: tuple[float, ...] = field(repr=False)  # delivered, of each kind
    peaks: tuple[float, ...] = field(repr=False)  # the most on board at a time, of each kind
    vehicle: VehicleType = field(repr=False)
    places: tuple[int, ...] = field(repr=False)  # from the depot, and back to it unless it is open
    schedule: tuple[Visit, ...] = field(repr=False)

    @property
    def name(self) -> str:
        return f"route {self.number}"

    @property
    def cost(self) -> float:
        """Of the vehicle, its distance and its time. The depot's handling is not in it."""
        return self.fixed_cost + self.travel_cost + self.time_cost

    @property
    def is_drivable(self) -> bool:
        """Whether all its roads exist."""
        return self.distance + self.duration < math.inf


def drive(instance: Instance, route: Route, number: int) -> Trip:
    vehicle, first = instance.vehicle_types[route.vehicle_type], len(instance.depots)
    places = [place for trip in route.trips for place in (route.depot, *(first + c for c in trip))]
    places += [route.depot] * vehicle.return_to_depot
    lengths = times = instance.travel(places[:-1], places[1:]).tolist()
    if instance.timed:
        times = instance.travel_time(places[:-1], places[1:], vehicle).tolist()
    trips = [[instance.customers[customer] for customer in trip] for trip in route.trips]
    departures, end, waiting, stops = _timetable(instance, route, trips, times)
    driven = (so_far for so_far, place in zip(accumulate(lengths), places[1:]) if place >= first)

    distance, kinds = math.fsum(lengths), LOAD_KINDS[: instance.load_kinds]
    services = [customer.service_time for trip in trips for customer in trip]
    idle = waiting + vehicle.reload_time * len(route.reloads)
    duration = math.fsum(times) + math.fsum(services) + idle
    loads = [math.fsum(getattr(c, "demand" + kind) for t in trips for c in t) for kind in kinds]
    return Trip(
        route,
        load=loads[0],
        distance=distance,
        duration=duration,
        fixed_cost=vehicle.fixed_cost,
        travel_cost=vehicle.cost_per_distance * distance if distance < math.inf else distance,
        time_cost=vehicle.cost_per_hour and vehicle.cost_per_hour * duration,
        waiting=waiting,
        departures=departures,
        end=end,
        number=number,
        loads=tuple(loads),
        peaks=tuple(max(_peak(trip, kind) for trip in trips) for kind in kinds),
        vehicle=vehicle,
        places=tuple(places),
        schedule=tuple(
            Visit(c, far, *stop) for c, far, stop in zip(route.customers, driven, stops)
        ),
    )


def _peak(customers: Sequence[Customer], kind: str) -> float:
    """The most of one kind of load on any leg of a trip."""
    demands = [getattr(customer, "demand" + kind) for customer in customers]
    changes = (getattr(c, "pickup" + kind) - demand for c, demand in zip(customers, demands))
    return max(accumulate(changes, initial=math.fsum(demands)))


class _Timetable(NamedTuple):
    departures: tuple[float, ...]
    end: float
    waiting: float
    visits: list[tuple[float, float, int]]  # each customer's arrival, start of service and trip


def _timetable(
    instance: Instance, route: Route, trips: Sequence[Sequence[Customer]], times: Sequence[float]
) -> _Timetable:
    """`times` has the travel time of each leg."""
    vehicle, depot = instance.vehicle_types[route.vehicle_type], instance.depots[route.depot]
    releases = [max(customer.release_time for customer in trip) for trip in trips]
    legs, stops, numbers = iter(times), list[Stop](), list[int]()
    for number, (trip, release) in enumerate(zip(trips, releases), 1):
        if number > 1:
            # A further trip begins when the vehicle has reloaded and its orders are released.
            stops.append(Stop(next(legs) + vehicle.reload_time, release, depot.window_end))
            numbers.append(0)
        stops += [Stop(next(legs), c.window_start, c.window_end, c.service_time) for c in trip]
        numbers += [number] * len(trip)
    closing = depot.window_end if vehicle.return_to_depot else math.inf
    stops.append(Stop(next(legs, 0.0), latest=min(closing, vehicle.shift_end)))

    departure = max(vehicle.shift_start, depot.window_start, releases[0])
    if instance.scheduled:
        departure = best_departure(stops, departure, depot.window_end)
    found = times_of(stops, departure)
    return _Timetable(
        departures=(departure, *(t.start for t, number in zip(found, numbers) if not number)),
        end=found[-1].start,
        waiting=math.fsum(start - arrival for arrival, start in found if start > arrival),
        visits=[(*t, number) for t, number in zip(found, numbers) if number],
    )
