"""Tells which file, sheet or DataFrame is which table."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lrp.formats.tables.columns import plain
from lrp.formats.tables.faults import Faults
from lrp.formats.tables.headers.unused import Ignored
from lrp.formats.tables.matrices import replies
from lrp.formats.tables.matrices.source import Other, matrix_named
from lrp.formats.tables.sheets import Sheet, csv_sheet, frame_sheet
from lrp.formats.tables.workbook import workbook_sheets
from lrp.formats.text import (
    MAX_FILE_BYTES,
    MAX_MATRIX_BYTES,
    LocatedError,
    located,
    parse_json,
    read_text,
)
from lrp.model.errors import InputError, warn

MAIN = ("customers", "depots", "vehicles")
DAILY = ("orders", "days")  # these are read only for a study of many days
_OTHER_NAMES = {"clients": "customers", "fleet": "vehicles"}
TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_UNREADABLE = (".xls", ".ods", ".parquet", ".npy", ".npz", ".pkl", ".feather")
_MOST_JSON_BYTES, _MOST_REPLY_OBJECTS = 2**29, 5_000_000
# The sheets that mark a plan or a study which we wrote.
_OWN_WORKBOOKS = (("stops", "routes", "depots"), ("summary", "networks"))
_REPLY_NAMES = ("osrm", "valhalla", "graphhopper", "table", "matrix")
_SIGNS_OF_ROADS = re.compile(
    r'^\s*\[\s*\[\s*[\d-]|"\w*(dist|duration|travel_?time|matrix)\w*"\s*:\s*[\[{\d]|"error', re.I
)


@dataclass
class Tables:
    main: dict[str, Sheet] = field(default_factory=dict)
    daily: dict[str, Sheet] = field(default_factory=dict)
    others: list[Other] = field(default_factory=list)
    replies: dict[Path, dict[str, Any]] = field(default_factory=dict)  # of routing services
    present: set[str | None] = field(default_factory=set)  # those with a file, readable or not

    def add(self, title: str, label: str, sheet: Sheet) -> None:
        if (table := table_name(title)) not in MAIN:
            self.others.append(Other(title, label, sheet))
        elif self.main.setdefault(str(table), sheet) is not sheet:
            raise InputError(f"there are two tables of {table}; keep one")

    def with_daily(self) -> "Tables":
        """The same tables, with the orders and the days taken from among the `others`."""
        for other in list(self.others):
            if name := daily_name(other.title):
                self.others.remove(other)
                if self.daily.setdefault(name, other.sheet) is not other.sheet:
                    raise InputError(f"there are two tables of {name}; keep one")
        return self


def daily_name(title: str) -> str | None:
    """The table of many days that a file stem or sheet title names."""
    return next((table for table in DAILY if plain(title) in (table, table[:-1])), None)


def table_name(title: str) -> str | None:
    """The table that a file stem or sheet title names."""
    name = _OTHER_NAMES.get(plain(title), plain(title))
    return next((table for table in MAIN if name in (table, table[:-1])), matrix_named(title))


def _wanted(title: str, label: str, ignored: Ignored) -> bool:
    """A column may have the name of a main table, so those cannot be ignored."""
    return table_name(title) in MAIN or not any([title in ignored, label in ignored])


def _of(named: Iterable[tuple[str, Sheet]], ignored: Ignored) -> Tables:
    tables = Tables()
    for title, sheet in named:
        if _wanted(title, title, ignored):
            tables.add(title, title, sheet)
    return tables


def in_workbook(path: Path, ignored: Ignored) -> Tables:
    return _of(workbook_sheets(path).items(), ignored)


def in_frames(frames: Mapping[str, Any], ignored: Ignored) -> Tables:
    given = ((str(title), frame) for title, frame in frames.items() if frame is not None)
    return _of(((t, frame_sheet(f, t, table_name(t) not in MAIN)) for t, f in given), ignored)


def in_folder(files: list[Path], ignored: Ignored, faults: Faults) -> Tables:
    tables = Tables()
    files = [file for file in files if file.is_file() and _wanted(file.stem, file.name, ignored)]
    for file in files:
        if file.suffix.lower() in TEXT_SUFFIXES:
            most = MAX_FILE_BYTES if table_name(file.stem) in MAIN else MAX_MATRIX_BYTES
            tables.present.add(table_name(file.stem))
            with faults.at(file):
                sheet = csv_sheet(file, most, bool(table_name(file.stem)))
                tables.add(file.stem, file.name, sheet)
    as_text = {table_name(file.stem) for file in files if file.suffix.lower() in TEXT_SUFFIXES}
    for file in files:
        table, suffix = table_name(file.stem), file.suffix.lower()
        tables.present.add(table)
        with faults.at(file):
            if table and table in as_text and suffix in (".xlsx", *_UNREADABLE):
                warn(f"{file} is not read, since the {table} are also there as text")
            elif suffix == ".xlsx":
                _add_workbook(tables, file, ignored)
            elif suffix == ".json":
                _add_json(tables, file)
            elif suffix in _UNREADABLE and (table or "matrix" in plain(file.stem)):
                raise InputError(
                    f"save it as CSV or .xlsx, or go on without it with --ignore '{file.name}'"
                )
            elif suffix in _UNREADABLE:
                warn(f"{file} is not read")
    return tables


def daily_file(file: Path) -> Other:
    """A file of orders or of days. Of a workbook, it is the sheet of that name or the first."""
    with located(file):
        if file.suffix.lower() in TEXT_SUFFIXES:
            return Other(file.stem, file.name, csv_sheet(file, MAX_MATRIX_BYTES))
        if file.suffix.lower() != ".xlsx":
            raise InputError("save it as CSV or .xlsx")
        sheets = workbook_sheets(file)
    named = (title for title in sheets if daily_name(title) == daily_name(file.stem))
    return Other(file.stem, file.name, sheets[next(named, next(iter(sheets)))])


def _add_workbook(tables: Tables, file: Path, ignored: Ignored) -> None:
    """A workbook in a folder is the table that it is named after, or holds matrices."""
    table = table_name(file.stem)
    try:
        sheets = workbook_sheets(file)
    except InputError:
        if table:
            raise
        sheets = {}
    names = {title: table_name(title) for title in sheets}
    if not table and (not sheets or set(MAIN) <= set(names.values())):
        warn(f"{file} is not read")
    elif not any(set(own) <= set(sheets) for own in _OWN_WORKBOOKS):
        first = next((title for title in sheets if names[title] == table), next(iter(sheets)))
        for title, sheet in sheets.items():
            if table and title == first and names[title] in (None, table):
                tables.add(
                    title if names[title] and plain(file.stem) == table else file.stem,
                    file.name,
                    sheet,
                )
            elif _wanted(title, title, ignored):
                tables.others.append(Other(title, title, sheet))


def _add_json(tables: Tables, file: Path) -> None:
    """A file that may hold roads is read or refused, and never passed over for straight lines."""
    text, content = "", {}
    named = table_name(file.stem) or any(word in plain(file.stem) for word in _REPLY_NAMES)
    try:
        text = read_text(file, _MOST_JSON_BYTES)
        content = parse_json(text, file, _MOST_REPLY_OBJECTS)
    except InputError as error:
        if named or file.stat().st_size > _MOST_JSON_BYTES or _SIGNS_OF_ROADS.search(text):
            raise LocatedError(f"{error}. {_no_reply(file)}") from None
    if "format" in content and content.keys() & {"routes", "networks"}:  # we wrote it
        return
    if replies.service_of(content):
        tables.replies[file] = content
    elif "customers" not in content and (
        table_name(file.stem) or "matrix" in plain(file.stem) or _SIGNS_OF_ROADS.search(text)
    ):
        raise InputError(_no_reply(file))
    else:
        warn(f"{file} is not read")


def _no_reply(file: Path) -> str:
    services = ", ".join(service.name for service in replies.SERVICES)
    return (
        f"It is no table of a service that lrp knows ({services}); save it as distances.csv, "
        f"or go on without it with --ignore '{file.name}'"
    )
