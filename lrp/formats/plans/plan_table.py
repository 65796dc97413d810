"""Reads a plan from a table of stops: our own plan.csv or plan.xlsx, or one that a user typed."""

import itertools
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from lrp.formats.numerals import parse_number
from lrp.formats.plans.naming import AT_DEPOT, Names, at_their_numbers, route_by_depot
from lrp.formats.plans.stop_lists import UNSERVED
from lrp.formats.tables.cells.sheets import Cell, Sheet, as_text
from lrp.formats.tables.faults import Faults
from lrp.formats.tables.words import plain
from lrp.model.errors import InputError, warn
from lrp.model.instance import MAX_PLACES
from lrp.model.solution import Route, Solution

_SPELLINGS = {
    "route": "route routeid routeno routenumber tour",
    "depot": "depot depotid warehouse site",
    "vehicle": "vehicle vehicleid vehicletype truck",
    "customer": "customer customerid customers client",
    "trip": "trip tripno tripnumber",
    "stop": "stop stopno stopnumber sequence seq position",
}
_MOST_TITLE_ROWS = 20
_SEPARATOR = re.compile(r"\s*(?:-?>|[;,|])\s*")


@dataclass
class _Draft:
    """A route as its rows give it."""

    depot: int | None
    vehicle: int | None
    # Each stop's trip, its rank and its customer.
    stops: list[tuple[float, float, int | None]] = field(default_factory=list)


def read_table(sheets: Iterable[Sheet], names: Names) -> Solution | None:
    """From the first sheet that has the columns route and customer; None if there is none."""
    for sheet in sheets:
        for _, cells in itertools.islice(sheet.rows, _MOST_TITLE_ROWS):
            if {"route", "customer"} <= (columns := _columns(cells)).keys():
                return _numbered(_drafts(sheet, columns, names), sheet)
    return None


def _columns(header: list[Cell]) -> dict[str, int]:
    titles = [plain(as_text(cell)) for cell in header]
    return {
        name: titles.index(spelling)
        for name, spellings in _SPELLINGS.items()
        for spelling in reversed(spellings.split())
        if spelling in titles
    }


def _drafts(sheet: Sheet, columns: dict[str, int], names: Names) -> dict[str, _Draft]:
    """The routes by name. An empty cell for a route, depot or vehicle repeats the one above."""
    drafts, faults = dict[str, _Draft](), Faults()
    above = dict.fromkeys(("route", "depot", "vehicle"), "")
    firsts: dict[str, dict[str, str]] = {}
    for number, cells in sheet.rows:
        row = {name: as_text(cells[i]) if i < len(cells) else "" for name, i in columns.items()}
        if row["route"] not in ("", above["route"]):
            above = firsts.get(row["route"], above)
        above = {name: row.get(name) or text for name, text in above.items()}
        firsts.setdefault(above["route"], above)
        if above["route"].lower() == UNSERVED:
            continue
        with faults.at(sheet.name, number):
            if not above["route"]:
                raise InputError("route is empty")
            depot, vehicle = (
                names.position(part, above[name]) if above[name] else names.only_one(part)
                for part, name in (("depots", "depot"), ("vehicle_types", "vehicle"))
            )
            draft = drafts.setdefault(above["route"], _Draft(depot, vehicle))
            if draft.depot != depot:
                raise InputError(
                    f"route {above['route']} has another depot in an earlier row; "
                    "if these are two routes, give each a number of its own"
                )
            if draft.vehicle != vehicle:
                raise InputError(f"route {above['route']} has another vehicle in an earlier row")
            trip, rank = (
                parse_number(row[name], ".", name) if row.get(name) else last
                for name, last in zip(("trip", "stop"), draft.stops[-1] if draft.stops else (0, 0))
            )
            draft.stops += [
                (trip or 0, rank or 0, each) for each in _customers(row["customer"], depot, names)
            ]
    faults.raise_if_any()
    return drafts


def _customers(cell: str, depot: int | None, names: Names) -> list[int | None]:
    """One, or several with a separator. The route's own depot is no stop, but may be a reload."""
    texts = [cell] if names.find("customers", cell) is not None else _SEPARATOR.split(cell)
    stops: list[int | None] = []
    for text in filter(None, texts):
        if (
            names.find("customers", text) is not None
            or depot is None
            or names.find("depots", text) != depot
        ):
            stops.append(names.position("customers", text))
        elif names.reloading:
            stops.append(AT_DEPOT)
    return stops


def _numbered(drafts: dict[str, _Draft], sheet: Sheet) -> Solution:
    """Routes keep their numbers, if each has a number of its own."""
    routes: list[Route] = []
    for draft in drafts.values():
        trips = itertools.groupby(
            sorted(draft.stops, key=lambda stop: stop[:2]), lambda stop: stop[0]
        )
        stops = [each for _, trip in trips for each in (AT_DEPOT, *(stop[2] for stop in trip))]
        routes.append(route_by_depot(draft.depot, draft.vehicle, stops))
    labels = list(drafts)
    numbers = [int(x) for x in labels if re.fullmatch("[0-9]{1,5}", x) and 0 < int(x) <= MAX_PLACES]
    if len(set(numbers)) == len(routes):
        return Solution(at_their_numbers(dict(zip(numbers, routes))))
    listed = ", ".join(f"{number} is '{label}'" for number, label in enumerate(labels[:20], 1))
    warn(f"{sheet.name}: the routes are numbered in their order: {listed}")
    return Solution(routes)
