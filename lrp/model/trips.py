"""Drives a route: what it carries, how far and how long it goes, and when it is at each stop."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, chain
from typing import NamedTuple

from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.items import Customer, VehicleType
from lrp.model.schedule import Stop, Times, best_departure, times_of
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
        """The time between the arrival and the start of the service."""
        return self.start - self.arrival if self.start > self.arrival else 0.0


@dataclass(frozen=True)
class DrivenRoute:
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
        """The route as a message names it, such as "route 3"."""
        return f"route {self.number}"

    @property
    def cost(self) -> float:
        """The cost of the vehicle, its distance and its time, without the depot's handling."""
        return self.fixed_cost + self.travel_cost + self.time_cost

    @property
    def is_drivable(self) -> bool:
        """Whether all its roads exist."""
        return self.distance + self.duration < math.inf


def drive(instance: Instance, route: Route, number: int) -> DrivenRoute:
    """Drive a route that has customers, whatever limits it breaks. `number` counts from 1."""
    vehicle = instance.vehicle_types[route.vehicle_type]
    first = len(instance.depots)  # the place of the first customer
    places = []
    for trip in route.trips:
        places += [route.depot, *(first + customer for customer in trip)]
    if vehicle.return_to_depot:
        places.append(route.depot)
    lengths = times = instance.travel(places[:-1], places[1:]).tolist()
    if instance.timed:
        times = instance.travel_time(places[:-1], places[1:], vehicle).tolist()
    distance = math.fsum(lengths)
    distances_so_far = [far for far, end in zip(accumulate(lengths), places[1:]) if end >= first]

    trips = [[instance.customers[customer] for customer in trip] for trip in route.trips]
    customers = list(chain.from_iterable(trips))
    timetable = _timetable(instance, route, trips, times)
    idle = timetable.waiting + vehicle.reload_time * len(route.reloads)
    duration = math.fsum(times) + math.fsum(each.service_time for each in customers) + idle
    schedule = tuple(
        Visit(customer=customer, distance=far, arrival=at.arrival, start=at.start, trip=trip)
        for customer, far, (at, trip) in zip(route.customers, distances_so_far, timetable.visits)
    )

    kinds = LOAD_KINDS[: instance.load_kinds]
    loads = [math.fsum(getattr(each, "demand" + kind) for each in customers) for kind in kinds]
    return DrivenRoute(
        route,
        load=loads[0],
        distance=distance,
        duration=duration,
        fixed_cost=vehicle.fixed_cost,
        # A missing road is infinitely long, and 0 times that is not a number.
        travel_cost=vehicle.cost_per_distance * distance if distance < math.inf else math.inf,
        time_cost=vehicle.cost_per_hour * duration if vehicle.cost_per_hour else 0.0,
        waiting=timetable.waiting,
        departures=timetable.departures,
        end=timetable.end,
        number=number,
        loads=tuple(loads),
        peaks=tuple(max(_peak(trip, kind) for trip in trips) for kind in kinds),
        vehicle=vehicle,
        places=tuple(places),
        schedule=schedule,
    )


def _peak(customers: Sequence[Customer], kind: str) -> float:
    """The most of one kind of load on any leg of a trip."""
    demands = [getattr(customer, "demand" + kind) for customer in customers]
    pickups = [getattr(customer, "pickup" + kind) for customer in customers]
    changes = (pickup - demand for pickup, demand in zip(pickups, demands))
    return max(accumulate(changes, initial=math.fsum(demands)))


class _Timetable(NamedTuple):
    departures: tuple[float, ...]
    end: float
    waiting: float
    visits: list[tuple[Times, int]]  # each customer's times, and its trip from 1


def _timetable(
    instance: Instance, route: Route, trips: Sequence[Sequence[Customer]], times: Sequence[float]
) -> _Timetable:
    """`times` has the travel time of each leg."""
    vehicle = instance.vehicle_types[route.vehicle_type]
    depot = instance.depots[route.depot]
    releases = [max(customer.release_time for customer in trip) for trip in trips]
    legs = iter(times)
    stops = []
    trip_of: list[int | None] = []  # for each stop; None for a reload
    for number, (trip, release) in enumerate(zip(trips, releases), 1):
        if number > 1:
            # A further trip begins when the vehicle has reloaded and its orders are released.
            stops.append(Stop(next(legs) + vehicle.reload_time, release, depot.window_end))
            trip_of.append(None)
        for customer in trip:
            window = customer.window_start, customer.window_end
            stops.append(Stop(next(legs), *window, service=customer.service_time))
            trip_of.append(number)
    closing = depot.window_end if vehicle.return_to_depot else math.inf
    stops.append(Stop(next(legs, 0.0), latest=min(closing, vehicle.shift_end)))

    departure = max(vehicle.shift_start, depot.window_start, releases[0])
    if instance.scheduled:
        departure = best_departure(stops, departure, depot.window_end)
    found = times_of(stops, departure)
    further_departures = [at.start for at, trip in zip(found, trip_of) if trip is None]
    return _Timetable(
        departures=(departure, *further_departures),
        end=found[-1].start,
        waiting=math.fsum(start - arrival for arrival, start in found if start > arrival),
        visits=[(at, trip) for at, trip in zip(found, trip_of) if trip is not None],
    )
