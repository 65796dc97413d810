"""Writes an instance in any format, and finds what that loses by reading it back."""

import math
import os
import tempfile
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from lrp.formats import instance_json
from lrp.formats.benchmarks import (
    akca,
    cordeau,
    lrph,
    prodhon,
    schneider,
    smio,
    taillard,
    vrplib_writing,
)
from lrp.formats.benchmarks.finite_limits import finite_capacity, finite_count
from lrp.formats.reading import instance_files, read_path
from lrp.formats.saving import render_csv, save_all
from lrp.formats.tables.faults import Refusal
from lrp.formats.tables.writing.tabulating import tabulate
from lrp.formats.tables.writing.workbook import render_workbook
from lrp.model.errors import InputError, MatrixLimitError, unknown
from lrp.model.instance import MAX_MATRIX_PLACES, Instance


def _csv_files(instance: Instance) -> dict[str, str]:
    return {f"{table}.csv": render_csv(rows) for table, rows in tabulate(instance).items()}


# A writer gives the content of one file, or of each file of a folder.
WRITERS: dict[str, Callable[[Instance], Any]] = {
    "csv": _csv_files,
    "xlsx": lambda instance: render_workbook(tabulate(instance)),
    "json": instance_json.render,
    "vrplib": vrplib_writing.render,
    "prodhon": prodhon.render,
    "schneider": schneider.render,
    "cordeau": cordeau.render,
    "taillard": taillard.render,
    "lrph": lrph.render,
    "akca": akca.render,
    "smio": smio.render,
}
BY_SUFFIX = {"": "csv", ".xlsx": "xlsx", ".json": "json", ".vrp": "vrplib", ".dat": "prodhon"}
_WITH_MATRIX = ("csv", "xlsx", "json", "vrplib")
_ROUNDING_ERROR = 1e-12  # the share by which a number may change and still count as kept


def render_instance(instance: Instance, target: Path, form: str) -> dict[Path, str | bytes]:
    """The content of each file that holds the instance at `target`, in the format `form`."""
    if form not in WRITERS:
        raise unknown("format", form, WRITERS)
    if instance.coordinates is None and form not in _WITH_MATRIX:
        raise InputError(f"the {form} format needs coordinates, and {instance.name} has none")
    lacks_roads = instance.matrix is not None and instance.matrix.max() == math.inf
    if lacks_roads and form in ("vrplib", "smio"):
        raise InputError(f"the {form} format cannot say that a pair has no road")
    try:
        content = WRITERS[form](instance)
    except MatrixLimitError:
        raise InputError(
            f"the {form} format needs a matrix for distances of the rule {instance.rounding}, and "
            f"{len(instance.places):,} places are more than the limit of {MAX_MATRIX_PLACES:,} for "
            "one; write json, which holds the rule and which lns can solve"
        ) from None
    if isinstance(content, dict):
        return {target / name: text for name, text in content.items()}
    return {target: content}


def write(instance: Instance, path: str | os.PathLike[str], format: str | None = None) -> list[str]:
    """Write an instance, and return what its format has lost of it.

    The format is told from the extension, unless it is given. No extension means CSV files.
    """
    if not isinstance(instance, Instance):
        raise InputError(
            f"lrp.write takes an instance and then a path, not {type(instance).__name__}"
        )
    target = Path(path).expanduser()
    form = format_of(target, format, "format=")
    files = files_for(instance, target, form)
    lost = [] if form == "json" else losses(instance, form)
    save_all(files)
    return lost


def format_of(target: Path, given: str | None, option: str) -> str:
    """The format that is `given` by this option, or else that of the extension."""
    form = given or BY_SUFFIX.get(target.suffix.lower())
    if not form:
        raise InputError(
            f"{target}: the extension names no format; add {option} with one of "
            + ", ".join(WRITERS)
        )
    return form


def files_for(instance: Instance, target: Path, form: str) -> dict[Path, str | bytes]:
    """The content of each file to be written at `target`.

    A folder that holds other tables is refused, since they would be read as part of the instance.
    """
    files = render_instance(instance, target, form)
    stale = set(instance_files(target)) - set(files) if target.is_dir() else set()
    if stale:
        raise InputError(
            f"{min(stale)} would become part of the new instance; choose an empty folder"
        )
    return files


def losses(instance: Instance, form: str) -> list[str]:
    """What differs after writing `instance` in this format and reading it again."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        copy = Path(folder, "copy")
        save_all(render_instance(instance, copy, form))
        try:
            return list(_differences(instance, read_path(copy)))
        except InputError as error:
            cause = error.faults[0].cause if isinstance(error, Refusal) else str(error)
            cause = cause.replace(str(copy), "its file")
            raise InputError(f"the {form} format cannot hold {instance.name}: {cause}") from None


def _differences(before: Instance, after: Instance) -> Iterator[str]:
    for part in ("depots", "customers", "vehicle_types"):
        old = getattr(before, part)
        new = getattr(after, part)
        label = part.replace("_", " ")
        if len(new) < len(old):
            yield f"{len(old) - len(new)} of the {len(old)} {label}"
        for name in vars(old[0]):
            if not all(_is_kept(name, pair, before) for pair in zip(old, new)):
                yield f"{name} of {label}"
    if before.names and not after.names:
        yield "the names"
    if (before.min_depots, before.max_depots) != (after.min_depots, after.max_depots):
        yield "the limit on the number of depots"
    if before.durations is not None and after.durations is None:
        yield "the table of durations"
    if len(before.places) == len(after.places) and not _have_same_distances(before, after):
        source = "the given matrix" if before.matrix is not None else before.rounding
        yield f"the distances ({source} becomes {after.rounding})"


def _have_same_distances(before: Instance, after: Instance) -> bool:
    """Of an instance that is too large for a matrix, only the rule and the points are compared."""
    if before.matrix is None and after.matrix is None and before.rounding == after.rounding:
        assert before.coordinates is not None and after.coordinates is not None
        if np.allclose(before.coordinates, after.coordinates, rtol=_ROUNDING_ERROR, atol=0):
            return True
    if len(before.places) > MAX_MATRIX_PLACES:
        return False
    places = np.arange(len(before.places))
    rows = ((before.travel(start, places), after.travel(start, places)) for start in places)
    return all(np.allclose(old, new, rtol=_ROUNDING_ERROR, atol=0) for old, new in rows)


def _is_kept(name: str, items: tuple[Any, Any], instance: Instance) -> bool:
    """Whether a field means the same in an item and in its copy.

    Two limits mean the same if no plan could reach either.
    """
    if name == "capacity":
        capacities = {finite_capacity(instance, item) for item in items}
        return len(capacities) == 1 or min(capacities) >= instance.total_demand
    old, new = (getattr(item, name) for item in items)
    if name in ("count", "max_routes"):
        return finite_count(instance, old) == finite_count(instance, new)
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=_ROUNDING_ERROR)
    return old == new or (name == "id" and not old)
