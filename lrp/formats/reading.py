"""Tells the format of an instance from its content, and reads it."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from lrp.formats import instance_json
from lrp.formats.benchmarks import (
    akca,
    cordeau,
    foreign,
    lrph,
    prodhon,
    schneider,
    smio,
    solomon,
    taillard,
    vrplib,
)
from lrp.formats.benchmarks.rows import Rows
from lrp.formats.tables import finding, own_data
from lrp.formats.tables.columns import column_name
from lrp.formats.tables.finding import Tables
from lrp.formats.tables.matrices import replies
from lrp.formats.tables.options import Options
from lrp.formats.text import MAX_FILE_BYTES, located, parse_json, read_text
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.period import Period

_TABLE_SUFFIXES = (*finding.TEXT_SUFFIXES, ".xlsx", ".json")
_MOST_KEYED_BYTES = 2**27  # SMIO and VRPLIB files may hold a whole matrix


def read_path(path: Path, options: Options | None = None) -> Instance:
    return read_period(path, options or Options()).base


def read_period(source: Path | Mapping[str, Any], options: Options) -> Period:
    """Read a file, a folder or DataFrames. It has days only if `options` ask for the orders."""
    if isinstance(source, Mapping):
        period = _parsed(finding.in_frames(source, options.ignored), "the tables", options)
        options.check_all_were_used()
        return period
    with located(source):
        found = (_read_folder if source.is_dir() else _read_file)(source, options)
        period = _parsed(found, source, options) if isinstance(found, Tables) else Period(found, [])
        options.check_all_were_used()
    name = source.resolve().name if source.is_dir() else source.stem
    return replace(period, base=replace(period.base, name=name))


def _parsed(tables: Tables, source: object, options: Options) -> Period:
    if options.many_days:
        return own_data.parse(tables.with_daily(), source, options)
    options.has_unread_orders = any(finding.daily_name(x.title) == "orders" for x in tables.others)
    return own_data.parse(tables, source, options)


def instance_files(folder: Path) -> list[Path]:
    """The files of a folder that would be read as an instance."""
    return [
        file
        for file in folder.iterdir()
        if file.name.lower() in lrph.FILES.values()
        or (file.suffix.lower() in _TABLE_SUFFIXES and finding.table_name(file.stem))
    ]


def _read_folder(folder: Path, options: Options) -> Instance | Tables:
    files = sorted(file for file in folder.iterdir() if not file.name.startswith((".", "~")))
    by_name = {file.name.lower(): file for file in files}
    if lrph.FILES["customers"] in by_name or lrph.FILES["vehicles"] in by_name:
        return lrph.read({role: by_name.get(n, folder / n) for role, n in lrph.FILES.items()})
    daily = [
        file
        for file in files
        if options.many_days and file.is_file() and finding.daily_name(file.stem)
    ]
    tables = finding.in_folder(
        [f for f in files if f not in daily], options.ignored, options.faults
    )
    wanted = (f for f in daily if not any([f.stem in options.ignored, f.name in options.ignored]))
    tables.others += map(finding.daily_file, wanted)
    return tables


def _read_file(path: Path, options: Options) -> Instance | Tables:
    if path.exists() and not path.is_file():
        raise InputError("this is neither a file nor a folder")
    with path.open("rb") as file:
        head = file.read(2**16)
    if head.startswith(b"PK\x03\x04"):
        return finding.in_workbook(path, options.ignored)
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or a password-protected workbook; save it as .xlsx")

    text = read_text(path, _MOST_KEYED_BYTES if _is_keyed(head) else MAX_FILE_BYTES)
    if text.lstrip().startswith(("{", "[")):
        content = parse_json(text, path)
        if "routes" in content:
            raise InputError("this is a solution, not an instance")
        if replies.service_of(content) and "customers" not in content:
            raise InputError("this is a matrix; give the folder that holds it and the tables")
        return (instance_json if "vehicle_types" in content else schneider).parse(content, path)
    foreign.refuse(text)
    if solomon.KEYWORD.search(text[:3000]):
        return solomon.parse(text, path)
    if smio.KEYWORD.search(text):
        return smio.parse(text, path)
    if vrplib.KEYWORD.search(text):
        return vrplib.parse(text, path)
    if finding.table_name(path.stem) or column_name(text[:200].split(",")[0], "customers"):
        raise InputError("this is one table of an instance; give the folder that holds them all")
    return _parse_rows(Rows(text, path))


def _is_keyed(head: bytes) -> bool:
    """The keywords are ASCII, so the encoding need not be known yet."""
    text = head.replace(b"\0", b"").replace(b"\r", b"\n").decode("ascii", "ignore")
    return bool(smio.KEYWORD.search(text) or vrplib.KEYWORD.search(text))


def _parse_rows(rows: Rows) -> Instance:
    widths = [len(row.cells) for row in rows.rows[:3]]
    if widths[:2] == [5, 3]:
        return akca.parse(rows)
    if widths[0] == 4 or widths[:2] == [3, 2]:
        return cordeau.parse(rows)
    if widths[:2] == [1, 4]:
        return taillard.parse(rows)
    return prodhon.parse(rows)
