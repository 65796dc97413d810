"""Places and plans as the data from which the scripts draw the map."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from lrp.formats.plans.stop_lists import depot_rows, route_rows, stop_rows
from lrp.model.instance import Instance
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.verify import Verdict
from lrp.showing.maps.tiles import tile_source
from lrp.showing.maps.words import Words

# Each is dark enough for a white page, and unlike those next to it in the list.
COLOURS = (
    "#1f6fd0", "#e8710a", "#1a9641", "#d7191c", "#8e44ad", "#00a3a3", "#a0522d",
    "#e0419a", "#808000", "#14286e", "#d4a600", "#005a32", "#ff6f61", "#5d9be0",
    "#7a0c2e", "#6abf2a", "#b57edc", "#4a4a4a", "#0a5f73", "#c49a6c",
)  # fmt: skip
Data = dict[str, Any]  # goes to the scripts as JSON
_HIGHEST_LATITUDE = 85  # degrees; the maps of the web end there


def places_of(instance: Instance, tiles: str | None = None) -> Data:
    """The ids and the points of all places, depots first, and the source of any `tiles`."""
    depots = [instance.title("depots", number) for number in range(len(instance.depots))]
    customers = [instance.title("customers", number) for number in range(len(instance.customers))]
    return {
        "ids": depots + customers,
        "depots": len(depots),
        "points": _points(instance),
        "tiles": tile_source(tiles) if tiles else None,
    }


def plan_of(
    instance: Instance, verdict: Verdict, label: str = "", customers: Sequence[int] | None = None
) -> Data:
    """A verified plan's costs, open depots, routes and unserved customers, with their texts.

    If the page's places are those of a larger instance, `customers` has the position of each of
    this instance's customers among that one's.
    """
    words = Words(instance)
    depots = len(instance.depots)
    if customers is None:
        customers = range(len(instance.customers))
    on_the_page = [*range(depots), *(depots + int(customer) for customer in customers)]
    stop_tips = map(words.stop, stop_rows(instance, verdict))
    colours = _colours(instance, verdict)
    routes = [
        {
            "depot": driven.route.depot,
            "colour": colour,
            "path": [on_the_page[place] for place in driven.places],
            "cells": words.cells(row),
            "about": words.route(row),
            "stops": [next(stop_tips) for _ in driven.route.customers],
        }
        for driven, row, colour in zip(verdict.trips, route_rows(instance, verdict), colours)
    ]
    costs = {kind: cost for kind, cost in verdict.costs.items() if cost} | {"total": verdict.cost}
    depot_tips = map(words.depot, depot_rows(instance, verdict))
    unserved = [on_the_page[depots + customer] for customer in verdict.unserved]
    return {
        "label": label,
        "costs": [[kind, words.amount(cost, "cost")] for kind, cost in costs.items()],
        "depots": dict(zip(verdict.depot_loads, depot_tips)),
        "columns": words.columns(),
        "routes": routes,
        "points": [{"place": place, "about": ["left out"]} for place in unserved],
    }


def _points(instance: Instance) -> list[list[float]] | None:
    """Where the places lie, with y downwards as on a screen.

    Places on the globe are in Mercator's projection, in which the world is 1 wide.
    """
    points = instance.coordinates
    if points is None:
        return None
    if instance.rounding != GREAT_CIRCLE:
        return (points * [1, -1]).tolist()
    lon, lat = np.radians(points.clip([-180, -_HIGHEST_LATITUDE], [180, _HIGHEST_LATITUDE])).T
    south = -np.log(np.tan(math.pi / 4 + lat / 2))
    return (0.5 + np.c_[lon, south] / math.tau).round(10).tolist()


def _colours(instance: Instance, verdict: Verdict) -> list[str]:
    """The routes take the colours in turn round each depot, so that neighbours differ."""

    def bearing(number: int) -> tuple[int, float]:
        places = list(verdict.trips[number].places)
        points = instance.coordinates
        if points is None:
            return places[0], 0.0
        return places[0], math.atan2(*(points[places].mean(axis=0) - points[places[0]]))

    ranks = np.argsort(sorted(range(len(verdict.trips)), key=bearing))
    return [COLOURS[rank % len(COLOURS)] for rank in ranks]
