"""Places windows, hours and shifts on one line of time, which begins at the plan's midnight.

A clock window recurs every day, and a vehicle may use each occurrence that overlaps its shift. A
customer may so get several windows. A depot has only one, and is refused if it would get more.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lrp.formats.tables import units
from lrp.formats.tables.building.orders import Calendar
from lrp.formats.tables.faults import Fault, Faults, Kind
from lrp.formats.tables.numbers.amounts import Amounts
from lrp.formats.tables.numbers.clocks import end_of_span
from lrp.formats.tables.numbers.dates import Dates
from lrp.formats.tables.numbers.records import Records, says_no
from lrp.model.windows import joined

_MOST_NAMED = 5
_LAST_MINUTE = 1 - 1 / 1440 - 1e-9  # of a day; a window that ends at 23:59 has the whole day
_ONE_PM = 13 / 24  # of a day
# An hour of one digit that has no date before it and no AM or PM after it, as in 9:00-5:00.
_TWELVE_HOUR = re.compile(r"(?:^|[^\d:.\s]|\D )[1-9](?:[:.]?\d\d|\.\d)?(?::\d\d)?$")


class SpanColumns(NamedTuple):
    """The windows or the shifts of some rows. A time that is not given is not a number."""

    starts: np.ndarray
    ends: np.ndarray


class Timeline:
    """Moves the times of the `tables` in place. `unit` is the label of their unit, if known."""

    def __init__(
        self,
        tables: Mapping[str, Records],
        unit: str | None,
        calendar: Calendar | None,
        faults: Faults,
    ) -> None:
        self._tables = tables
        self._calendar = calendar
        self._faults = faults
        known = units.parse_unit(unit) if unit else None
        self._day = 24 / known.size if known else math.inf
        self._plan_date: str | None = None  # the earliest in the first column that has dates
        self.remarks: list[str] = []

    def arrange(self) -> None:
        """Give each row the occurrences of its spans that the vehicles can use."""
        spans = {name: self._spans(own) for name, own in self._tables.items() if name != "days"}
        dated = {name: self._dated(self._tables[name]) for name in spans}
        working = None
        if self._day < math.inf:
            if not np.isnan(spans["vehicles"]).all():
                self._choose_hours(
                    spans["depots"], self._shifts(spans["vehicles"]), dated["depots"]
                )
            working = self._within_hours(spans["vehicles"], spans["depots"])
        for name in ("customers", "orders"):
            if name in spans:
                self._choose_windows(self._tables[name], spans[name], working, dated[name])
        if working:
            self._move_releases(spans["customers"], working, dated["customers"])
            self._check_open_shifts(spans)
        for name, own in spans.items():
            self._store(self._tables[name], own)

    def _spans(self, records: Records) -> SpanColumns:
        """The table's spans as written. One that ends before it starts runs past midnight."""
        name = _span_of(records)
        starts, ends = (records.by_row(f"{name}_{side}").copy() for side in ("start", "end"))
        is_clock = any(units.CLOCK in own.units for own in records.amounts.values())
        if is_clock and name == "shift":
            ends[ends == starts] += self._day
        if self._day < math.inf and name == "window":
            to_midnight = (ends >= _LAST_MINUTE * self._day) & (ends <= self._day)
            whole = (np.nan_to_num(starts) == 0) & (to_midnight | (is_clock & (ends == starts)))
            # A depot that closes when it opens never closes. A customer has an appointment.
            if is_clock and records.table.name == "depots":
                whole |= ends == starts
                starts[whole] = 0
            ends[whole] = math.inf
        wrong = ends < starts
        if self._day < math.inf:
            self._check_afternoons(records, wrong & (starts < self._day * _ONE_PM))
            ends[wrong] += self._day
            wrong = ends < starts
        way_on = "if it runs past midnight, write clock times such as 22:00"
        self._note(records, wrong, f"{name}_end is before {name}_start", way_on)
        ends[wrong] = math.nan
        return SpanColumns(starts, ends)

    def _check_afternoons(self, records: Records, rows: np.ndarray) -> None:
        """These rows start before 13:00 and end earlier, as on the twelve-hour clock."""
        field = f"{_span_of(records)}_end"
        if not (rows.any() and _is_in_hours(records.amounts[field])):
            return
        texts = records.table.columns[field].texts()
        unclear = rows & [bool(_TWELVE_HOUR.search(text)) for text in texts]
        cause = f"{field} may be in the afternoon, or after midnight"
        self._note(records, unclear, cause, "write it as in 17:00, or with two digits as in 05:00")

    def _check_order(self, records: Records, spans: SpanColumns, before: SpanColumns) -> None:
        """A window that is earlier than the one before it in its cell may be the afternoon's."""
        rows = (np.fmin(*spans) < before.starts) & (before.starts < self._day * _ONE_PM)
        if not (rows.any() and _is_in_hours(records.amounts["window_start"])):
            return
        column = records.table.columns["window_start"]
        texts = column.texts()
        for row in np.flatnonzero(rows).tolist():
            start, end = (end_of_span(texts[row], side, column.title) for side in (0, 1))
            rows[row] = bool(_TWELVE_HOUR.search(start or end))
        cause = (
            f"'{texts[rows.argmax()]}' follows a later window, so it may be in the afternoon, "
            "or in the morning"
        )
        way_on = "write both its ends as in 14:00-15:00, or with two digits as in 02:00-03:00"
        self._note(records, rows, cause, way_on)

    def _dated(self, records: Records) -> np.ndarray:
        """A mask of the rows whose times have a date, which must be the plan's or the order's."""
        table = records.table
        dated = np.zeros(len(table.numbers), bool)
        zones: dict[str, str] = {}  # by date
        for field, moments in records.moments.items():
            column = table.columns[field]
            dates = self._calendar.dates if self._calendar else Dates(m.date for m in moments)
            labels = [""] * len(moments)
            for code, moment in enumerate(moments):
                with self._faults.at(table.file, table.top, column.title):
                    labels[code] = moment.date and dates.label(moment.date)
            own = np.array(labels)[column.codes]
            dated |= own != ""
            zoned = [(label, moment.zone) for label, moment in zip(labels, moments) if moment.zone]
            if any(zones.setdefault(label, zone) != zone for label, zone in zoned):
                cause = f"'{column.title}' has times of one day in several time zones"
                self._faults.append(table.fault(Kind.NO_SENSE, cause, way_on="write local times"))
            self._check_dates(records, field, own)
        return dated

    def _check_dates(self, records: Records, field: str, dates: np.ndarray) -> None:
        if records.table.name == "orders":
            if self._calendar is None:
                return
            days = np.array(self._calendar.labels)[self._calendar.day_of_order]
            whose = "order's own"
        elif self._calendar:
            days = np.full(len(dates), "")
            whose = "same for all days, so it can have none"
        else:
            if self._plan_date is None:
                self._plan_date = min(filter(None, dates.tolist()), default="")
            days = np.full(len(dates), self._plan_date)
            whose = "plan's one day"
        wrong = (dates != "") & (dates != days)
        if field.endswith("_end"):
            overnight = records.by_row(field) < records.by_row(field.replace("_end", "_start"))
            cause = f"{field} is before the start, on the same date"
            self._note(records, overnight & (dates != "") & ~wrong, cause, "mend it")
            for row in np.flatnonzero(wrong & overnight).tolist():
                wrong[row] = not _is_next_day(days[row], dates[row])
        self._note(records, wrong, f"{field} has a date that is not the {whose}", "mend it")

    def _shifts(self, shifts: SpanColumns) -> SpanColumns:
        """A shift with no end has the rest of its day, and the twelve hours after its start."""
        starts = np.nan_to_num(shifts.starts)
        horizons = np.maximum(self._day, starts + self._day / 2)
        return SpanColumns(starts, np.where(np.isfinite(shifts.ends), shifts.ends, horizons))

    def _within_hours(self, shifts: SpanColumns, hours: SpanColumns) -> SpanColumns:
        """When the vehicles can be on the road, given the hours of the depots."""
        opens = np.nan_to_num(hours.starts).min(initial=math.inf)
        closes = np.nan_to_num(hours.ends, nan=math.inf, posinf=math.inf).max(initial=0)
        starts, ends = self._shifts(shifts)
        if np.isnan(shifts).all():  # the depots' hours are then the shift
            starts, ends = self._shifts(SpanColumns(np.array([opens]), np.array([closes])))
            ends = np.maximum(ends, self._day)
        returns = self._tables["vehicles"].texts.get("return_to_depot", ())
        if not any(map(says_no, returns)):
            ends = np.minimum(ends, closes)
        return SpanColumns(np.maximum(starts, opens), ends)

    def _choose_hours(self, hours: SpanColumns, working: SpanColumns, dated: np.ndarray) -> None:
        depots = self._tables["depots"]
        next_day, day_before = self._choose(depots, hours, working, dated)
        several = ~(np.isnan(next_day.starts) & np.isnan(day_before.starts))
        cause = "the shifts could use these hours on two days, and a depot has only one window"
        self._note(depots, several, cause, "keep one part of it, or give shifts that meet only one")

    def _choose_windows(
        self, records: Records, spans: SpanColumns, working: SpanColumns | None, dated: np.ndarray
    ) -> None:
        """Note the windows of each row that has several. Its span then reaches over them all."""
        written = [spans, *map(self._spans, records.further_windows)]
        for (before, own), columns in zip(pairwise(written), records.further_windows):
            if self._day < math.inf:  # as the second in 9:00-12:00; 1:00-5:00
                self._check_order(columns, own, before)
            own.starts[np.isnan(own.starts) & ~np.isnan(own.ends)] = 0
            before.starts[np.isnan(before.starts) & ~np.isnan(own.starts)] = 0
        further = written[1:]
        all_dated = [dated, *map(self._dated, records.further_windows)]
        for columns, own, own_dated in zip([records, *records.further_windows], written, all_dated):
            if working:
                further += self._choose(columns, own, working, own_dated)
        has_further = np.zeros(len(dated), bool)
        for own in further:
            has_further |= ~np.isnan(own.starts)
        for row in np.flatnonzero(has_further).tolist():
            given = [(own.starts.item(row), own.ends.item(row)) for own in (spans, *further)]
            windows = joined(_with_open_ends(*span) for span in given if not np.isnan(span).all())
            spans.starts[row], spans.ends[row] = windows[0][0], windows[-1][1]
            if len(windows) > 1:
                records.windows[row] = windows

    def _choose(
        self, records: Records, spans: SpanColumns, working: SpanColumns, dated: np.ndarray
    ) -> list[SpanColumns]:
        """Move each span to an occurrence that overlaps the `working` times, if there is one.

        The result has any other such occurrences: the next day's, and those of the day before.
        """
        day = self._day
        starts, ends = spans
        first = np.nan_to_num(starts)
        recurs = ~dated & (first < day) & np.isfinite(ends) & (ends - first < day)
        # A time beyond one day counts from the first midnight.
        recurs &= ~(records.by_row("window_end") > day)
        offsets = np.array([0, 1, -1]) * day
        usable = np.zeros((len(offsets), len(first)), bool)
        for own, offset in zip(usable, offsets):
            for begin, end in set(zip(*working)):
                inside = (first + offset < end) & (ends + offset > begin)
                instant = (first == ends) & (begin <= first + offset) & (first + offset <= end)
                own |= recurs & (inside | instant)
        if self._counts_on():
            usable[1:] &= ~usable[0]
        moves = offsets[usable.argmax(axis=0)]
        further = []
        for own, offset in zip(usable[1:], offsets[1:]):
            shift = np.where(own & (moves != offset) & ~np.isnan(starts), offset, math.nan)
            further.append(SpanColumns(np.maximum(starts + shift, 0), ends + shift))
        np.maximum(starts + moves, 0, out=starts)
        ends += moves
        # A start alone that lies in the small hours of a night's work is that of the next day.
        late = ~dated & ~np.isfinite(ends) & self._in_the_night(starts, working)
        starts[late] += day
        self._remark(records, (moves > 0) | late, "window")
        return further

    def _counts_on(self) -> bool:
        """Whether times are plain numbers that go on beyond one day, and so do not recur."""
        columns = [column for own in self._tables.values() for column in _ends_in(own)]
        beyond = (((c.values > self._day) & (c.values < math.inf)).any() for c in columns)
        return any(beyond) and not any(units.CLOCK in column.units for column in columns)

    def _in_the_night(self, times: np.ndarray, working: SpanColumns) -> np.ndarray:
        """Whether each time lies after midnight in the night's work of every vehicle."""
        begins = working.starts.min()
        closes = working.ends.min()
        has_end = any(_ends_in(self._tables[name]) for name in ("vehicles", "depots"))
        return (times > 0) & (times < begins) & (times + self._day < closes) & has_end

    def _move_releases(self, windows: SpanColumns, working: SpanColumns, dated: np.ndarray) -> None:
        customers = self._tables["customers"]
        if column := customers.amounts.get("release_time"):
            times = column.by_row()
            late = ~dated & self._in_the_night(times, working) & ~(times + self._day > windows.ends)
            times[late] += self._day
            customers.amounts["release_time"] = _in_rows(column, times)
            self._remark(customers, late, "release time")

    def _check_open_shifts(self, spans: Mapping[str, SpanColumns]) -> None:
        """No vehicle may wait for tomorrow's window, which only an end of its shift prevents."""
        vehicles = self._tables["vehicles"]
        shifts = spans["vehicles"]
        opening = [spans[name].starts for name in ("customers", "orders") if name in spans]
        for records in self._tables.values():
            opening.append(np.array([windows[-1][0] for windows in records.windows.values()]))
        latest = np.nan_to_num(np.concatenate(opening)).max(initial=0)
        waiting = ~np.isfinite(shifts.ends) & (self._shifts(shifts).ends <= latest)
        if np.isfinite(shifts.ends).any() and not self._counts_on():
            cause = "this shift has no end, while other vehicles work into the next day"
            self._note(vehicles, waiting, cause, "give it a shift_end")

    def _store(self, records: Records, spans: SpanColumns) -> None:
        for side, times in zip(("start", "end"), spans):
            field = f"{_span_of(records)}_{side}"
            if column := records.amounts.get(field):
                records.amounts[field] = _in_rows(column, times)

    def _note(self, records: Records, rows: np.ndarray, cause: str, way_on: str) -> None:
        if rows.any():
            row = int(records.table.numbers[rows.argmax()])
            cause = f"{cause} ({_named(records, rows)})"
            fault = Fault(Kind.NO_SENSE, records.table.file, cause, row=row, way_on=way_on)
            self._faults.append(fault._replace(stands_alone=True))

    def _remark(self, records: Records, rows: np.ndarray, what: str) -> None:
        if rows.any():
            self.remarks.append(f"a {what} taken as the next day's: {_named(records, rows)}")


