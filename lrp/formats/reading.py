"""Tells the format of an instance from its content, and reads it."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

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
from lrp.formats.json_file import parse_json
from lrp.formats.tables import own_data
from lrp.formats.tables.building.instance import Further
from lrp.formats.tables.cells import finding
from lrp.formats.tables.cells.finding import Source
from lrp.formats.tables.columns.flags import Flags
from lrp.formats.tables.columns.vocabulary import heading
from lrp.formats.tables.faults import Faults
from lrp.formats.tables.matrices import replies
from lrp.formats.tables.options import Options
from lrp.formats.tables.sources import with_saved_options
from lrp.formats.text import code_page, located, read_text
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.period import Period
from lrp.model.travel import GREAT_CIRCLE

_TABLE_SUFFIXES = (*finding.TEXT_SUFFIXES, *finding.YAML_SUFFIXES, ".xlsx", ".json")
_LONGEST_HEADER = 1000  # characters in which the titles of a lone table are looked for
_XLSX_START = b"PK\x03\x04"
_XLS_START = b"\xd0\xcf\x11\xe0"
_OPTIONS_FILES = [f"options{suffix}" for suffix in finding.YAML_SUFFIXES]


class Read(NamedTuple):
    """What a source holds. The period has days only if the options ask for the orders."""

    period: Period
    further: Further  # the columns that a variant of the problem reads


def read_path(path: Path) -> Instance:
    """The instance in a file or a folder, read with no flags."""
    return read_source(path, Options()).period.base


def read_source(source: Path | Mapping[str, Any], options: Options) -> Read:
    """The instance in a file, a folder or a dict of DataFrames, read with these options."""
    if isinstance(source, Mapping):
        return _of_tables(finding.in_frames(source), "the tables", options, [])
    with located(source), code_page(options.encoding):
        found = _read_folder(source) if source.is_dir() else _read_file(source)
        if isinstance(found, Instance):
            period, further = of_instance(found, options, source)
        else:
            files = source.iterdir() if source.is_dir() else ()
            saved = [file for file in files if file.name.lower() in _OPTIONS_FILES]
            period, further = _of_tables(found, str(source), options, saved)
    name = source.resolve().name if source.is_dir() else source.stem
    return Read(replace(period, base=replace(period.base, name=name)), further)


def of_instance(instance: Instance, options: Options, source: object) -> Read:
    """Apply the options to an instance that came from no tables, so that no flag has a column."""
    faults = Faults()
    Flags(options).check_all_were_used(source, faults)
    faults.raise_if_any()
    return Read(Period(rounded(instance, options.rounding), []), {})


def instance_files(folder: Path) -> list[Path]:
    """The files of a folder that would be read as an instance, or as its options."""
    return [
        file
        for file in folder.iterdir()
        if file.name.lower() in lrph.FILES.values()
        or (file.suffix.lower() in _TABLE_SUFFIXES and finding.table_name(file.stem))
    ]


def _of_tables(sources: list[Source], place: str, options: Options, saved: list[Path]) -> Read:
    options = with_saved_options(options, sources, saved)
    with code_page(options.encoding):
        period, further = own_data.parse(sources, place, options)
    return Read(replace(period, base=rounded(period.base, options.rounding)), further)


def rounded(instance: Instance, rounding: str | None) -> Instance:
    """The instance with this rule for distances in place of its format's, if one is given."""
    if rounding is None:
        return instance
    if instance.matrix is not None or instance.rounding == GREAT_CIRCLE:
        raise InputError("a rounding rule applies only to distances from x and y")
    outdated = (vrplib.EXACT_REMARK, vrplib.DIMACS_REMARK, solomon.REMARK)
    remarks = tuple(each for each in instance.remarks if each not in outdated)
    return replace(instance, rounding=rounding, remarks=remarks)


def _read_folder(folder: Path) -> Instance | list[Source]:
    files = sorted(file for file in folder.iterdir() if not file.name.startswith((".", "~")))
    by_name = {file.name.lower(): file for file in files}
    if lrph.FILES["customers"] in by_name or lrph.FILES["vehicles"] in by_name:
        paths = {role: by_name.get(name, folder / name) for role, name in lrph.FILES.items()}
        return lrph.read(paths)
    return list(finding.in_folder(files))


def _read_file(path: Path) -> Instance | list[Source]:
    if path.exists() and not path.is_file():
        raise InputError("this is neither a file nor a folder")
    with path.open("rb") as file:
        head = file.read(len(_XLSX_START))
    if head == _XLSX_START:
        return finding.in_workbook(path)
    if head == _XLS_START:
        raise InputError("this is an old .xls or a password-protected workbook; save it as .xlsx")

    text = read_text(path)
    if text.lstrip().startswith(("{", "[")):
        content = parse_json(text, path)
        if "routes" in content:
            raise InputError("this is a solution, not an instance")
        if replies.service_of(content) and "customers" not in content:
            raise InputError("this is a matrix; give the folder that holds it and the tables")
        if "vehicle_types" in content:
            return instance_json.parse(content, path)
        return schneider.parse(content, path)
    foreign.refuse(text)
    if solomon.fits(text):
        return solomon.parse(text, path)
    if smio.KEYWORD.search(text):
        return smio.parse(text, path)
    if vrplib.KEYWORD.search(text):
        return vrplib.parse(text, path)
    titles = re.split("[,;\t]", text[:_LONGEST_HEADER].partition("\n")[0])
    known = [title for title in titles if heading(title, "customers").meaning]
    if finding.table_name(path.stem) or len(known) > 1:
        raise InputError(
            "this is one table, but an instance has customers, depots and vehicles with their "
            "capacity; give the folder that holds all three (lrp template writes an example)"
        )
    return _parse_rows(Rows(text, path))


def _parse_rows(rows: Rows) -> Instance:
    """Read a file of bare numbers, whose format is told by the widths of its first rows."""
    widths = [len(row.cells) for row in rows.rows[:3]]
    if widths[:2] == [5, 3]:
        return akca.parse(rows)
    if widths[0] == 4 or widths[:2] == [3, 2]:
        return cordeau.parse(rows)
    if widths[:2] == [1, 4]:
        return taillard.parse(rows)
    return prodhon.parse(rows)
