"""Works out when a route leaves, and when it is at each stop.

A route leaves at the earliest of the times that make its duration least. Leaving later turns
waiting into nothing, for as long as no stop becomes late by it.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple


class Stop(NamedTuple):
    """A customer, a reload or the end of a route, as the clock sees it."""

    travel: float  # the time of the leg that leads there
    earliest: float = 0.0  # at which its service may begin
    latest: float = math.inf
    service: float = 0.0


class Times(NamedTuple):
    """When a vehicle reaches a stop, and when it begins to serve it."""

    arrival: float
    start: float  # of the service


def times_of(stops: Sequence[Stop], departure: float) -> list[Times]:
    """The times at each stop. An early vehicle waits, and a late one goes on regardless."""
    times = []
    now = departure
    for stop in stops:
        arrival = now + stop.travel
        start = max(arrival, stop.earliest)
        times.append(Times(arrival, start))
        now = start + stop.service
    return times


def best_departure(stops: Sequence[Stop], earliest: float, latest: float) -> float:
    """The first time from `earliest` to `latest` that leaves the least waiting."""
    waiting = 0.0
    slack = latest - earliest  # how much later it could leave
    for stop, (arrival, start) in zip(stops, times_of(stops, earliest)):
        if start == math.inf:
            return earliest
        waiting += start - arrival
        slack = min(slack, waiting + stop.latest - start)
    return earliest + max(0.0, min(waiting, slack))
