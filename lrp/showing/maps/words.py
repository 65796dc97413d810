"""The texts of a map's tips and of its list of routes."""

from typing import Any

from lrp.formats.plans.stop_lists import shows_times
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance

Row = dict[str, Any]  # of a stop, a route or a depot, as `stop_lists` makes it
_NAMING_COLUMNS = ("route", "depot", "vehicle")
_WHOLE_FROM = 100  # the list shows no decimals of an amount of this size, unless it is a duration


class Words:
    """Puts the rows of a plan into words, with the instance's units."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._kinds = LOAD_KINDS[: instance.load_kinds]
        self._timed = shows_times(instance)
        # The list's columns of figures, each with its kind of unit. Costs go without theirs.
        length = {"duration": "time"} if self._timed else {"distance": "distance"}
        self._figures = {"load": "load", **length, "cost": ""}

    def amount(self, value: float, unit: str = "") -> str:
        """The value with the label of this kind of unit, if the instance has one."""
        label = self._instance.units.get(unit, "")
        if unit == "time" and label == "h":
            hours, minutes = divmod(round(60 * value), 60)
            return f"{hours}:{minutes:02} h"
        if unit == "cost":
            number = f"{value:,.2f}"
        elif abs(value) >= 1:
            number = f"{value:,.2f}".rstrip("0").rstrip(".")
        else:
            number = f"{value:.3g}"
        return f"{number} {label}".strip()

    def columns(self) -> list[str]:
        """The headings of the list of routes."""
        return [*_NAMING_COLUMNS, *self._figures]

    def cells(self, row: Row) -> list[list[Any]]:
        """A route's cells in the list: for each column, the value to sort by and the text."""
        cells = [[row[name], str(row[name])] for name in _NAMING_COLUMNS]
        for name, unit in self._figures.items():
            value = row[name]
            shown = round(value) if value >= _WHOLE_FROM and name != "duration" else value
            cells.append([round(value, 4), self.amount(shown, unit)])
        return cells

    def route(self, row: Row) -> list[str]:
        """The lines of a route's tip."""
        lines = [f"{row['vehicle']} from {row['depot']}, {row['stops']} stops", *self._loads(row)]
        lines.append(f"distance {self.amount(row['distance'], 'distance')}")
        if self._timed:
            lines.append(f"duration {self.amount(row['duration'], 'time')}")
        if self._instance.scheduled:
            lines.append(
                f"leaves {self._moment(row['departure'])}, ends {self._moment(row['end'])}"
            )
        if row["breaks"]:
            lines.append(f"break at {row['breaks']}")
        return [*lines, f"cost {self.amount(row['cost'], 'cost')}"]

    def stop(self, row: Row) -> str:
        """The lines of a stop's tip, in one text."""
        lines = [self._of_each_kind(row, "demand")]
        if any(row["pickup" + kind] for kind in self._kinds):
            lines.append(f"pickup {self._of_each_kind(row, 'pickup')}")
        if self._timed and "arrival" in row:
            lines.append(f"arrives {self._moment(row['arrival'])}")
        if row.get("breaks"):
            lines.append(f"after a break at {row['breaks']}")
        if row["windows"]:
            lines.append(f"windows {row['windows']}")
        elif row["window_start"] or row["window_end"]:
            start = self._moment(row["window_start"] or "")
            end = self._moment(row["window_end"] or "")
            lines.append("window " + f"{start} to {end}".strip().removesuffix(" to"))
        return "\n".join(lines)

    def depot(self, row: Row) -> list[str]:
        """The lines of an open depot's tip."""
        opening = f"opening cost {self.amount(row['opening_cost'], 'cost')}"
        return [f"{row['routes']} routes", *self._loads(row), opening]

    def _moment(self, time: float | str) -> str:
        return time if isinstance(time, str) else self.amount(time, "time")

    def _of_each_kind(self, row: Row, name: str) -> str:
        return ", ".join(self.amount(row[name + kind], "load" + kind) for kind in self._kinds)

    def _loads(self, row: Row) -> list[str]:
        lines = []
        for kind in self._kinds:
            load = row["load" + kind]
            if capacity := row["capacity" + kind]:
                lines.append(f"load {self.amount(load)} of {self.amount(capacity, 'load' + kind)}")
            else:
                lines.append(f"load {self.amount(load, 'load' + kind)}")
        return lines
