"""Reads VRPLIB's .sol file, which has a line 'Route #k:' for each vehicle that drives."""

import json
import re
from pathlib import Path
from typing import Any

from vrplib.parse import parse_solution

from lrp.formats.plans.naming import AT_DEPOT, at_their_numbers, route_by_depot
from lrp.formats.text import located
from lrp.model.errors import InputError
from lrp.model.instance import MAX_PLACES, Instance
from lrp.model.solution import Route, Solution

# What begins the line of a route, and is not the first title of a table.
KEYWORD = re.compile(r"^[^\S\n]*route(?![,;|]|\t[a-z])", re.IGNORECASE | re.MULTILINE)
_ROUTE = re.compile(r"route\s*#?\s*(?P<vehicle>[0-9]{1,9})\s*:(?P<places>[\s0-9]*)", re.IGNORECASE)
_TOO_LONG = re.compile("[0-9]{10}")
_COST = re.compile(r"^\s*cost\s*:?\s*([1-9]\d{0,20}(?:[.,]\d+)?(?:e\+?\d\d?)?)\s*$", re.I | re.M)


def parse(text: str, path: Path, instance: Instance) -> tuple[Solution, dict[str, Any]]:
    """The plan in a text that has the `KEYWORD`, and what the text states of its cost."""
    routes: dict[int, Route] = {}
    seen = set()
    for number, line in enumerate(text.split("\n"), 1):
        if not KEYWORD.match(line):
            continue
        with located(f"{path}, line {number}"):
            found = _ROUTE.fullmatch(line.strip())
            if not found or _TOO_LONG.search(line):
                raise InputError("expected 'Route #k:' and then the numbers of customers")
            vehicle = int(found["vehicle"])
            if vehicle in seen:
                raise InputError(f"route #{vehicle} is given twice")
            seen.add(vehicle)
            (places,) = parse_solution(f"Route #1: {' '.join(found['places'].split())}")["routes"]
            if places:
                routes[vehicle] = _route(instance, vehicle, places)
    keeps_numbers = 0 not in routes and max(seen) <= MAX_PLACES
    solution = Solution(at_their_numbers(routes) if keeps_numbers else list(routes.values()))
    return solution, _stated_cost(text) | {"cost_may_be_scaled": True}


def _stated_cost(text: str) -> dict[str, Any]:
    if not (found := _COST.search(text)):
        return {}
    stated = {"cost": json.loads(found[1].replace(",", "."))}  # a whole number stays an int
    if re.search(r"[.,]\d$", found[1]):
        stated["cost_decimals"] = 1
    return stated


def _route(instance: Instance, vehicle: int, places: list[int]) -> Route:
    """The route of the listed vehicle with this number. Places count from 0, the depots first."""
    listed = instance.listed_vehicles
    depot_count = len(instance.depots)
    if listed and not 1 <= vehicle <= len(listed):
        raise InputError(f"route #{vehicle} has no vehicle: the instance has {len(listed)}")
    vehicle_type = listed[vehicle - 1] if listed else 0
    depot = instance.vehicle_types[vehicle_type].depot if depot_count > 1 else 0
    if depot is None or (len(instance.vehicle_types) > 1 and not listed):
        raise InputError("a .sol file cannot name this instance's depots or vehicles")
    reloading = "several trips" in instance.features
    stops = [AT_DEPOT if reloading and place == depot else place - depot_count for place in places]
    return route_by_depot(int(depot), vehicle_type, stops)
