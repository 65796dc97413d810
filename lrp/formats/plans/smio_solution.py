"""The SMIO challenge's solution file. It numbers the depots from 1, and then the customers.

The challenge has no reloads. We write one as the depot's number within the route.
"""

import re
from pathlib import Path

from lrp.formats.numerals import parse_number
from lrp.formats.plans.naming import AT_DEPOT, route_by_depot
from lrp.formats.text import located
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.solution import Route, Solution
from lrp.model.verify import Verdict

KEYWORD = re.compile(r"^\s*(DEPOT\s+\d+\s*$|DEPOTS_OPENED\s*:)", re.IGNORECASE | re.MULTILINE)
_LINE = re.compile(
    r"(COST|DEPOTS_OPENED|ROUTES)\s*:\s*(\S+)|DEPOT\s+(\d{1,9})|ROUTE\s*:((?:\s*\d{1,9}\b)*)"
)


def require_one_type(instance: Instance) -> None:
    if len(instance.vehicle_types) > 1:
        raise InputError("SMIO's solution file cannot name a route's vehicle; use .json")


def render(instance: Instance, verdict: Verdict) -> str:
    lines = [
        f"# instance={' '.join(instance.name.split('/')[-1].split())}",
        f"COST : {verdict.cost:.2f}",
    ]
    lines += [f"DEPOTS_OPENED : {len(verdict.depot_loads)}", f"ROUTES : {len(verdict.trips)}"]
    for depot in verdict.depot_loads:
        lines.append(f"DEPOT {depot + 1}")
        for trip in (trip for trip in verdict.trips if trip.route.depot == depot):
            numbers = (
                1 + place for place in trip.places[1 : -1 if trip.vehicle.return_to_depot else None]
            )
            lines.append(f"  ROUTE : {' '.join(map(str, numbers))}")
    return "\n".join([*lines, "EOF\n"])


def parse(text: str, path: Path, instance: Instance) -> tuple[Solution, dict[str, float]]:
    require_one_type(instance)
    routes, stated, depot, m = list[Route](), dict[str, float](), None, len(instance.depots)
    for number, raw in enumerate(text.split("\n"), 1):
        if (line := raw.partition("#")[0].strip().upper()) == "EOF":
            break
        with located(f"{path}, line {number}"):
            if not line:
                continue
            if not (found := _LINE.fullmatch(line)):
                raise InputError(
                    "expected COST, DEPOTS_OPENED, ROUTES, 'DEPOT id' or 'ROUTE : ids'"
                )
            if found[1]:
                stated[found[1].lower()] = parse_number(found[2], ".", found[1])
            elif found[3]:
                depot = _position(int(found[3]), 1, m, "depot")
            elif depot is None:
                raise InputError("a route comes before any line 'DEPOT id'")
            else:
                last, own = len(instance.places), "several trips" in instance.features and depot + 1
                stops = [
                    AT_DEPOT if own and each == own else _position(each, m + 1, last, "customer")
                    for each in map(int, found[4].split())
                ]
                routes.append(route_by_depot(depot, 0, stops))
    if stated.get("routes", len(routes)) != len(routes):
        raise InputError(
            f"ROUTES is {stated['routes']:g}, but there are {len(routes)}; is it truncated?"
        )
    return Solution(routes), stated


def _position(number: int, first: int, last: int, kind: str) -> int:
    if not first <= number <= last:
        raise InputError(f"{number} is no {kind}: those are {first} to {last}")
    return number - first
