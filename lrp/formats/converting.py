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
from lrp.formats.benchmarks import akca, cordeau, lrph, prodhon, schneider, smio, taillard, vrplib
from lrp.formats.benchmarks.finite_limits import finite_capacity, finite_count
from lrp.formats.reading import instance_files, read_path
from lrp.formats.saving import render_csv, save_all
from lrp.formats.tables.faults import Refusal
from lrp.formats.tables.writing.tabulating import tabulate
from lrp.formats.tables.writing.workbook import render_workbook
from lrp.model.errors import InputError, unknown
from lrp.model.instance import Instance

# A writer gives the content of one file, or of each file of a folder.
WRITERS: dict[str, Callable[[Instance], Any]] = {
    "csv": lambda i: {f"{t}.csv": render_csv(rows) for t, rows in tabulate(i).items()},
    "xlsx": lambda instance: render_workbook(tabulate(instance)),
    "json": instance_json.render,
    "vrplib": vrplib.render,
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


def render_instance(instance: Instance, target: Path, form: str) -> dict[Path, str | bytes]:
    if form not in WRITERS:
        raise unknown("format", form, WRITERS)
    if instance.coordinates is None and form not in _WITH_MATRIX:
        raise InputError(f"the {form} format needs coordinates, and {instance.name} has none")
    if (
        instance.matrix is not None
        and instance.matrix.max() == math.inf
        and form in ("vrplib", "smio")
    ):
        raise InputError(f"the {form} format cannot say that a pair has no road")
    content = WRITERS[form](instance)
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
    files = files_for(instance, target, form := format_of(target, format, "format="))
    lost = [] if form == "json" else losses(instance, form)
    save_all(files)
    return lost


def format_of(target: Path, given: str | None, option: str) -> str:
    """The format that is `given` by this option, or else that of the extension."""
    if not (form := given or BY_SUFFIX.get(target.suffix.lower())):
        raise InputError(
            f"{target}: the extension names no format; add {option} with one of "
            + ", ".join(WRITERS)
        )
    return form


def files_for(instance: Instance, target: Path, form: str) -> dict[Path, str | bytes]:
    """Like `render_instance`, and refuses a folder that holds tables which would join these."""
    files = render_instance(instance, target, form)
    if target.is_dir() and (stale := set(instance_files(target)) - set(files)):
        raise InputError(
            f"{min(stale)} would become part of the new instance; choose an empty folder"
        )
    return files


def losses(instance: Instance, form: str) -> list[str]:
    """What differs after writing `instance` in this format and reading it again."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        save_all(render_instance(instance, copy := Path(folder, "copy"), form))
        try:
            return list(_differences(instance, read_path(copy)))
        except InputError as error:
            cause = error.faults[0].cause if isinstance(error, Refusal) else str(error)
            cause = cause.replace(str(copy), "its file")
            raise InputError(f"the {form} format cannot hold {instance.name}: {cause}") from None


def _differences(before: Instance, after: Instance) -> Iterator[str]:
    for part in ("depots", "customers", "vehicle_types"):
        old, new, label = getattr(before, part), getattr(after, part), part.replace("_", " ")
        if len(new) < len(old):
            yield f"{len(old) - len(new)} of the {len(old)} {label}"
        for name in vars(old[0]):
            if not all(_kept(before, a, b, name) for a, b in zip(old, new)):
                yield f"{name} of {label}"
    if before.names and not after.names:
        yield "the names"
    if (before.min_depots, before.max_depots) != (after.min_depots, after.max_depots):
        yield "the limit on the number of depots"
    if before.durations is not None and after.durations is None:
        yield "the table of durations"
    if len(before.places) == len(after.places):
        places = np.arange(len(before.places))
        if not all(
            np.allclose(before.travel(p, places), after.travel(p, places), rtol=1e-12, atol=0)
            for p in places
        ):
            source = "the given matrix" if before.matrix is not None else before.rounding
            yield f"the distances ({source} becomes {after.rounding})"


def _kept(instance: Instance, old: Any, new: Any, name: str) -> bool:
    a, b = getattr(old, name), getattr(new, name)
    if name == "capacity":
        a, b = finite_capacity(instance, old), finite_capacity(instance, new)
        total = sum(customer.demand for customer in instance.customers)
        return a == b or min(a, b) >= total
    if name in ("count", "max_routes"):
        return finite_count(instance, a) == finite_count(instance, b)
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=1e-12)
    return a == b or (name == "id" and not a)
