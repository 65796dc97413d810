"""Reads a plan from a table of stops: our own plan.csv or plan.xlsx, or one that a user typed."""

import itertools
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from lrp.formats.numerals import parse_number
from lrp.formats.plans.naming import AT_DEPOT, Names, at_their_numbers, route_by_depot
from lrp.formats.plans.stop_lists import UNSERVED
from lrp.formats.tables.cells.sheets import MOST_TITLE_ROWS, Cell, Sheet, as_text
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
_MOST_NAMED = 20  # routes that a warning lists
_SEPARATOR = re.compile(r"\s*(?:-?>|[;,|])\s*")


class _Stop(NamedTuple):
    trip: float
    rank: float  # within its trip
    customer: int | None


@dataclass
class _Draft:
    """A route as its rows give it."""

    depot: int | None
    vehicle: int | None
    stops: list[_Stop] = field(default_factory=list)

    def add(self, row: dict[str, str], names: Names) -> None:
        """Add the customers of a row. An empty trip or stop is that of the customer before."""
        last = self.stops[-1] if self.stops else _Stop(0, 0, None)
        trip = parse_number(row["trip"], ".", "trip") if row.get("trip") else last.trip
        rank = parse_number(row["stop"], ".", "stop") if row.get("stop") else last.rank
        for customer in _customers(row["customer"], self.depot, names):
            self.stops.append(_Stop(trip, rank, customer))

    def route(self) -> Route:
        """The route, with its stops in order and a reload between its trips."""
        ordered = sorted(self.stops, key=lambda stop: (stop.trip, stop.rank))
        stops: list[int | None] = []
        for _, trip in itertools.groupby(ordered, lambda stop: stop.trip):
            stops += [AT_DEPOT, *(stop.customer for stop in trip)]
        return route_by_depot(self.depot, self.vehicle, stops)


def read_table(sheets: Iterable[Sheet], names: Names) -> Solution | None:
    """The plan in the first sheet that has the columns route and customer; None if none has."""
    for sheet in sheets:
        for _, cells in itertools.islice(sheet.rows, MOST_TITLE_ROWS):
            columns = _columns(cells)
            if "route" in columns and "customer" in columns:
                return _numbered(_drafts(sheet, columns, names), sheet)
    return None


def _columns(header: list[Cell]) -> dict[str, int]:
    """The position of each column that the header has. The earlier spelling counts."""
    titles = [plain(as_text(cell)) for cell in header]
    columns = {}
    for name, spellings in _SPELLINGS.items():
        if present := [spelling for spelling in spellings.split() if spelling in titles]:
            columns[name] = titles.index(present[0])
    return columns


def _drafts(sheet: Sheet, columns: dict[str, int], names: Names) -> dict[str, _Draft]:
    """The routes by name. An empty cell for a route, depot or vehicle repeats the one above."""
    drafts: dict[str, _Draft] = {}
    faults = Faults()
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
            depot = _named_or_only("depots", above["depot"], names)
            vehicle = _named_or_only("vehicle_types", above["vehicle"], names)
            draft = drafts.setdefault(above["route"], _Draft(depot, vehicle))
            if draft.depot != depot:
                raise InputError(
                    f"route {above['route']} has another depot in an earlier row; "
                    "if these are two routes, give each a number of its own"
                )
            if draft.vehicle != vehicle:
                raise InputError(f"route {above['route']} has another vehicle in an earlier row")
            draft.add(row, names)
    faults.raise_if_any()
    return drafts


def _named_or_only(part: str, name: str, names: Names) -> int | None:
    return names.position(part, name) if name else names.only_one(part)


def _customers(cell: str, depot: int | None, names: Names) -> list[int | None]:
    """One, or several with a separator. The route's own depot is no stop, but may be a reload."""
    texts = [cell] if names.find("customers", cell) is not None else _SEPARATOR.split(cell)
    stops: list[int | None] = []
    for text in filter(None, texts):
        is_customer = names.find("customers", text) is not None
        is_own_depot = depot is not None and names.find("depots", text) == depot
        if is_customer or not is_own_depot:
            stops.append(names.position("customers", text))
        elif names.reloading:
            stops.append(AT_DEPOT)
    return stops


def _numbered(drafts: dict[str, _Draft], sheet: Sheet) -> Solution:
    """Routes keep their numbers, if each has a number of its own."""
    routes = [draft.route() for draft in drafts.values()]
    labels = list(drafts)
    numbers = [int(label) for label in labels if re.fullmatch("[0-9]{1,6}", label)]
    numbers = [number for number in numbers if 0 < number <= MAX_PLACES]
    if len(set(numbers)) == len(routes):
        return Solution(at_their_numbers(dict(zip(numbers, routes))))
    named = enumerate(labels[:_MOST_NAMED], 1)
    listed = ", ".join(f"{number} is '{label}'" for number, label in named)
    warn(f"{sheet.name}: the routes are numbered in their order: {listed}")
    return Solution(routes)
