"""Lists what may be a table in a folder, a workbook or a dict of DataFrames."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from lrp.formats.tables import units
from lrp.formats.tables.cells.sheets import MOST_TITLE_ROWS, Sheet, as_text, csv_sheet, frame_sheet
from lrp.formats.tables.cells.workbook import workbook_sheets
from lrp.formats.tables.words import plain, words
from lrp.formats.text import MAX_FILE_BYTES, MAX_MATRIX_BYTES, located
from lrp.model.errors import InputError

MAIN = ("customers", "depots", "vehicles")
DAILY = ("orders", "days")  # these are read only for a study of many days
MATRICES = ("distances", "durations")
OPTIONS = "options"
TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
YAML_SUFFIXES = (".yaml", ".yml")
_UNREADABLE = (".xls", ".xlsm", ".xlsb", ".ods", ".parquet", ".npy", ".npz", ".pkl", ".feather")
_PACKED = (".gz", ".zip", ".bz2", ".xz", ".7z")
_NAMES = {name: table for table in (*MAIN, *DAILY, OPTIONS) for name in (table, table[:-1])}
_NAMES |= {"clients": "customers", "fleet": "vehicles"}
_MEASURES = {
    "distances": "distance distances dist length distancia distancias mileage",
    "durations": "duration durations time times traveltime traveltimes tiempo tiempos",
}
_OF_A_MATRIX = "matrix table travel road roads driving drive od osrm in h mm"
_NOTES = "readme notes note remarks comments description instructions info about cover license"
# The sheets that mark a plan or a study which we wrote.
_OWN_WORKBOOKS = ({"stops", "routes", "depots"}, {"summary", "networks"})


class Source(NamedTuple):
    """A file, a sheet or a DataFrame."""

    title: str  # the stem of the file, or the name of the sheet
    place: str  # for messages
    labels: tuple[str, ...]  # by which --ignore may name it; the first is the usual one
    open: Callable[[], Sheet]
    json: Path | None = None  # its file, if that holds JSON and no cells

    @property
    def table(self) -> str | None:
        """The table that its title names."""
        return table_name(self.title)


def table_name(title: str) -> str | None:
    """The table that a file's stem or a sheet's title names. A matrix's may state its unit too."""
    if plain(title) in _NAMES:
        return _NAMES[plain(title)]
    rest = [word for word in words(title) if word not in _OF_A_MATRIX.split()]
    says_no_more = len(title) > 1 and all(map(measure_in, rest or [title]))
    return measure_in(title) if says_no_more else None


def measure_in(title: str) -> str | None:
    """The table, "distances" or "durations", that a title speaks of by a word or by its unit."""
    names = (name.removesuffix("matrix").removesuffix("table") for name, _ in units.readings(title))
    own = {*words(title), *names}
    if named := [table for table, signs in _MEASURES.items() if own.intersection(signs.split())]:
        return named[0] if len(named) == 1 else None
    if unit := unit_in(title, ""):
        return "durations" if unit.kind == units.TIME else "distances"
    return None


def unit_in(title: str, table: str) -> units.Unit | None:
    """The unit that a header, a corner cell or a file's name gives a matrix."""
    found = next(filter(None, (units.parse_unit(end) for _, end in units.readings(title))), None)
    if not found or found.per or found.kind not in (units.LENGTH, units.TIME):
        return None
    return units.as_time(found) if table == "durations" else found


def is_no_data(source: Source) -> bool:
    """Whether a source with no table's name is notes by its title, or is empty, or is a plan."""
    if plain(source.title) in _NOTES.split():
        return True
    try:
        head = list(itertools.islice(source.open().rows, MOST_TITLE_ROWS))
    except (InputError, OSError):
        return False
    headers = ({plain(as_text(cell)) for cell in cells} for _, cells in head)
    return not head or any({"route", "customer"} <= titles for titles in headers)


def in_workbook(path: Path) -> list[Source]:
    """The sheets of a workbook."""
    return [_of_sheet(title, sheet) for title, sheet in workbook_sheets(path).items()]


def in_frames(frames: Mapping[str, Any]) -> list[Source]:
    """The DataFrames of a dict, by their keys."""
    given = {str(title): frame for title, frame in frames.items() if frame is not None}
    return [
        _of_sheet(title, frame_sheet(frame, title, table_name(title) in MATRICES))
        for title, frame in given.items()
    ]


def in_folder(files: Iterable[Path]) -> Iterator[Source]:
    """The files that may hold data. Pictures, documents and programs are passed over."""
    for file in filter(Path.is_file, files):
        suffix = file.suffix.lower()
        if suffix in TEXT_SUFFIXES:
            most = MAX_FILE_BYTES if table_name(file.stem) in MAIN else MAX_MATRIX_BYTES
            yield _of_file(file, partial(csv_sheet, file, most))
        elif suffix == ".xlsx":
            yield from _in_workbook_of_folder(file)
        elif suffix in (".json", *_UNREADABLE):
            source = _refused(file, InputError("save it as CSV or .xlsx"))
            yield source._replace(json=file) if suffix == ".json" else source
        elif suffix in _PACKED:
            title = file.name.partition(".")[0]
            if table_name(title):
                yield _refused(file, InputError("unpack it"))._replace(title=title)


def _in_workbook_of_folder(file: Path) -> Iterator[Source]:
    """A workbook in a folder holds the table that it is named after, or matrices."""
    table = table_name(file.stem)
    labels = (file.name, file.stem)
    try:
        with located(file):
            sheets = workbook_sheets(file)
    except InputError as error:
        yield _refused(file, error)
        return
    if any(own <= sheets.keys() for own in _OWN_WORKBOOKS):
        return
    if not table and any(table_name(title) in MAIN for title in sheets):
        yield _refused(file, InputError("this is a workbook with tables of its own"))
        return
    own = [title for title in sheets if table_name(title) == table]
    own += [t for t in sheets if not table_name(t) and plain(t) not in _NOTES.split()]
    for title, sheet in sheets.items():
        if table and own and title == own[0]:
            # Of the two names, the one that says more may state a matrix's unit.
            name = title if table_name(title) and plain(file.stem) == table else file.stem
            yield _of_sheet(name, sheet)._replace(labels=labels)
        elif table_name(title) not in MAIN:
            yield _of_sheet(title, sheet)._replace(labels=(title, *labels))
        else:
            yield _of_sheet(title, sheet)


def _of_sheet(title: str, sheet: Sheet) -> Source:
    return Source(title, sheet.name, labels=(title,), open=lambda: sheet)


def _of_file(file: Path, opener: Callable[[], Sheet]) -> Source:
    return Source(file.stem, str(file), labels=(file.name, file.stem), open=opener)


def _refused(file: Path, error: InputError) -> Source:
    """A source that raises the error when it is opened, so that the user may still ignore it."""

    def refuse() -> Sheet:
        raise error

    return _of_file(file, refuse)
