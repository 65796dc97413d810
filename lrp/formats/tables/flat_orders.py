"""Takes the customers' own columns out of the orders, where an export of order lines has them."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lrp.formats.tables.cells.sheets import Cell, Measure, as_text
from lrp.formats.tables.columns.table import Column, Table
from lrp.formats.tables.columns.vocabulary import OF_AN_ORDER, Heading
from lrp.formats.tables.faults import Fault, Faults, Kind
from lrp.formats.tables.numbers.records import decimal_mark, records_of
from lrp.formats.tables.units import Unit
from lrp.formats.tables.words import Ids
from lrp.formats.text import excerpt

_NOBODY = -1  # the owner of an order whose customer is not known


def customers_with(orders: Table, customers: Table | None, faults: Faults) -> Table | None:
    """The customers, with what the orders say of them. With no table, they are all who order."""
    fields = [field for field in orders.columns if not field.startswith(OF_AN_ORDER)]
    own = _settled(orders, fields, faults)
    for field in own:
        del orders.columns[field]
    if "customer" not in orders.columns or (customers and "id" not in customers.columns):
        return customers
    customers = customers or _those_who_order(orders)
    ids = Ids(customers.columns["id"].texts())
    _drop_orders_of_left_out(orders, customers, ids, own)
    who = orders.columns["customer"]
    places = [ids.place(as_text(cell)) for cell in who.cells]
    owners = np.array([_NOBODY if place is None else place for place in places], int)[who.codes]
    known = _settled(customers, [field for field in own if field in customers.columns], faults)
    merger = _Merger(orders, customers, owners)
    for field, column in own.items():
        customers.columns[field] = merger.merged(column, known.get(field), faults)
    if orders.names and not customers.names:
        harmless = Faults()  # a customer's first name stands, since no plan depends on it
        customers.names = merger.merged(orders.names, None, harmless)
    return customers


def _settled(table: Table, fields: list[str], faults: Faults) -> dict[str, Column]:
    """These columns, with cells that no longer depend on their table's decimal mark or header."""
    columns = {field: table.columns[field] for field in fields}
    if not columns:
        return columns
    records = records_of(replace(table, columns=columns), set(), decimal_mark(table), faults)
    for field, amounts in records.amounts.items():
        if field in records.moments:
            continue
        cells = list(map(_cell, amounts.values.tolist(), amounts.units))
        heading = Heading(columns[field].title, field, field)
        columns[field] = replace(columns[field], heading=heading, cells=cells)
    return columns


def _cell(value: float, unit: Unit | None) -> Cell:
    if math.isnan(value):
        return ""
    return Measure(value, unit) if unit else value


def _those_who_order(orders: Table) -> Table:
    who = orders.columns["customer"]
    firsts: dict[str, int] = {}
    _, first_rows = np.unique(who.codes, return_index=True)
    for cell, row in zip(who.cells, first_rows.tolist()):
        firsts.setdefault(as_text(cell), row)
    firsts.pop("", None)
    ids = Column.of(who.heading._replace(meaning="id"), list(firsts), who.position)
    numbers = orders.numbers[list(firsts.values())]
    return Table(
        name="customers",
        file=orders.file,
        delimiter=orders.delimiter,
        top=orders.top,
        numbers=numbers,
        unmatched=[],
        columns={"id": ids},
    )


def _drop_orders_of_left_out(
    orders: Table, customers: Table, ids: Ids, own: dict[str, Column]
) -> None:
    """The orders of customers whose rows --keep has left out do not count either."""
    who = orders.columns["customer"]
    left_out = Ids(list(customers.left_out))
    texts = map(as_text, who.cells)
    gone = [ids.place(text) is None and left_out.place(text) is not None for text in texts]
    if any(gone):
        rows = ~np.array(gone)[who.codes]
        orders.remarks.append(
            f"orders: {(~rows).sum():,} of {len(rows):,} rows do not count, like their customers"
        )
        own |= {field: column.in_rows(rows) for field, column in own.items()}
        orders.keep_rows(rows)


class _Merger(NamedTuple):
    """Turns columns of the orders into columns of the customers."""

    orders: Table
    customers: Table
    owners: np.ndarray  # for each order, the row of its customer

    def merged(self, column: Column, known: Column | None, faults: Faults) -> Column:
        """A cell for each customer. Its orders must agree with each other and with the `known`."""
        cells: list[Cell] = [""] * len(self.customers.numbers)
        if known:
            cells = [known.cells[code] for code in known.codes.tolist()]
        # Of the orders of one customer that have the same cell, the first stands for all.
        _, firsts = np.unique(self.owners * len(column.cells) + column.codes, return_index=True)
        for row in np.sort(firsts).tolist():
            owner = self.owners[row]
            cell = column.cells[column.codes[row]]
            if owner == _NOBODY or cell == "":
                continue
            if cells[owner] == "":
                cells[owner] = cell
            elif not _agree(cells[owner], cell):
                cause = (
                    f"'{column.title}' is {excerpt(as_text(cell))}, but this customer has "
                    f"{excerpt(as_text(cells[owner]))} elsewhere"
                )
                way_on = (
                    "a customer has one such value, so give each of its places an id of its own"
                )
                number = int(self.orders.numbers[row])
                file = self.orders.file
                faults.append(
                    Fault(
                        Kind.NO_SENSE, file, cause, row=number, column=column.title, way_on=way_on
                    )
                )
        source = known or column
        return Column.of(source.heading, cells, source.position)


def _agree(one: Cell, other: Cell) -> bool:
    """Whether two cells hold the same text or the same amount."""
    if isinstance(one, Measure) and isinstance(other, Measure):
        return math.isclose(one.value * one.unit.size, other.value * other.unit.size)
    return as_text(one).casefold() == as_text(other).casefold()
