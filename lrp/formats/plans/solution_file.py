"""Writes and reads the project's JSON solution file, and tells it from other forms of a plan."""

import json
import math
import re
import sys
import zipfile
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from lrp.formats.json_file import member, parse_json
from lrp.formats.plans import smio_solution, vrplib_solution
from lrp.formats.plans.naming import Names, route_of
from lrp.formats.plans.plan_table import read_table
from lrp.formats.tables.cells.sheets import as_text, csv_sheet
from lrp.formats.tables.cells.workbook import workbook_sheets
from lrp.formats.text import MAX_FILE_BYTES, located, read_text
from lrp.model.errors import InputError, warn
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.model.verify import verify

FORMAT = 2  # the one that is written
_READ_FORMATS = (1, FORMAT)  # the first has neither reloads nor unserved customers
# For each part of an instance, the keys of a route that give its positions and its ids.
_KEYS = {
    "depots": ("depot", "depot_id"),
    "vehicle_types": ("vehicle_type", "vehicle_id"),
    "customers": ("customers", "customer_ids"),
}
_ID_KEYS = "depot_id, vehicle_id and customer_ids"
_TABLE_HEADER = re.compile("customer|client", re.IGNORECASE)
_SAME_COST = 1e-9  # the share by which a plan's cost may differ from the one that it states


class Origin(NamedTuple):
    """How a solution was found. Each field that is not None is a key of its file."""

    cpu_seconds: float | None = None
    algorithm: str | None = None
    seed: int | None = None
    not_in_paper: dict[str, Any] | None = None  # the parameters that add to a published method
    bound: float | None = None
    optimal: bool | None = None
    variant_cost: float | None = None  # under a user's variant of the problem; `cost` is the usual


def render_solution(instance: Instance, solution: Solution, origin: Origin | None = None) -> str:
    """The text of the solution's JSON file, with the verifier's cost and a line for each route."""
    verdict = verify(instance, solution)
    head: dict[str, Any] = {
        "format": FORMAT,
        "instance": instance.name,
        "cost": verdict.cost if verdict.feasible else None,
        "feasible": verdict.feasible,
    }
    if instance.units:
        head["units"] = dict(instance.units)
    if origin:
        head |= {key: value for key, value in origin._asdict().items() if value is not None}
    has_ids = any(place.id for place in instance.places)
    if verdict.unserved:
        head["unserved"] = verdict.unserved
        if has_ids:
            head["unserved_ids"] = [instance.label("customers", c) for c in verdict.unserved]
    lines = []
    for route in solution.routes:
        entry = dict(vars(route))
        if not route.reloads:
            del entry["reloads"]
        if has_ids:
            entry["depot_id"] = instance.label("depots", route.depot)
            entry["vehicle_id"] = instance.label("vehicle_types", route.vehicle_type)
            entry["customer_ids"] = [instance.label("customers", c) for c in route.customers]
        lines.append("\n  " + json.dumps(entry, ensure_ascii=False))
    opening = json.dumps(head, ensure_ascii=False).removesuffix("}")
    return f'{opening},\n "routes": [{",".join(lines)}\n ]}}\n'


def read_solution(
    path: Path, instance: Instance, lenient: bool = False
) -> tuple[Solution, dict[str, Any]]:
    """The routes of a file, and whatever else it states.

    If `lenient`, the ids that the instance lacks are left out with a warning.
    """
    names = Names(instance, lenient)
    with located(path):
        found = _read(path, instance, names)
    names.warn_of_losses(path)
    return found


def _read(path: Path, instance: Instance, names: Names) -> tuple[Solution, dict[str, Any]]:
    if path.is_file() and zipfile.is_zipfile(path):
        solution = read_table(workbook_sheets(path).values(), names)
        if solution is None:
            raise InputError("no sheet has the columns route, depot, vehicle and customer")
        return solution, {}
    text = read_text(path)
    if text.lstrip().startswith(("{", "[")):
        content = parse_json(text, path)
        return _from_json(content, path, instance, names), content
    if _TABLE_HEADER.search(text):
        solution = read_table([csv_sheet(path, MAX_FILE_BYTES)], names)
        if solution is not None:
            return solution, {}
    if smio_solution.KEYWORD.search(text):
        return smio_solution.parse(text, path, instance)
    if vrplib_solution.KEYWORD.search(text):
        return vrplib_solution.parse(text, path, instance)
    raise InputError(
        "this is neither a JSON solution, nor a table with the columns route, depot, vehicle "
        "and customer, nor a .sol file with 'Route #1: ...'"
    )


