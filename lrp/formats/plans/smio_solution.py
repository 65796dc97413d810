"""The SMIO challenge's solution file. It numbers the depots from 1, and then the customers.

The challenge has no reloads. We write one as the depot's number within the route.
"""

import re
from pathlib import Path

from lrp.formats.numerals import parse_number
from lrp.formats.plans.naming import AT_DEPOT, route_by_depot
from lrp.formats.plans.stop_lists import routes_by_depot
from lrp.formats.text import located
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.solution import Route, Solution
from lrp.model.verify import Verdict

KEYWORD = re.compile(r"^\s*(DEPOT\s+\d+\s*$|DEPOTS_OPENED\s*:)", re.IGNORECASE | re.MULTILINE)
_LINE = re.compile(
    r"(?P<key>COST|DEPOTS_OPENED|ROUTES)\s*:\s*(?P<value>\S+)"
    r"|DEPOT\s+(?P<depot>\d{1,9})"
    r"|ROUTE\s*:(?P<stops>(?:\s*\d{1,9}\b)*)"
)


def require_one_type(instance: Instance) -> None:
    """Refuse an instance with several vehicle types, which this file cannot tell apart."""
    if len(instance.vehicle_types) > 1:
        raise InputError("SMIO's solution file cannot name a route's vehicle; use .json")


def render(instance: Instance, verdict: Verdict) -> str:
    """The plan as the text of the challenge's file, with its routes depot by depot."""
    name = " ".join(instance.name.split("/")[-1].split())
    lines = [
        f"# instance={name}",
        f"COST : {verdict.cost:.2f}",
        f"DEPOTS_OPENED : {len(verdict.depot_loads)}",
        f"ROUTES : {len(verdict.trips)}",
    ]
    for depot, routes in routes_by_depot(verdict).items():
        lines.append(f"DEPOT {depot + 1}")
        for driven in routes:
            stops = driven.places[1:-1] if driven.vehicle.return_to_depot else driven.places[1:]
            lines.append("  ROUTE : " + " ".join(str(place + 1) for place in stops))
    return "\n".join([*lines, "EOF\n"])


def parse(text: str, path: Path, instance: Instance) -> tuple[Solution, dict[str, float]]:
    """The plan in the text of the file at `path`, and the cost and the counts that it states."""
    require_one_type(instance)
    routes: list[Route] = []
    stated: dict[str, float] = {}
    depot = None
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.partition("#")[0].strip().upper()
        if line == "EOF":
            break
        if not line:
            continue
        with located(f"{path}, line {number}"):
            if not (found := _LINE.fullmatch(line)):
                raise InputError(
                    "expected COST, DEPOTS_OPENED, ROUTES, 'DEPOT id' or 'ROUTE : ids'"
                )
            if found["key"]:
                stated[found["key"].lower()] = parse_number(found["value"], ".", found["key"])
            elif found["depot"]:
                depot = _position(int(found["depot"]), range(1, len(instance.depots) + 1), "depot")
            elif depot is None:
                raise InputError("a route comes before any line 'DEPOT id'")
            else:
                routes.append(_route(instance, depot, found["stops"]))
    if stated.get("routes", len(routes)) != len(routes):
        raise InputError(
            f"ROUTES is {stated['routes']:g}, but there are {len(routes)}; is it truncated?"
        )
    return Solution(routes), stated


def _route(instance: Instance, depot: int, numbers: str) -> Route:
    customers = range(len(instance.depots) + 1, len(instance.places) + 1)
    stops = []
    for number in map(int, numbers.split()):
        is_reload = "several trips" in instance.features and number == depot + 1
        stops.append(AT_DEPOT if is_reload else _position(number, customers, "customer"))
    return route_by_depot(depot, 0, stops)


def _position(number: int, numbers: range, kind: str) -> int:
    if number not in numbers:
        raise InputError(f"{number} is no {kind}: those are {numbers[0]} to {numbers[-1]}")
    return numbers.index(number)
