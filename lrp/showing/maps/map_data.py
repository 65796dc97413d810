"""Places and plans as the data from which the scripts draw the map. All texts are made here."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from lrp.formats.plans.stop_lists import depot_rows, route_rows, shows_times, stop_rows
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.verify import Verdict
from lrp.showing.maps.tiles import tile_source

# Each is dark enough for a white page, and unlike those next to it in the list.
COLOURS = (
    "#1f6fd0", "#e8710a", "#1a9641", "#d7191c", "#8e44ad", "#00a3a3", "#a0522d",
    "#e0419a", "#808000", "#14286e", "#d4a600", "#005a32", "#ff6f61", "#5d9be0",
    "#7a0c2e", "#6abf2a", "#b57edc", "#4a4a4a", "#0a5f73", "#c49a6c",
)  # fmt: skip
Data = dict[str, Any]


def places_of(instance: Instance, tiles: str | None = None) -> Data:
    """The ids and the points of all places, depots first. On the globe, the world is 1 wide."""
    points = instance.coordinates
    if points is not None and instance.rounding == GREAT_CIRCLE:
        lon, lat = np.radians(points.clip([-180, -85], [180, 85])).T
        points = (0.5 + np.c_[lon, -np.log(np.tan(math.pi / 4 + lat / 2))] / math.tau).round(10)
    elif points is not None:
        points = points * [1, -1]
    parts = ("depots", "customers")
    return {
        "ids": [instance.title(p, i) for p in parts for i in range(len(getattr(instance, p)))],
        "depots": len(instance.depots),
        "points": None if points is None else points.tolist(),
        "tiles": tiles and tile_source(tiles),
    }


def plan_of(
    instance: Instance, verdict: Verdict, label: str = "", customers: Sequence[int] | None = None
) -> Data:
    """`customers` has the position of each of the instance's among those of the page's places."""
    first, words = len(instance.depots), Words(instance)
    place = [
        *range(first),
        *(
            first + int(c)
            for c in (range(len(instance.customers)) if customers is None else customers)
        ),
    ]
    notes, routes = map(words.stop, stop_rows(instance, verdict)), []
    for trip, row, colour in zip(
        verdict.trips, route_rows(instance, verdict), _colours(instance, verdict)
    ):
        routes.append({
            "depot": trip.route.depot,
            "colour": colour,
            "path": [place[each] for each in trip.places],
            "cells": words.cells(row),
            "about": words.route(row),
            "stops": [next(notes) for _ in trip.route.customers],
        })  # fmt: skip
    costs = [(kind, cost) for kind, cost in verdict.costs.items() if cost]
    return {
        "label": label,
        "costs": [
            [kind, words.amount(cost, "cost")] for kind, cost in [*costs, ("total", verdict.cost)]
        ],
        "depots": {
            d: words.depot(row)
            for d, row in zip(verdict.depot_loads, depot_rows(instance, verdict))
        },
        "columns": words.columns(),
        "routes": routes,
        "points": [{"place": place[first + c], "about": ["left out"]} for c in verdict.unserved],
    }


def _colours(instance: Instance, verdict: Verdict) -> list[str]:
    """The routes take the colours in turn round each depot, so that neighbours differ."""

    def bearing(number: int) -> tuple[int, float]:
        places = list(verdict.trips[number].places)
        if (points := instance.coordinates) is None:
            return places[0], 0.0
        return places[0], math.atan2(*(points[places].mean(axis=0) - points[places[0]]))

    ranks = np.argsort(sorted(range(len(verdict.trips)), key=bearing))
    return [COLOURS[rank % len(COLOURS)] for rank in ranks]


class Words:
    """Puts the rows of a plan into words, with the instance's units."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._kinds = instance, LOAD_KINDS[: instance.load_kinds]
        self._timed = shows_times(instance)

    def amount(self, value: float, unit: str = "") -> str:
        """The value with the label of this kind of unit, if the instance has one."""
        label = self._instance.units.get(unit, "")
        if (unit, label) == ("time", "h"):
            return "{}:{:02} h".format(*divmod(round(60 * value), 60))
        if unit == "cost":
            return f"{value:,.2f} {label}".strip()
        number = f"{value:,.2f}".rstrip("0").rstrip(".") if abs(value) >= 1 else f"{value:.3g}"
        return f"{number} {label}".strip()

    def _moment(self, time: float | str) -> str:
        return time if isinstance(time, str) else self.amount(time, "time")

    def _loads(self, row: Data) -> list[str]:
        return [
            f"load {self.amount(load)} of {self.amount(room, 'load' + kind)}"
            if room
            else f"load {self.amount(load, 'load' + kind)}"
            for kind in self._kinds
            for load, room in [(row["load" + kind], row["capacity" + kind])]
        ]

    def columns(self) -> list[str]:
        return [
            "route",
            "depot",
            "vehicle",
            "load",
            "duration" if self._timed else "distance",
            "cost",
        ]

    def cells(self, row: Data) -> list[list[Any]]:
        """For each of the `columns`, the value by which it is sorted and its text."""
        length = ("duration", "time") if self._timed else ("distance", "distance")
        amounts = ("load", "load"), length, ("cost", "")
        return [
            *([row[name], str(row[name])] for name in ("route", "depot", "vehicle")),
            *(
                [
                    round(row[name], 4),
                    self.amount(
                        round(row[name]) if row[name] >= 100 and name != "duration" else row[name],
                        unit,
                    ),
                ]
                for name, unit in amounts
            ),
        ]

    def route(self, row: Data) -> list[str]:
        lines = [f"{row['vehicle']} from {row['depot']}, {row['stops']} stops", *self._loads(row)]
        lines.append(f"distance {self.amount(row['distance'], 'distance')}")
        lines += [f"duration {self.amount(row['duration'], 'time')}"] * self._timed
        if self._instance.scheduled:
            lines.append(
                f"leaves {self._moment(row['departure'])}, ends {self._moment(row['end'])}"
            )
        return [*lines, f"cost {self.amount(row['cost'], 'cost')}"]

    def stop(self, row: Data) -> str:
        """The lines of a stop's tip, in one text."""
        lines = [", ".join(self.amount(row["demand" + k], "load" + k) for k in self._kinds)]
        if any(pickups := [row["pickup" + kind] for kind in self._kinds]):
            lines.append(
                "pickup "
                + ", ".join(self.amount(x, "load" + k) for x, k in zip(pickups, self._kinds))
            )
        if self._timed and "arrival" in row:
            lines.append(f"arrives {self._moment(row['arrival'])}")
        if row["window_start"] or row["window_end"]:
            start, end = (self._moment(row[f"window_{side}"] or "") for side in ("start", "end"))
            lines.append("window " + f"{start} to {end}".strip().removesuffix(" to"))
        return "\n".join(lines)

    def depot(self, row: Data) -> list[str]:
        rent = f"opening cost {self.amount(row['opening_cost'], 'cost')}"
        return [f"{row['routes']} routes", *self._loads(row), rent]
