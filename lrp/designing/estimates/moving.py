"""Prices the routes of a plan as if each started at any other site."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lrp.model.instance import Instance
from lrp.model.trips import DrivenRoute

# A route that passes a limit by a share of its length costs so many such shares more. At worst it
# costs twice as much, as it would if it were cut in two.
_EXCESS_PRICE = 5


class _Detour(NamedTuple):
    """The distance that each site adds to a trip, beside the trip's own depot."""

    first_leg: np.ndarray
    whole: np.ndarray


class Mover:
    """Prices the routes of one `day` from each of its sites."""

    def __init__(self, day: Instance) -> None:
        self._day = day
        self._sites = np.arange(len(day.depots))[:, None]
        self._handling = np.array([depot.handling_cost for depot in day.depots])
        self._opens = np.array([depot.window_start for depot in day.depots])
        self._closes = np.array([depot.window_end for depot in day.depots])
        self._keeps_order = day.scheduled or "pickups" in day.features

    def costs(self, driven: DrivenRoute) -> np.ndarray:
        """The route's cost from each site, with its handling; infinite where a road is missing."""
        vehicle = driven.vehicle
        trips = driven.route.trips
        detours = []
        for number, stops in enumerate(trips, 1):
            returns = vehicle.return_to_depot or number < len(trips)
            detours.append(self._detour(stops, driven.route.depot, returns))
        total = np.sum([detour.whole for detour in detours], axis=0)
        has_roads = np.isfinite(total)
        outward = np.where(has_roads, detours[0].first_leg, 0)
        total = np.where(has_roads, total, 0)

        places = np.array(driven.places)
        driving = self._day.travel_time(places[:-1], places[1:], vehicle).sum()
        pace = driving / driven.distance if driven.distance else 1 / (vehicle.speed or 1.0)
        late = driven.duration + pace * total - vehicle.max_duration
        if self._day.scheduled:
            late = np.maximum(late, self._lateness(driven, pace * outward, pace * total))
        excess = np.maximum(
            late / (driven.duration or 1.0),
            (driven.distance + total - vehicle.max_distance) / (driven.distance or 1.0),
        )
        costs = driven.cost + total * (vehicle.cost_per_distance + pace * vehicle.cost_per_hour)
        costs *= 1 + np.clip(_EXCESS_PRICE * excess, 0, 1)
        return np.where(has_roads, costs + self._handling * driven.load, math.inf)

    def _detour(self, stops: Sequence[int], depot: int, returns: bool) -> _Detour:
        """What each site adds to the trip from the `depot` through these stops.

        If the order of the stops is free, a site joins their cycle wherever that is shortest.
        """
        travel = self._day.travel
        places = len(self._sites) + np.array(stops)
        out = travel(self._sites, places)
        back = travel(places, self._sites)
        ends = out[:, 0] + back[:, -1] if returns else out[:, 0]
        longer = ends - ends[depot]
        edges = travel(places, np.roll(places, -1))
        if returns and not self._keeps_order and edges[-1] < math.inf:
            joined = (back + np.roll(out, -1, axis=1) - edges).min(axis=1)
            longer = joined - (ends[depot] - edges[-1])
        return _Detour(first_leg=out[:, 0] - out[depot, 0], whole=longer)

    def _lateness(self, driven: DrivenRoute, outward: np.ndarray, total: np.ndarray) -> np.ndarray:
        """How late the route would be from each site, which adds these times to its legs."""
        vehicle, visits = driven.vehicle, driven.schedule
        margins = [self._day.customers[visit.customer].window_end - visit.start for visit in visits]
        slack = (margins + np.cumsum([visit.waiting for visit in visits])).min()
        delay = outward - (driven.departures[0] - np.maximum(vehicle.shift_start, self._opens))
        end = driven.end + total - outward + np.maximum(delay - driven.waiting, 0)
        return np.maximum(delay - slack, end - np.minimum(vehicle.shift_end, self._closes))
