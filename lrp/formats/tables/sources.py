"""Tells which source is which table, and asks about those that are none."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lrp.formats.json_file import parse_json
from lrp.formats.tables.cells.finding import DAILY, MAIN, MATRICES, OPTIONS, Source, is_no_data
from lrp.formats.tables.cells.sheets import as_text
from lrp.formats.tables.columns.flags import Flags
from lrp.formats.tables.faults import Fault, Faults, Kind, flag
from lrp.formats.tables.matrices import replies
from lrp.formats.tables.options import Options
from lrp.formats.tables.words import plain
from lrp.formats.text import located, read_text
from lrp.formats.yaml_file import read_yaml
from lrp.model.errors import InputError

_MOST_JSON_BYTES = 2**29
_MOST_REPLY_OBJECTS = 5_000_000  # lists and objects in one JSON file
_OWN_JSON = {"routes", "networks", "vehicle_types"}  # beside "format", in the files that we write


@dataclass
class Sorted:
    """The sources of one reading, sorted by what they hold."""

    tables: dict[str, Source] = field(default_factory=dict)
    matrices: list[Source] = field(default_factory=list)
    replies: dict[Path, dict[str, Any]] = field(default_factory=dict)  # of routing services
    has_refused_json: bool = False

    @property
    def may_have_roads(self) -> bool:
        """Whether some source holds distances or durations, or might once it is mended."""
        return bool(self.matrices or self.replies or self.has_refused_json)


def with_saved_options(options: Options, sources: Sequence[Source], files: list[Path]) -> Options:
    """The options on top of those that the data holds, in one of the YAML `files` or in a sheet."""
    sheets = [source for source in sources if source.table == OPTIONS and not source.json]
    if len(sheets) + len(files) > 1:
        raise InputError("the options are there twice; keep them in one place")
    if files:
        with located(files[0]):
            return options.over(read_yaml(files[0], as_text=True))
    if sheets:
        with located(sheets[0].place):
            return options.over(_options_of(sheets[0]))
    return options


def _options_of(source: Source) -> dict[str, Any]:
    """Each row has a flag and then its values. The first may be a header."""
    content: dict[str, Any] = {}
    for index, (_, cells) in enumerate(source.open().rows):
        name, *values = (as_text(cell) for cell in cells if cell != "")
        if index == 0 and plain(name) in ("option", "options", "flag", "setting", "name", "key"):
            continue
        content.setdefault(name, []).extend(values)
    return content


def sort(sources: Sequence[Source], flags: Flags, many_days: bool, faults: Faults) -> Sorted:
    """Sort the sources by what they hold, and note a fault for each that is not understood.

    Nothing is passed over but notes, plans, empty sheets and what the user has ignored. The orders
    and the days are understood only if `many_days` are read.
    """
    found = Sorted()
    for source in sources:
        table = source.table
        # Only a file's whole name ignores a main table, whose name a column may have too, or a
        # service's reply, which may hold both matrices.
        needs_whole_name = table in MAIN or (source.json and table in MATRICES)
        labels = [label for label in source.labels if "." in label or not needs_whole_name]
        if (table == OPTIONS and not source.json) or flags.ignores(labels, bool(table)):
            continue
        with faults.at(source.place):
            if source.json:
                refusals = list(_sort_json(source, source.json, found))
                found.has_refused_json |= bool(refusals)
                faults += refusals
            elif table in MATRICES:
                found.matrices.append(source)
            elif table in MAIN or (table and many_days):
                first = found.tables.setdefault(table, source)
                if first is not source:
                    cause = f"the {table} are in {first.place} too"
                    way_on = "remove the one that does not count, or --ignore it by its whole name"
                    faults.append(Fault(Kind.REPEATED, source.place, cause, way_on=way_on))
            elif table in DAILY:
                faults.append(_stranger(source, "this is for many days, which lrp design reads"))
            elif is_no_data(source):
                continue
            elif flags.drops_the_rest and "matrix" not in plain(source.title):
                flags.dropped.append(source.labels[0])
            else:
                cause = "this is no table that lrp knows by its name"
                way_on = f"if it is one, name it {', '.join(MAIN)}, distances or durations"
                faults.append(_stranger(source, cause, way_on))
    return found


def _sort_json(source: Source, file: Path, found: Sorted) -> Iterator[Fault]:
    """A JSON file may hold roads, so it is never passed over for straight lines."""
    try:
        content = parse_json(read_text(file, _MOST_JSON_BYTES), file, _MOST_REPLY_OBJECTS)
    except InputError as error:
        yield _stranger(source, str(error))._replace(file="")
        return
    if "format" in content and content.keys() & _OWN_JSON:
        return
    if said := replies.error_in(content):
        yield _stranger(source, f"the service answered with an error: {said}", "ask it again")
    elif replies.service_of(content):
        found.replies[file] = content
    else:
        services = ", ".join(service.name for service in replies.SERVICES)
        cause = f"this is no table of a service that lrp knows ({services})"
        yield _stranger(source, cause, "if it has roads, save them as distances.csv")


def _stranger(source: Source, cause: str, way_on: str = "") -> Fault:
    flags = flag("ignore", source.labels[0])
    return Fault(Kind.NOT_UNDERSTOOD, source.place, cause, way_on=way_on, flags=flags)
