"""Drives a route: what it carries, how far and how long it goes, and when it is at each stop."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, chain
from typing import NamedTuple

from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.items import Customer, VehicleType
from lrp.model.schedule import Stop, Times, best_departure, breaks_due, times_of
from lrp.model.solution import Route

_MOST_LISTED = 100  # breaks on one leg whose times are kept


class Visit(NamedTuple):
    """One stop of a route's schedule. With no windows or release times, a route leaves at 0."""

    customer: int
    distance: float  # driven so far
    arrival: float
    start: float  # of the service
    trip: int  # counted from 1
    breaks: tuple[float, ...] = ()  # when each begins, of those since the customer before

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
    breaks: tuple[float, ...] = ()  # the time at which each of the driver's breaks begins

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
    idle = timetable.waiting + timetable.resting + vehicle.reload_time * len(route.reloads)
    duration = math.fsum(times) + math.fsum(each.service_time for each in customers) + idle
    schedule = tuple(
        Visit(customer, far, at.arrival, at.start, trip, breaks)
        for customer, far, (at, trip, breaks) in zip(
            route.customers, distances_so_far, timetable.visits
        )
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
        breaks=timetable.breaks,
    )


def _peak(customers: Sequence[Customer], kind: str) -> float:
    """The most of one kind of load on any leg of a trip."""
    demands = [getattr(customer, "demand" + kind) for customer in customers]
    pickups = [getattr(customer, "pickup" + kind) for customer in customers]
    changes = (pickup - demand for pickup, demand in zip(pickups, demands))
    return max(accumulate(changes, initial=math.fsum(demands)))


class _Rest(NamedTuple):
    """The breaks on one leg."""

    time: float  # of them all
    starts: list[float]  # when each begins, counted from the start of the leg


def _rests(vehicle: VehicleType, times: Sequence[float]) -> dict[int, _Rest]:
    """By their positions, the breaks on those legs that have any. `times` are for driving each."""
    if vehicle.break_after == math.inf:
        return {}
    rests = {}
    driven = 0.0
    taken = 0
    for leg, time in enumerate(times):
        home = vehicle.return_to_depot and leg == len(times) - 1
        count = max(0, breaks_due(driven + time, vehicle.break_after, home=home) - taken)
        starts = [
            (taken + 1 + earlier) * vehicle.break_after - driven + earlier * vehicle.break_length
            for earlier in range(min(count, _MOST_LISTED))
        ]
        if count:
            rests[leg] = _Rest(count * vehicle.break_length, starts)
        driven += time
        taken += count
    return rests


class _Timetable(NamedTuple):
    departures: tuple[float, ...]
    end: float
    waiting: float
    resting: float  # the time of all breaks
    breaks: tuple[float, ...]
    # For each customer its times, its trip from 1, and the breaks since the customer before.
    visits: list[tuple[Times, int, tuple[float, ...]]]


def _timetable(
    instance: Instance, route: Route, trips: Sequence[Sequence[Customer]], times: Sequence[float]
) -> _Timetable:
    """`times` has the travel time of each leg."""
    vehicle = instance.vehicle_types[route.vehicle_type]
    depot = instance.depots[route.depot]
    releases = [max(customer.release_time for customer in trip) for trip in trips]
    rests = _rests(vehicle, times)
    travels = (time + rests[leg].time if leg in rests else time for leg, time in enumerate(times))
    stops = []
    trip_of: list[int | None] = []  # for each stop; None for a reload
    for number, (trip, release) in enumerate(zip(trips, releases), 1):
        if number > 1:
            # A further trip begins when the vehicle has reloaded and its orders are released.
            stops.append(Stop(next(travels) + vehicle.reload_time, ((release, depot.window_end),)))
            trip_of.append(None)
        for customer in trip:
            stops.append(Stop(next(travels), customer.all_windows, customer.service_time))
            trip_of.append(number)
    closing = depot.window_end if vehicle.return_to_depot else math.inf
    stops.append(Stop(next(travels, 0.0), ((0.0, min(closing, vehicle.shift_end)),)))

    departure = max(vehicle.shift_start, depot.window_start, releases[0])
    if instance.scheduled:
        departure = best_departure(stops, departure, depot.window_end)
    found = times_of(stops, departure)
    breaks: list[tuple[float, ...]] = [()] * len(times)  # on each leg
    for leg, rest in rests.items():
        left = found[leg - 1].start + stops[leg - 1].service if leg else departure
        breaks[leg] = tuple(left + start for start in rest.starts)
    visits = []
    for index, (at, trip_number) in enumerate(zip(found, trip_of)):
        if trip_number is not None:
            follows_reload = index > 0 and trip_of[index - 1] is None
            before_reload = breaks[index - 1] if follows_reload else ()
            visits.append((at, trip_number, before_reload + breaks[index]))
    further_departures = [at.start for at, trip in zip(found, trip_of) if trip is None]
    return _Timetable(
        departures=(departure, *further_departures),
        end=found[-1].start,
        waiting=math.fsum(at.start - at.arrival for at in found if at.start > at.arrival),
        resting=math.fsum(rest.time for rest in rests.values()),
        breaks=tuple(chain.from_iterable(breaks)),
        visits=visits,
    )
