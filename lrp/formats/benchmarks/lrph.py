"""The LRPH folder: three files of rows, with one fleet for all depots."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from lrp.formats.benchmarks.finite_limits import finite_capacity, listed_fleet
from lrp.formats.benchmarks.rows import Row, Rows, join_rows
from lrp.formats.tables.columns.vocabulary import heading
from lrp.formats.text import LocatedError, read_text
from lrp.model.errors import warn
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType, merge_vehicles

FILES = {"customers": "costumer.txt", "depots": "depot.txt", "vehicles": "vehiculos.txt"}
_OTHER_SEPARATOR = re.compile(r"[,|]")  # which this format lacks, so that a row looks like a cell


def read(paths: dict[str, Path]) -> Instance:
    """The instance in the three files, which `paths` gives for each role in `FILES`."""
    customers = _read(paths, "customers", Customer, ["x", "y", "demand"])
    depots = _read(paths, "depots", Depot, ["x", "y", "capacity", "opening_cost"])
    vehicles = _read(paths, "vehicles", _one_vehicle, ["capacity", "fixed_cost"])
    types, listed = merge_vehicles(vehicles)
    return Instance(depots, customers, types, listed_vehicles=listed)


def _one_vehicle(capacity: float, fixed_cost: float, id: str) -> VehicleType:
    return VehicleType(capacity, fixed_cost, count=1)


def _read(
    paths: dict[str, Path], role: str, build: Callable[..., Any], values: list[str]
) -> list[Any]:
    path = paths[role]
    columns = ["id", *values]
    rows = Rows(read_text(path), path)
    if rows.titles:
        columns = _columns_under(rows.titles[-1], path, role, columns)
    _drop_stray_cells(rows)
    rows.count(float(len(rows.rows)), role)
    items = []
    seen: set[float] = set()
    for _ in rows:
        row = dict(zip(columns, rows.take(f"a row of {role}", *columns)))
        with rows.here():
            items.append(build(id=rows.new_id(row.pop("id"), seen), **row))
    if rows.titles and min(seen) > 1:
        _refuse_damaged_first_row(rows.titles[-1], path, columns)
    return items


def _columns_under(title: Row, path: Path, role: str, usual: list[str]) -> list[str]:
    """The order of the columns: that of the title if it names them all, or else the usual one."""
    header = [heading(cell, role).meaning or "" for cell in title.cells]
    if sorted(header) == sorted(usual):
        return header
    named = [name for name in dict.fromkeys(header) if name in usual]
    in_order = named == [name for name in usual if name in named]
    if len(header) == len(usual) and len(named) > 1:
        in_order = all(name == own for name, own in zip(header, usual) if name in usual)
    if not in_order:
        raise LocatedError(
            f"{path}, line {title.line}: the header puts the columns in another order than "
            f"{', '.join(usual)}, but does not name each of them; use those names, in any order"
        )
    return usual


def _refuse_damaged_first_row(title: Row, path: Path, columns: list[str]) -> None:
    """No count of rows would reveal the loss of a first row that was taken for a title."""
    text = " ".join(title.cells)
    if len(_OTHER_SEPARATOR.sub(" ", text).split()) == len(columns) and re.search(r"\d", text):
        raise LocatedError(
            f"{path}, line {title.line}: this may be the row with id 1, which is missing; write "
            f"its {', '.join(columns)} as numbers with spaces between them, or remove the line"
        )


def _drop_stray_cells(rows: Rows) -> None:
    """Spreadsheets leave single cells below the data; a row cut off after its id is an error."""
    stray = []
    while len(rows.rows) > 1 and _is_one_cell(rows.rows[-1]):
        stray.append(rows.rows.pop())
    if not stray:
        return
    first = stray[-1]
    next_id = str(len(rows.rows) + 1)
    if first.cells[0] == next_id or (len(stray) == 1 and next_id.startswith(first.cells[0])):
        raise LocatedError(
            f"{rows.path}, line {first.line}: the row holds only an id; is the file truncated?"
        )
    warn(f"{rows.path}: skipped {len(stray)} stray cells from line {first.line} on")


def _is_one_cell(row: Row) -> bool:
    """One comma may be a decimal mark, but more may separate the values of a whole row."""
    return len(row.cells) == 1 and len(_OTHER_SEPARATOR.findall(row.cells[0])) < 2


def render(instance: Instance) -> dict[str, str]:
    """The text of each of the three files, by its name."""
    tables: dict[str, list[list[float | None]]] = {
        "customers": [[c.x, c.y, c.demand] for c in instance.customers],
        "depots": [
            [d.x, d.y, finite_capacity(instance, d), d.opening_cost] for d in instance.depots
        ],
        "vehicles": [[finite_capacity(instance, v), v.fixed_cost] for v in listed_fleet(instance)],
    }
    return {
        FILES[role]: join_rows([number, *row] for number, row in enumerate(rows, 1))
        for role, rows in tables.items()
    }
