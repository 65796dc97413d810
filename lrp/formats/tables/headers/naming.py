"""The flag --column HEADER=MEANING: reads it, and suggests it for a column that is not known."""

import difflib
import re
import shlex
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from lrp.formats.tables import units
from lrp.formats.tables.columns import (
    LOADS,
    SPANS,
    SPELLINGS,
    TEXTS,
    Heading,
    names_title,
    plain,
    readings,
    words,
)
from lrp.model.errors import InputError, unknown, warn

PAIRS = "pairs"  # the table of distances or durations that has a row for each pair of places
BOTH_AXES = ("lat,lon", "lon,lat", "x,y")  # the meanings of a column with two numbers in each cell
_MEANINGS = {table: [*names] for table, names in SPELLINGS.items()}
_MEANINGS["customers"] += BOTH_AXES
_MEANINGS["depots"] += BOTH_AXES
_MEANINGS[PAIRS] = ["from", "to", "distance", "duration"]
_TABLE = re.compile(rf"\s*({'|'.join(_MEANINGS)}|distances|durations)\s*[.:](.+)", re.I | re.S)
_MEANING = re.compile(r"\s*(\w+(?: ?, ?\w+)?)[\s:]*(?:[(\[](.*)[)\]]|(.*?))\s*", re.S)
_PERIODS = {"annual": "year", "yearly": "year", "monthly": "month", "weekly": "week"}
# Words that hint at a meaning. They shape advice, and never decide how a column is read.
_HINTS = {
    "customers": {
        "pickup": "pickup pickups collection collect returns empties",
        "window_start": "from after start open opens earliest ready",
        "window_end": "until till before end close closes latest due deadline",
        "skip_cost": "penalty prize skip unserved outsourcing",
        "allowed_vehicles": "vehicle vehicles truck trucks",
        "allowed_depots": "depot depots warehouse",
        "service_time": "time minutes min unloading stop visit",
        "demand": "order orders units boxes cases parcels pieces items amount sales size",
    },
    "depots": {
        "handling_cost": "handling freight inbound picking",
        "window_start": "from start opens earliest",
        "window_end": "until till end closes latest",
        "opening_cost": "rent rental lease leasing cost costs price fee overhead investment capex",
        "max_routes": "routes vehicles trucks docks",
        "capacity": "q capacity throughput storage size supply stock volume",
    },
    "vehicles": {
        "cost_per_hour": "wage wages hourly salary",
        "shift_start": "start from earliest",
        "shift_end": "end until till latest",
        "max_trips": "trips rounds",
        "reload_time": "reload reloading loading",
        "cost_per_distance": "fuel variable mileage",
        "fixed_cost": "rent rental lease leasing hire startup dispatch cost costs price fee",
        "max_duration": "hours time shift",
        "max_distance": "distance range",
        "count": "fleet many units",
        "capacity": "q capacity load size",
    },
}
_HINTS["orders"], _HINTS["days"] = (
    _HINTS["customers"] | {"date": "date day", "customer": "customer client account id"},
    {},
)
_USUAL = ("demand", "capacity", "opening_cost", "fixed_cost", "service_time", "count")


class _Rule(NamedTuple):
    header: str
    table: str  # empty for any that has such a header and such a meaning
    meaning: str
    unit: str


