"""Works out when a route leaves, and when it is at each stop.

A route leaves at the earliest of the times that make its duration least. Leaving later turns
waiting into nothing, for as long as no stop misses its window by it. If that stop has a further
window, leaving later still may leave even less waiting, so that is tried next.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.windows import Spans

JUST_AFTER = 4 * TOLERANCE  # the share of a route's end by which a departure misses a window


class Stop(NamedTuple):
    """A customer, a reload or the end of a route, as the clock sees it."""

    travel: float  # the time of the leg that leads there, with its breaks
    windows: Spans  # in one of which its service begins, in the order of time
    service: float = 0.0


class Times(NamedTuple):
    """When a vehicle reaches a stop, and when it begins to serve it."""

    arrival: float
    start: float  # of the service
    latest: float  # the end of the window that it uses


def times_of(stops: Sequence[Stop], departure: float) -> list[Times]:
    """The times at each stop. An early vehicle waits, and a late one goes on regardless."""
    times = []
    now = departure
    for stop in stops:
        arrival = now + stop.travel
        still_open = (span for span in stop.windows if not _is_past(arrival, span[1]))
        earliest, latest = next(still_open, stop.windows[-1])
        start = max(arrival, earliest)
        times.append(Times(arrival, start, latest))
        now = start + stop.service
    return times


def best_departure(stops: Sequence[Stop], earliest: float, latest: float) -> float:
    """The first time from `earliest` to `latest` that leaves the least waiting."""
    best = departure = earliest
    least = math.inf
    while True:
        times = times_of(stops, departure)
        is_late = departure > latest or any(_is_past(at.start, at.latest) for at in times)
        if times[-1].start == math.inf or (is_late and departure > earliest):
            return best
        waiting = 0.0
        slack = latest - departure  # how much later it could leave, and use the same windows
        for at in times:
            waiting += at.start - at.arrival
            slack = min(slack, waiting + at.latest - at.start)
        delay = max(0.0, min(waiting, slack))
        if waiting - delay < least - JUST_AFTER * times[-1].start:
            best, least = departure + delay, waiting - delay
        if is_late or waiting <= slack:
            return best
        departure += delay + JUST_AFTER * times[-1].start


def _is_past(time: float, end: float) -> bool:
    return time > end * (1 + TOLERANCE)


def breaks_due(driven: float, break_after: float, *, home: bool) -> int:
    """The breaks in so much driving. One that falls due on arriving counts, but not at `home`."""
    if driven == math.inf:
        return 0
    return math.floor(driven / break_after * (1 - TOLERANCE if home else 1 + TOLERANCE))