def _with_open_ends(start: float, end: float) -> tuple[float, float]:
    return 0.0 if math.isnan(start) else start, math.inf if math.isnan(end) else end


def _is_in_hours(column: Amounts) -> bool:
    return all(unit.size == 1 for unit in column.stated())


def _span_of(records: Records) -> str:
    return "shift" if records.table.name == "vehicles" else "window"


def _ends_in(records: Records) -> list[Amounts]:
    """The table's columns that give the end of a window or of a shift."""
    ends = [column for field, column in records.amounts.items() if field.endswith("_end")]
    return ends + [column for further in records.further_windows for column in _ends_in(further)]


def _in_rows(column: Amounts, values: np.ndarray) -> Amounts:
    """The column with a value of its own for each row."""
    return replace(column, values=values, units=[], codes=np.arange(len(values)))


def _is_next_day(day: str, other: str) -> bool:
    try:
        return np.datetime64(other) - np.datetime64(day) == np.timedelta64(1, "D")
    except ValueError:
        return False


def _named(records: Records, rows: np.ndarray) -> str:
    """The ids of the first of these rows, or else their numbers."""
    ids = records.texts.get("customer") or records.ids
    chosen = np.flatnonzero(rows)
    names = [ids[row] or f"row {records.table.numbers[row]}" for row in chosen[:_MOST_NAMED]]
    more = f" and {len(chosen) - len(names):,} more" if len(chosen) > len(names) else ""
    return ", ".join(dict.fromkeys(names)) + more
