"""Reads the tables of distances and durations, in whichever form they come."""

import itertools
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from lrp.formats.tables.cells.finding import Source
from lrp.formats.tables.columns.flags import Flags
from lrp.formats.tables.faults import Fault, Faults, Kind, flag
from lrp.formats.tables.matrices import grid, pairs, replies
from lrp.formats.tables.matrices.values import ROWS_OF_EVIDENCE
from lrp.formats.tables.numbers.amounts import Amounts
from lrp.formats.tables.words import Ids
from lrp.model.errors import InputError


def read_matrices(
    sources: Sequence[Source],
    saved: Mapping[Path, dict[str, Any]],
    names: Sequence[str],
    points: np.ndarray | None,
    flags: Flags,
    faults: Faults,
) -> dict[str, Amounts]:
    """The matrices of the `sources` and of the `saved` replies, for places with these `names`.

    `points` has each place's longitude and latitude, if those are known.
    """
    found: list[tuple[str, Amounts]] = []
    for source in sources:
        with faults.at(source.place):
            found += _read(source, Ids(names), flags, faults).items()
    for path, content in saved.items():
        with faults.at(path, kind=Kind.NO_SENSE):
            labels = [name or f"place {number}" for number, name in enumerate(names)]
            found += replies.read_reply(content, path, labels, points).items()
    matrices: dict[str, Amounts] = {}
    for name, matrix in found:
        if not flags.ignores([name]) and matrices.setdefault(name, matrix) is not matrix:
            cause = f"there are two tables of {name}, this one and {matrices[name].file}"
            faults.append(Fault(Kind.REPEATED, matrix.file, cause, way_on="keep one"))
    if saved and matrices.keys() == {"durations"} and not flags.ignores(["distances"]):
        asking = replies.asking(next(iter(saved.values())))
        fault = Fault(
            kind=Kind.MISSING,
            file=matrices["durations"].file,
            cause="the reply has no distances",
            way_on=f"{asking}, or take straight lines for them",
            flags=flag("ignore", "distances"),
        )
        faults.append(fault)
    return matrices


def _read(source: Source, ids: Ids, flags: Flags, faults: Faults) -> dict[str, Amounts]:
    sheet = source.open()
    table = str(source.table)
    head = list(itertools.islice(sheet.rows, ROWS_OF_EVIDENCE))
    if not head:
        raise InputError("the table is empty")
    if not ids.names:  # that is a fault of the places' own tables
        return {}
    if not all(ids.names):
        raise InputError("depots and customers need a column 'id', to match them to this table")
    if twice := [name for place, name in enumerate(ids.names) if ids.place(name) != place]:
        raise InputError(
            f"'{twice[0]}' is the id of two places, which this table cannot tell apart"
        )
    if header := pairs.find_header(head, ids, flags):
        return pairs.read_pairs(source, sheet, header, head, ids, flags, faults)
    return {table: grid.read_grid(sheet, head, ids, table, source.title, faults)}