def _from_json(content: dict[str, Any], path: Path, instance: Instance, names: Names) -> Solution:
    if content.get("format", 1) not in _READ_FORMATS:
        raise InputError(f"'format' is {content['format']!r}, but this release reads 1 and 2")
    entries = member(content, "routes", list)
    if _has_only_foreign_ids(entries, names):
        # Another format of an instance may have lost or replaced all its ids.
        solution = _routes(entries, path, names, by_ids=set())
        if any(customer.id for customer in instance.customers):
            if not (names.lenient or _has_stated_cost(solution, content, instance)):
                raise InputError(
                    "it has none of the instance's customer ids, and its positions do not give "
                    "the cost that it states. Is it a plan for another instance? To read it by "
                    f"its positions all the same, remove {_ID_KEYS} from its routes"
                )
            warn(f"{path} has none of the instance's ids, so it is read by its positions")
        return solution

    by_ids = {part for part in _KEYS if any(item.id for item in getattr(instance, part))}
    solution = _routes(entries, path, names, by_ids)
    if _positions_differ(entries, names, by_ids):
        may_be_renumbered = not names.lenient and _ids_count_up(instance)
        if may_be_renumbered and not _has_stated_cost(solution, content, instance):
            by_positions = _routes(entries, path, names, by_ids=set())
            if _has_stated_cost(by_positions, content, instance):
                raise InputError(
                    "its ids and its positions name different places, and only the positions give "
                    "the cost that it states, as after a conversion that renumbers an instance. "
                    f"Remove from its routes either {_ID_KEYS}, or depot, vehicle_type and "
                    "customers"
                )
        warn(f"{path}: its positions and its ids differ on this instance; the ids count")
    return solution


def _routes(entries: list[Any], path: Path, names: Names, by_ids: set[str]) -> Solution:
    """Read the routes. `by_ids` has the parts of the instance whose ids count before positions."""
    routes = []
    for number, entry in enumerate(entries, 1):
        with located(f"{path}, route {number}"):
            if not isinstance(entry, dict):
                raise InputError("expected an object with 'depot' and 'customers'")
            (depot,) = _positions(entry, "depots", names, by_ids)
            (vehicle_type,) = _positions(entry, "vehicle_types", names, by_ids)
            customers = _positions(entry, "customers", names, by_ids)
            reloads = _reloads(entry, len(customers))
            routes.append(route_of(depot, vehicle_type, customers, reloads=reloads))
    return Solution(routes)


def _reloads(entry: dict[str, Any], size: int) -> list[int]:
    reloads = member(entry, "reloads", list) if entry.get("reloads") is not None else []
    for position in reloads:
        if isinstance(position, bool) or position not in range(1, size):
            raise InputError(f"a reload is at {position!r}, outside the positions 1 to {size - 1}")
    return list(map(int, reloads))


def _has_only_foreign_ids(entries: list[Any], names: Names) -> bool:
    listed = (entry.get("customer_ids") for entry in entries if isinstance(entry, dict))
    ids = [name for each in listed if isinstance(each, list) for name in each]
    return bool(ids) and all(names.find("customers", _text(name)) is None for name in ids)


def _positions_differ(entries: list[Any], names: Names, parts: set[str]) -> bool:
    """Whether a route has known ids that are not at the positions which it also gives."""
    for entry, part in product(entries, parts):
        key, id_key = _KEYS[part]
        if key in entry and id_key in entry:
            found = [names.find(part, _text(name)) for name in _listed(entry, part, id_key)]
            if None not in found and found != _listed(entry, part, key):
                return True
    return False


def _ids_count_up(instance: Instance) -> bool:
    """Whether the customers' ids are the numbers that a benchmark format would give them."""
    ids = [customer.id for customer in instance.customers]
    firsts = (1, len(instance.depots) + 1)  # a format numbers its depots last or first
    return any(ids == [str(first + i) for i in range(len(ids))] for first in firsts)


def _has_stated_cost(solution: Solution, content: dict[str, Any], instance: Instance) -> bool:
    stated = content.get("cost")
    if not isinstance(stated, int | float) or abs(stated) > sys.float_info.max:
        return False
    return math.isclose(stated, verify(instance, solution).cost, rel_tol=_SAME_COST)


def _listed(entry: dict[str, Any], part: str, key: str) -> list[Any]:
    """The value of a route's key as a list, though a route has only one depot and one vehicle."""
    return member(entry, key, list) if part == "customers" else [member(entry, key)]


def _text(name: Any) -> str:
    return as_text(name if isinstance(name, float) else str(name))


def _positions(
    entry: dict[str, Any], part: str, names: Names, by_ids: set[str]
) -> list[int | None]:
    """A route's depot, its vehicle type or its customers."""
    key, id_key = _KEYS[part]
    if id_key in entry and (part in by_ids or key not in entry):
        ids = list(map(_text, _listed(entry, part, id_key)))
        given = _listed(entry, part, key) if key in entry else None
        found = [names.find(part, name) for name in ids]
        # A part that had no ids has its positions in their place.
        stand_ins = part != "customers" and None in found and ids == list(map(str, given or ()))
        if not stand_ins:
            return [names.position(part, name) for name in ids]
    values = [0] if part == "vehicle_types" and key not in entry else _listed(entry, part, key)
    for value in values:
        if type(value) is not int and not (type(value) is float and value.is_integer()):
            raise InputError(f"{value!r} is not a zero-based position")
    return list(map(int, values))
