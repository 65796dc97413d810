"""A study's tables as text, for the terminal and the page."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import pandas as pd

from lrp.designing.answers.answers import Answers
from lrp.designing.answers.networks import BEST, FAILS
from lrp.designing.report.wording import Wording, changes
from lrp.model.fields import LOAD_KINDS
from lrp.showing.table import Table, frame_of

_MOST_FAILURES = 8  # that are listed for one network
_WHOLE_FROM = 100  # a load from this size on is shown with no decimals


class _Column(NamedTuple):
    title: str
    cell: Callable[[Any], Any]  # makes the column's text of a row
    is_number: bool


def _texts(title: str, cell: Callable[[Any], Any]) -> _Column:
    return _Column(title, cell, is_number=False)


def _numbers(title: str, cell: Callable[[Any], Any]) -> _Column:
    return _Column(title, cell, is_number=True)


def _table(rows: Iterable[Any], columns: Sequence[_Column]) -> Table:
    header = [column.title for column in columns]
    cells = [[str(column.cell(row)) for column in columns] for row in rows]
    numbers = {column.title: "" for column in columns if column.is_number}
    return Table(frame_of([header, *cells]), numbers)


def _formatted(value: float, form: str) -> str:
    return "" if math.isnan(value) else format(value, form)


def _loads(title: str, name: str) -> _Column:
    """The column of the loads that the rows have under this `name`."""

    def cell(row: Any) -> str:
        load = getattr(row, name)
        return _formatted(load, ".3g" if abs(load) < _WHOLE_FROM else ",.0f")

    return _numbers(title, cell)


def _names_of(frame: pd.DataFrame) -> list[_Column]:
    """The column of names, if the user has given any."""
    if "name" not in frame:
        return []
    return [_texts("name", lambda row: row.name if isinstance(row.name, str) else "")]


class Tables:
    """Makes each of a study's tables with the titles, units and rounding that people read."""

    def __init__(self, study: Answers) -> None:
        self._study = study
        self._words = Wording(study)
        self._units = study.outcome.results.period.base.units

    def _titled(self, name: str, quantity: str) -> str:
        """The name with the unit of this quantity, if the data gives one."""
        return f"{name} ({self._units[quantity]})" if quantity in self._units else name

    def _money(self, title: str, name: str) -> _Column:
        """The column of the costs that the rows have under this `name`."""
        return _numbers(
            self._titled(title, "cost"), lambda row: self._words.figure(getattr(row, name))
        )

    def _network(self, depots: Sequence[str]) -> str:
        change = changes(depots, self._study.best)
        return f"as the best, but {change}" if change else ", ".join(depots)

    def costs(self) -> Table:
        """The kinds of cost that the best network has, and their total."""
        total = self._words.served_cost
        rows = [(kind, cost) for kind, cost in self._study.costs.items() if cost]
        rows.append((self._words.total_name("total"), total))
        columns = [
            _texts("kind", lambda row: row.kind),
            self._money("cost", "cost"),
            _numbers("share", lambda row: f"{row.cost / (total or 1):.0%}"),
        ]
        return _table(pd.DataFrame(rows, columns=["kind", "cost"]).itertuples(), columns)

    def networks(self) -> Table:
        """The ranking of the reported networks, each beside the best."""
        words = self._words

        def verdict(row: Any) -> str:
            if not row.unserved_days:
                return row.verdict
            lost = f"fails on {words.failing(row)}"
            return lost if row.verdict == FAILS else f"{row.verdict}; {lost}"

        def note(row: Any) -> str:
            notes = {"today": row.is_today, f"best with {row.size}": row.best_of_size}
            return "; ".join(text for text, holds in notes.items() if holds)

        def error(row: Any) -> str:
            share = words.percent(row.difference_error)
            return f"± {share}" if share else ""

        def if_compared(cell: Callable[[Any], Any]) -> Callable[[Any], Any]:
            return lambda row: (
                "" if row.verdict == BEST or math.isnan(row.difference) else cell(row)
            )

        columns = [
            _texts("depots", lambda row: self._network(row.depots)),
            self._money("cost", "cost"),
            _numbers(
                "more than the best", if_compared(lambda row: words.percent(row.difference, "+"))
            ),
            _numbers("error", if_compared(error)),
            _texts("verdict", verdict),
            _numbers("days compared", if_compared(lambda row: row.days_compared)),
            _texts("note", note),
        ]
        return _table(self._study.networks.itertuples(), columns)

    def depots(self) -> Table:
        """The load and the use of each depot of the best network."""
        depots = self._study.depots
        columns = [
            _texts("depot", lambda row: row.depot),
            *_names_of(depots),
            *self._depot_loads(),
            _numbers("mean use", lambda row: _formatted(row.mean_use, ".0%")),
            _numbers("peak use", lambda row: _formatted(row.peak_use, ".0%")),
            _texts("peak day", lambda row: row.peak_date or ""),
        ]
        return _table(depots.itertuples(), columns)

    def _depot_loads(self) -> Iterator[_Column]:
        """Yield the columns of the first kind of load, and of any other that some depot limits."""
        depots = self._study.depots
        first, *further = [kind for kind in LOAD_KINDS if f"capacity{kind}" in depots]
        kinds = [first, *(kind for kind in further if depots[f"capacity{kind}"].notna().any())]
        units = [self._units.get(f"load{kind}") for kind in kinds]
        for kind, unit in zip(kinds, units):
            # A unit of its own tells a kind of load from the others. Without one, its number does.
            suffix = "" if unit and units.count(unit) == 1 else kind
            for name in ("mean_load", "peak_load", "capacity"):
                title = (name + suffix).replace("_", " ")
                yield _loads(self._titled(title, f"load{kind}"), name + kind)

    def vehicles(self) -> Table:
        """The vehicles of each depot and, if there are several depots, their sums."""
        fleet = self._study.fleet
        rows = list(fleet.itertuples())
        if len(self._study.best) > 1:
            sums = list(self._study.vehicles.assign(depot="all depots").itertuples())
            # With one type, the row for all types says nothing new.
            rows += sums[:1] if fleet["vehicle"].nunique() == 1 else sums
        columns = [
            _texts("depot", lambda row: row.depot),
            _texts("vehicle", lambda row: row.vehicle),
            _numbers("needed", lambda row: row.peak),
            _numbers("on a usual day", lambda row: row.usual),
            _texts("busiest day", lambda row: row.peak_date),
        ]
        if fleet["ownership_cost"].any():
            columns.append(self._money("cost to own", "ownership_cost"))
        return _table(rows, columns)

    def unserved(self) -> Table:
        """The days that each reported network is known to fail, with the reasons."""
        return self._failures(self._study.unserved)

    def unserved_by_the_best(self) -> Table:
        """The days that the best network fails, with the reasons."""
        unserved = self._study.unserved
        return self._failures(unserved[unserved["depots"].isin([self._study.best])])

    def _failures(self, unserved: pd.DataFrame) -> Table:
        rows = []
        for depots, own in unserved.groupby("depots", sort=False):
            network = self._network(depots)
            rows += [(network, row.date, row.reason) for row in own[:_MOST_FAILURES].itertuples()]
            if rest := list(own["date"][_MOST_FAILURES:]):
                rows.append((network, f"and {len(rest)} more", ", ".join(rest)))
        return Table(frame_of([("depots", "day", "reason"), *rows]))

    def moves(self) -> Table:
        """The customers whose usual depot changes, with a row for each old and new depot."""
        groups = self._study.moves.groupby(["from_depot", "to_depot"])["customer"]
        rows = [(old, new, str(len(ids)), ", ".join(ids)) for (old, new), ids in groups]
        return Table(frame_of([("from", "to", "customers", "which"), *rows]), {"customers": ""})

    def customers(self) -> Table:
        """Each customer's usual depot and cost, the dearest customer first."""
        customers = self._study.customers.fillna({"depot": ""}).sort_values("cost", ascending=False)
        per_visit = self._titled("for each visit", "cost")
        columns = [
            _texts("customer", lambda row: row.customer),
            *_names_of(customers),
            _texts("usual depot", lambda row: row.depot),
            _numbers("from there", lambda row: _formatted(row.depot_share, ".0%")),
            _numbers("visits", lambda row: f"{row.visits:,g}"),
            _loads(self._titled("load", "load"), "load"),
            self._money("cost", "cost"),
            _numbers(per_visit, lambda row: _formatted(row.cost_per_visit, ",.2f")),
        ]
        return _table(customers.itertuples(), columns)
