"""Prices the routes of a plan as if each started at any other site."""

import math
from collections.abc import Sequence

import numpy as np

from lrp.model.instance import Instance
from lrp.model.trips import Trip

# A route that passes a limit by a share of its length costs so many such shares more. At worst it
# costs twice as much, as it would if it were cut in two.
_EXCESS_PRICE = 5


class Mover:
    """Moves the routes of one day."""

    def __init__(self, day: Instance) -> None:
        self._day, self._sites = day, np.arange(len(day.depots))[:, None]
        self._handling = np.array([depot.handling_cost for depot in day.depots])
        self._opens = np.array([depot.window_start for depot in day.depots])
        self._closes = np.array([depot.window_end for depot in day.depots])
        self._keeps_order = day.scheduled or "pickups" in day.features

    def costs(self, route: Trip) -> np.ndarray:
        """The route's cost from each site, with its handling; infinite where a road is missing."""
        vehicle, depot, trips = route.vehicle, route.route.depot, route.route.trips
        outward, total = np.zeros((2, len(self._sites)))
        for number, stops in enumerate(trips, 1):
            returns = vehicle.return_to_depot or number < len(trips)
            first_leg, longer = self._detours(stops, depot, returns)
            total += longer
            if number == 1:
                outward = first_leg
        has_roads = np.isfinite(total)
        outward, total = np.where(has_roads, outward, 0), np.where(has_roads, total, 0)

        places = np.array(route.places)
        driving = self._day.travel_time(places[:-1], places[1:], vehicle).sum()
        pace = driving / route.distance if route.distance else 1 / (vehicle.speed or 1.0)
        late = route.duration + pace * total - vehicle.max_duration
        if self._day.scheduled:
            late = np.maximum(late, self._lateness(route, pace * outward, pace * total))
        excess = np.maximum(
            late / (route.duration or 1.0),
            (route.distance + total - vehicle.max_distance) / (route.distance or 1.0),
        )
        costs = route.cost + total * (vehicle.cost_per_distance + pace * vehicle.cost_per_hour)
        costs *= 1 + np.clip(_EXCESS_PRICE * excess, 0, 1)
        return np.where(has_roads, costs + self._handling * route.load, math.inf)

    def _detours(
        self, stops: Sequence[int], depot: int, returns: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        """For each site, what it adds to the trip's first leg, and to the whole trip.

        If the order of the stops is free, a site joins their cycle wherever that is shortest.
        """
        travel, places = self._day.travel, len(self._sites) + np.array(stops)
        out, back = travel(self._sites, places), travel(places, self._sites)
        ends = out[:, 0] + back[:, -1] if returns else out[:, 0]
        longer = ends - ends[depot]
        edges = travel(places, np.roll(places, -1))
        if returns and not self._keeps_order and edges[-1] < math.inf:
            joined = (back + np.roll(out, -1, axis=1) - edges).min(axis=1)
            longer = joined - (ends[depot] - edges[-1])
        return out[:, 0] - out[depot, 0], longer

    def _lateness(self, route: Trip, outward: np.ndarray, total: np.ndarray) -> np.ndarray:
        """How late the route would be from each site, which adds these times to its legs."""
        vehicle, visits = route.vehicle, route.schedule
        margins = [self._day.customers[v.customer].window_end - v.start for v in visits]
        slack = (margins + np.cumsum([visit.waiting for visit in visits])).min()
        delay = outward - (route.departures[0] - np.maximum(vehicle.shift_start, self._opens))
        end = route.end + total - outward + np.maximum(delay - route.waiting, 0)
        return np.maximum(delay - slack, end - np.minimum(vehicle.shift_end, self._closes))
