"""Solution files: the project's JSON, VRPLIB's .sol, and by way of its module SMIO's."""

import json
import re
from pathlib import Path
from typing import Any

from vrplib.parse import parse_solution

from lrp.formats.plans import smio_solution
from lrp.formats.text import located, member, parse_json, read_text
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.solution import Route, Solution
from lrp.model.verify import verify

FORMAT = 1
_SOL_COST = re.compile(
    r"^\s*cost\s*:?\s*([1-9]\d{0,20}(?:[.,]\d+)?(?:e\+?\d\d?)?)\s*$", re.I | re.M
)
_SOL_ROUTE = re.compile(r"route\s*#?\s*([0-9]{1,9})\s*:([\s0-9]*)", re.IGNORECASE)


def render_solution(instance: Instance, solution: Solution, **facts: Any) -> str:
    """The JSON file, priced here by the verifier; `facts` become further keys."""
    verdict = verify(instance, solution)
    head = {
        "format": FORMAT,
        "instance": instance.name,
        "cost": verdict.cost if verdict.feasible else None,
        "feasible": verdict.feasible,
        **({"units": dict(instance.units)} if instance.units else {}),
        **facts,
    }
    routes = []
    for route in solution.routes:
        entry: dict[str, Any] = dict(vars(route))
        if any(place.id for place in instance.places):
            entry["depot_id"] = instance.label("depots", route.depot)
            entry["vehicle_id"] = instance.label("vehicle_types", route.vehicle_type)
            entry["customer_ids"] = [instance.label("customers", c) for c in route.customers]
        routes.append("\n  " + json.dumps(entry, ensure_ascii=False))
    return f'{json.dumps(head, ensure_ascii=False)[:-1]},\n "routes": [{",".join(routes)}\n ]}}\n'


def read_solution(path: Path, instance: Instance) -> tuple[Solution, dict[str, Any]]:
    """The routes of a file, and whatever else it states."""
    text = read_text(path)
    with located(path):
        if text.lstrip().startswith(("{", "[")):
            content = parse_json(text, path)
            return _from_json(content, path), content
        if smio_solution.KEYWORD.search(text):
            return smio_solution.parse(text, path, instance)
        cost = _SOL_COST.search(text)
        stated = {"cost": json.loads(cost[1].replace(",", "."))} if cost else {}
        stated |= {"cost_decimals": 1} if cost and re.search(r"[.,]\d$", cost[1]) else {}
        return _from_sol(text, path, instance), stated


def _from_json(content: dict[str, Any], path: Path) -> Solution:
    if content.get("format", FORMAT) != FORMAT:
        raise InputError(f"'format' is {content['format']!r}, but this release reads {FORMAT}")
    routes = []
    for index, entry in enumerate(member(content, "routes", list)):
        with located(f"{path}, routes[{index}]"):
            depot, customers = member(entry, "depot"), member(entry, "customers", list)
            kind = entry.get("vehicle_type", 0)
            for value in (depot, kind, *customers):
                if type(value) is not int and not (type(value) is float and value.is_integer()):
                    raise InputError(f"{value!r} is not a zero-based position")
            routes.append(Route(int(depot), int(kind), [int(each) for each in customers]))
    return Solution(routes)


def _from_sol(text: str, path: Path, instance: Instance) -> Solution:
    routes, seen = [], set()
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip().lower().startswith("route"):
            continue
        with located(f"{path}, line {number}"):
            if not (found := _SOL_ROUTE.fullmatch(line.strip())) or re.search("[0-9]{10}", line):
                raise InputError("expected 'Route #k:' and then the numbers of customers")
            vehicle, listed = int(found[1]), instance.listed_vehicles
            if vehicle in seen:
                raise InputError(f"route #{vehicle} is given twice")
            seen.add(vehicle)
            (stops,) = parse_solution(f"Route #1: {' '.join(found[2].split())}")["routes"]
            if not stops:
                continue
            if len(instance.depots) > 1 or (len(instance.vehicle_types) > 1 and not listed):
                raise InputError("a .sol file cannot name this instance's depots or vehicles")
            if listed and not 1 <= vehicle <= len(listed):
                raise InputError(f"route #{vehicle} has no vehicle: the instance has {len(listed)}")
            routes.append(Route(0, listed[vehicle - 1] if listed else 0, [s - 1 for s in stops]))
    if not seen:
        raise InputError("this is neither a JSON solution nor a .sol file with 'Route #1: ...'")
    return Solution(routes)
