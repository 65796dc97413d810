"""Tells the format of an instance from its content, and reads it."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from lrp.formats import instance_json
from lrp.formats.benchmarks import cordeau, lrph, prodhon, schneider, taillard, vrplib
from lrp.formats.benchmarks.rows import Rows
from lrp.formats.tables import own_data
from lrp.formats.tables.columns import column_name
from lrp.formats.tables.sheets import csv_sheet, frame_sheet
from lrp.formats.tables.workbook import workbook_sheets
from lrp.formats.text import MAX_FILE_BYTES, MAX_MATRIX_BYTES, located, parse_json, read_text
from lrp.model.errors import InputError
from lrp.model.instance import Instance

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt")


def read_path(path: Path) -> Instance:
    with located(path):
        instance = _read_folder(path) if path.is_dir() else _read_file(path)
    return replace(instance, name=path.resolve().name if path.is_dir() else path.stem)


def read_frames(frames: Mapping[str, Any]) -> Instance:
    tables = own_data.by_table((k, frame) for k, frame in frames.items() if frame is not None)
    return own_data.parse({table: frame_sheet(frame, table) for table, frame in tables.items()})


def instance_files(folder: Path) -> list[Path]:
    """The files of a folder that would be read as an instance."""
    return [
        file
        for file in folder.iterdir()
        if file.name.lower() in lrph.FILES.values()
        or (file.suffix.lower() in _TABLE_SUFFIXES and own_data.table_name(file.stem))
    ]


def _read_folder(folder: Path) -> Instance:
    files = sorted(file for file in folder.iterdir() if not file.name.startswith((".", "~")))
    by_name = {file.name.lower(): file for file in files}
    if lrph.FILES["customers"] in by_name or lrph.FILES["vehicles"] in by_name:
        return lrph.read({role: by_name.get(n, folder / n) for role, n in lrph.FILES.items()})
    tables = own_data.by_table((f.stem, f) for f in files if f.suffix.lower() in _TABLE_SUFFIXES)
    limits = {
        table: MAX_MATRIX_BYTES if table == "distances" else MAX_FILE_BYTES for table in tables
    }
    return own_data.parse({table: csv_sheet(file, limits[table]) for table, file in tables.items()})


def _read_file(path: Path) -> Instance:
    if path.exists() and not path.is_file():
        raise InputError("this is neither a file nor a folder")
    with path.open("rb") as file:
        magic = file.read(4)
    if magic == b"PK\x03\x04":
        return own_data.parse(own_data.by_table(workbook_sheets(path).items()))
    if magic == b"\xd0\xcf\x11\xe0":
        raise InputError("this is an old .xls or a password-protected workbook; save it as .xlsx")

    text = read_text(path)
    if text.lstrip().startswith(("{", "[")):
        content = parse_json(text, path)
        if "routes" in content:
            raise InputError("this is a solution, not an instance")
        return (instance_json if "vehicle_types" in content else schneider).parse(content, path)
    if vrplib.KEYWORD.search(text):
        return vrplib.parse(text, path)
    if own_data.table_name(path.stem) or column_name(text[:200].split(",")[0], "customers"):
        raise InputError("this is one table of an instance; give the folder that holds them all")
    return _parse_rows(Rows(text, path))


def _parse_rows(rows: Rows) -> Instance:
    widths = [len(row.cells) for row in rows.rows[:3]]
    if widths[0] == 4:
        return cordeau.parse(rows)
    if widths[:2] == [1, 4]:
        return taillard.parse(rows)
    return prodhon.parse(rows)