class NamedColumns:
    """The meanings that the user has given to columns."""

    def __init__(self, given: Mapping[str, str] | Iterable[str]) -> None:
        if isinstance(given, Mapping):
            given = [f"{header}={meaning}" for header, meaning in given.items()]
        self._rules = [_rule(str(text)) for text in ([given] if isinstance(given, str) else given)]
        self._used, self._offered = set[_Rule](), set[str]()

    def _fitting(self, title: str, table: str) -> list[_Rule]:
        """The rule that counts comes last: one for this very table, or else the latest."""
        rules = (r for r in self._rules if r.table in ("", table) and r.meaning in _MEANINGS[table])
        fitting = [rule for rule in rules if names_title(rule.header, title)]
        return sorted(fitting, key=lambda rule: bool(rule.table))

    def meaning(self, text: str, table: str) -> str | None:
        """What a cell would mean as a title. This serves the search for the header."""
        return next((rule.meaning for rule in reversed(self._fitting(text, table))), None)

    def heading(self, title: str, table: str) -> Heading | None:
        """How the user wants this column read, if they have said."""
        self._offered.add(title)
        if not (fitting := self._fitting(title, table)):
            return None
        self._used.update(fitting)
        rule = fitting[-1]
        remark = rule.unit or ("" if rule.meaning in TEXTS else _own_unit(title, rule.meaning))
        return Heading(title, rule.meaning, rule.meaning, remark, units.parse_unit(remark), True)

    def check_all_were_found(self) -> None:
        for rule in (rule for rule in self._rules if rule not in self._used):
            if any(names_title(rule.header, title) for title in self._offered):
                tables = [rule.table] if rule.table else _tables_with(rule.meaning)
                raise InputError(
                    f"--column: there is no '{rule.header}' among the {' or the '.join(tables)}, "
                    f"so it cannot be their {rule.meaning}"
                )
            raise unknown("column to name", rule.header, filter(None, self._offered))


def _tables_with(meaning: str) -> list[str]:
    return [table for table, meanings in _MEANINGS.items() if meaning in meanings]


def _rule(text: str) -> _Rule:
    header, _, rest = text.rpartition("=")
    table = ""
    if found := _TABLE.fullmatch(rest):
        table, rest = found.groups()
    elif found := _TABLE.fullmatch(header):
        table, header = found.groups()
    if not (header.strip() and (found := _MEANING.fullmatch(rest))):
        raise InputError(f"--column '{text}' is not HEADER=MEANING, such as rent=opening_cost")
    table = table.lower() if table.lower() in ("", *_MEANINGS) else PAIRS
    meaning, unit = found[1].lower().replace(" ", ""), (found[2] or found[3] or "").strip()
    meaning = SPANS.get(meaning, meaning)
    known = _MEANINGS[table] if table else {name for each in _MEANINGS.values() for name in each}
    if meaning not in known:
        raise unknown(f"meaning for the column '{header.strip()}':", meaning, known)
    return _Rule(header.strip(), table, meaning, unit)


def _own_unit(title: str, meaning: str) -> str:
    """The unit that a header states, with the period of a word such as "annual"."""
    remarks = [remark for _, remark in readings(title) if remark]
    unit = next(filter(units.is_familiar, remarks), "")
    if remarks and not unit:
        if meaning in LOADS:
            unit = remarks[0] if re.search(r"[(\[]", title) else ""
        elif re.search(r"[(\[]", title):
            warn(f"'{remarks[0]}' in '{title}' is no unit that lrp knows, and is not used")
    period = next((_PERIODS[word] for word in words(title) if word in _PERIODS), None)
    parsed = units.parse_unit(unit)
    return f"{unit} per {period}".strip() if period and not (parsed and parsed.per) else unit


def hinted_meaning(title: str, table: str, absent: Collection[str]) -> str | None:
    """Of the `absent` meanings, one that a word or the spelling of the title points to."""
    return next((name for name in _hinted(title, table) if name in absent), None)


def _hinted(title: str, table: str) -> Iterator[str]:
    spellings = {s: name for name, each in SPELLINGS[table].items() for s in each.split()}
    yield from (spellings[s] for s in difflib.get_close_matches(plain(title), spellings, 1, 0.8))
    unit = units.parse_unit(_own_unit(title, "demand"))
    if unit and unit.kind == units.MONEY and unit.per and unit.per.kind == units.LENGTH:
        yield "cost_per_distance"
    yield from (name for name, hints in _HINTS[table].items() if {*words(title)} & {*hints.split()})
    yield from (spellings[word] for word in words(title) if spellings.get(word, "id") != "id")


def usual_meaning(absent: Collection[str]) -> str | None:
    """Of the `absent` meanings, the one that a column of numbers most often has."""
    return next((name for name in _USUAL if name in absent), None)


def column_flag(title: str, meaning: str | None) -> str:
    """The flag as it is typed in a shell."""
    return "--column " + shlex.quote(f"{title}={meaning or 'MEANING'}")
