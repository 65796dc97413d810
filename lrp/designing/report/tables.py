"""A study's tables as text, for the terminal and the page."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import pandas as pd

from lrp.designing.answers.answers import Answers
from lrp.designing.answers.networks import BEST, FAILS
from lrp.designing.report.wording import Wording, changes
from lrp.model.fields import LOAD_KINDS
from lrp.showing.table import Table, frame_of

_MOST_FAILURES = 8  # that are listed for one network


def _table(rows: Iterable[Any], columns: dict[str, Callable[[Any], Any]]) -> Table:
    """A title that ends in # is that of a column of numbers."""
    cells = [[str(cell(row)) for cell in columns.values()] for row in rows]
    header = [title.rstrip("#") for title in columns]
    numbers = {title.rstrip("#"): "" for title in columns if title.endswith("#")}
    return Table(frame_of([header, *cells]), numbers)


def _number(value: float, form: str = ",.0f") -> str:
    return (
        ""
        if math.isnan(value)
        else format(value, ".3g" if form == ",.0f" and abs(value) < 100 else form)
    )


class Tables:
    def __init__(self, study: Answers) -> None:
        self._study, self._words = study, Wording(study)
        self._units = study.outcome.results.period.base.units

    def _titled(self, name: str, unit: str = "cost") -> str:
        return f"{name} ({self._units[unit]})#" if unit in self._units else f"{name}#"

    def _network(self, depots: Sequence[str]) -> str:
        change = changes(depots, self._study.best)
        return f"as the best, but {change}" if change else ", ".join(depots)

    def costs(self) -> Table:
        study, words = self._study, self._words
        rows = [
            *((kind, cost) for kind, cost in study.costs.items() if cost),
            (words.total, words.served_cost),
        ]
        return _table(rows, {
            "kind": lambda row: row[0],
            self._titled("cost"): lambda row: words.figure(row[1]),
            "share#": lambda row: f"{row[1] / (words.served_cost or 1):.0%}",
        })  # fmt: skip

    def networks(self) -> Table:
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

        def beside(text: Callable[[Any], Any]) -> Callable[[Any], Any]:
            return lambda row: (
                "" if row.verdict == BEST or math.isnan(row.difference) else text(row)
            )

        return _table(self._study.networks.itertuples(), {
            "depots": lambda row: self._network(row.depots),
            self._titled("cost"): lambda row: words.figure(row.cost),
            "more than the best#": beside(lambda row: words.percent(row.difference, "+")),
            "error#": beside(error),
            "verdict": verdict,
            "days compared#": beside(lambda row: row.days_compared),
            "note": note,
        })  # fmt: skip

    def depots(self) -> Table:
        depots, columns = self._study.depots, dict[str, Callable[[Any], Any]]()
        for kind in (kind for kind in LOAD_KINDS if f"mean_load{kind}" in depots):
            for name in ("mean_load", "peak_load", "capacity"):
                if not kind or depots[f"capacity{kind}"].notna().any():
                    # A unit tells the kinds of load apart. Without one, their numbers do.
                    title = name if f"load{kind}" in self._units else name + kind
                    title = title.replace("_", " ")
                    columns[self._titled(title, f"load{kind}")] = _cell_of(name + kind)
        return _table(depots.itertuples(), {
            "depot": lambda row: row.depot,
            **_names_of(depots),
            **columns,
            "mean use#": lambda row: _number(row.mean_use, ".0%"),
            "peak use#": lambda row: _number(row.peak_use, ".0%"),
            "peak day": lambda row: row.peak_date or "",
        })  # fmt: skip

    def vehicles(self) -> Table:
        """The vehicles of each depot and, if there are several depots, their sums."""
        fleet, sums = self._study.fleet, self._study.vehicles.assign(depot="all depots")
        if len(sums) == 2:  # with one type, the row for all types says nothing new
            sums = sums[:1]
        rows = [*fleet.itertuples(), *(sums.itertuples() if len(self._study.best) > 1 else ())]
        columns: dict[str, Callable[[Any], Any]] = {
            "depot": lambda row: row.depot,
            "vehicle": lambda row: row.vehicle,
            "needed#": lambda row: row.peak,
            "on a usual day#": lambda row: row.usual,
            "busiest day": lambda row: row.peak_date,
        }
        if fleet["ownership_cost"].any():
            columns[self._titled("cost to own")] = lambda r: self._words.figure(r.ownership_cost)
        return _table(rows, columns)

    def unserved(self, best_only: bool = False) -> Table:
        rows = []
        for depots, own in self._study.unserved.groupby("depots", sort=False):
            if depots == self._study.best or not best_only:
                names, rest = self._network(depots), list(own["date"][_MOST_FAILURES:])
                rows += [
                    (names, *each) for each in zip(own["date"], own["reason"][:_MOST_FAILURES])
                ]
                if rest:
                    rows.append((names, f"and {len(rest)} more", ", ".join(rest)))
        return _table(
            rows, {"depots": lambda r: r[0], "day": lambda r: r[1], "reason": lambda r: r[2]}
        )

    def moves(self) -> Table:
        groups = self._study.moves.groupby(["from_depot", "to_depot"])["customer"]
        return _table(groups, {
            "from": lambda group: group[0][0],
            "to": lambda group: group[0][1],
            "customers#": lambda group: len(group[1]),
            "which": lambda group: ", ".join(group[1]),
        })  # fmt: skip

    def customers(self) -> Table:
        """The dearest first."""
        customers = self._study.customers.fillna({"depot": ""}).sort_values("cost", ascending=False)
        return _table(customers.itertuples(), {
            "customer": lambda row: row.customer,
            **_names_of(customers),
            "usual depot": lambda row: row.depot,
            "from there#": lambda row: _number(row.depot_share, ".0%"),
            "visits#": lambda row: f"{row.visits:,g}",
            self._titled("load", "load"): _cell_of("load"),
            self._titled("cost"): lambda row: self._words.figure(row.cost),
            self._titled("for each visit"): lambda row: _number(row.cost_per_visit, ",.2f"),
        })  # fmt: skip


def _names_of(frame: pd.DataFrame) -> dict[str, Callable[[Any], Any]]:
    """The column of names, if the user has given any."""
    if "name" not in frame:
        return {}
    return {"name": lambda row: row.name if isinstance(row.name, str) else ""}


def _cell_of(column: str) -> Callable[[Any], str]:
    return lambda row: _number(getattr(row, column))
