"""The LRPH folder: three files of rows, with one fleet for all depots."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from lrp.formats.benchmarks.finite_limits import finite_capacity, listed_fleet
from lrp.formats.benchmarks.rows import Rows, join_rows
from lrp.formats.tables.columns import column_name
from lrp.formats.text import LocatedError, read_text
from lrp.model.errors import warn
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType, merge_vehicles

FILES = {"customers": "costumer.txt", "depots": "depot.txt", "vehicles": "vehiculos.txt"}


def read(paths: dict[str, Path]) -> Instance:
    """Read the file of each role in `FILES`."""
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
    path, columns = paths[role], ["id", *values]
    rows = Rows(read_text(path), path)
    if rows.titles:
        header = [column_name(cell, role) or "" for cell in rows.titles[-1].cells]
        if sorted(header) == sorted(columns):
            columns = header
    _drop_stray_cells(rows)
    rows.count(float(len(rows.rows)), role)
    items = []
    seen: set[float] = set()
    for _ in rows:
        row = dict(zip(columns, rows.take(f"a row of {role}", *columns)))
        with rows.here():
            items.append(build(id=rows.new_id(row.pop("id"), seen), **row))
    return items


def _drop_stray_cells(rows: Rows) -> None:
    """Spreadsheets leave single cells below the data; a row cut off after its id is an error."""
    stray = []
    while len(rows.rows) > 1 and len(rows.rows[-1].cells) == 1:
        stray.append(rows.rows.pop())
    if len(stray) == 1 and str(len(rows.rows) + 1).startswith(stray[0].cells[0]):
        raise LocatedError(
            f"{rows.path}, line {stray[0].line}: the row holds only an id; is the file truncated?"
        )
    if stray:
        warn(f"{rows.path}: skipped {len(stray)} stray cells from line {stray[-1].line} on")


def render(instance: Instance) -> dict[str, str]:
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
