"""Instances by name: the benchmark sets of the manifest, and the bundled samples."""

import csv
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from lrp.formats.benchmarks import lrph
from lrp.formats.named.download import fetch
from lrp.formats.reading import Read, of_instance, read_path, read_source, rounded
from lrp.formats.tables.options import Options, Pairs
from lrp.formats.text import located
from lrp.locations import DATA
from lrp.model.errors import InputError, unknown
from lrp.model.instance import Instance
from lrp.model.items import VehicleType
from lrp.model.screening import screen

SAMPLES = "samples"
Source = str | os.PathLike[str] | Mapping[str, Any]  # a path, a name, or DataFrames
# The sets whose best-known costs follow another rule than their files are read with.
_ROUNDING = {"x": "round", "xxl": "round"}


def data_rows(name: str) -> list[dict[str, str]]:
    """The rows of the bundled CSV file with this name, each by the titles of its columns."""
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def _manifest() -> dict[str, dict[str, dict[str, str]]]:
    """For each instance's name, the manifest's row for each role of a file."""
    entries: dict[str, dict[str, dict[str, str]]] = {}
    for row in data_rows("manifest.csv"):
        entries.setdefault(f"{row['set']}/{row['instance']}", {})[row["role"]] = row
    return entries


@cache
def _samples() -> dict[str, Path]:
    paths = sorted((DATA / SAMPLES).glob("*"), key=_in_numeric_order)
    return {f"{SAMPLES}/{path.stem}": path for path in paths}


def _in_numeric_order(path: Path) -> str:
    """A key by which clrp-12 comes before clrp-100."""
    return re.sub(r"\d+", lambda number: number[0].zfill(6), path.stem)


def names() -> list[str]:
    """The names of all benchmark instances and samples, each as set/instance."""
    return [*_manifest(), *_samples()]


def set_names() -> list[str]:
    """The names of the benchmark sets, in the manifest's order, and then that of the samples."""
    return list(dict.fromkeys(name.split("/")[0] for name in names()))


def fetch_file(name: str, role: str) -> Path:
    """The local copy of the file that has this role for a named instance, fetched if need be."""
    row = _manifest()[name][role]
    return fetch(f"{row['repo']}/{row['commit']}/{row['path']}", row["sha256"])


def load_named(name: str) -> Instance:
    """The instance with one of the `names`, as its files give it, under its set's rounding."""
    roles = _manifest().get(name, {})
    if name in _samples():
        instance = read_path(_samples()[name])
    elif "customers" in roles:
        instance = lrph.read({role: fetch_file(name, role) for role in lrph.FILES})
    elif "base" in roles:
        instance = _rebuilt(read_path(fetch_file(name, "base")), name.split("/")[1])
    else:
        instance = read_path(fetch_file(name, "instance"))
    return replace(rounded(instance, _ROUNDING.get(name.split("/")[0])), name=name)


def _rebuilt(base: Instance, name: str) -> Instance:
    """The classic instance's places with the HFVRP paper's fleet, and no route limit."""
    fleet = [
        VehicleType(float(row["capacity"]), count=int(row["count"]))
        for row in data_rows("hfvrp-d-fleets.csv")
        if row["instance"] == name
    ]
    customers = [replace(customer, service_time=0) for customer in base.customers]
    return Instance(base.depots, customers, fleet)


def read(
    source: Source,
    *,
    rounding: str | None = None,
    encoding: str | None = None,
    ignore: Sequence[str] = (),
    columns: Pairs = (),
    keep: Pairs = (),
    days_per_year: float | None = None,
) -> Instance:
    """Read a file, a folder, a name such as `prodhon/20-5-1a`, or a dict of DataFrames.

    `rounding` replaces the format's distance rule; `encoding` is for files that are not Unicode;
    `ignore` names the columns and tables to go on without. `columns` says what columns mean, as in
    `{"rent": "opening_cost"}`, and `keep` which rows count, as in `{"status": ["open"]}`.
    `days_per_year` converts yearly, monthly and weekly figures.
    """
    options = Options(
        rounding=rounding,
        encoding=encoding,
        ignore=ignore,
        columns=columns,
        keep=keep,
        days_per_year=days_per_year,
    )
    instance = read_with(source, options).period.base
    screen(instance)
    return instance


def read_with(source: Source, options: Options) -> Read:
    """Read any source that `read` takes, with the days of the orders if `options` ask for them.

    Unlike `read`, it does not refuse an instance that can have no plan.
    """
    if isinstance(source, Mapping):
        return read_source(source, options)
    source = str(source)
    path = os.path.expanduser(source)
    if os.path.exists(path):
        return read_source(Path(path), options)
    if source in names():
        with located(source):
            return of_instance(load_named(source), options, source)
    error = unknown("instance", source, names())
    if source.split("/")[0] in set_names():
        raise error
    may_be_a_name = not Path(source).suffix and source.count("/") < 2
    hint = f" Also {error}" if may_be_a_name else ""
    raise InputError(f"{source}: there is no such file or folder.{hint}")
