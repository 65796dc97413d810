"""Copies the user's own files of an experiment, and has its configuration name the copies."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from lrp.formats.named.catalogue import names
from lrp.formats.yaml_file import parse_yaml
from lrp.lab.plan.options import YAML, Config, defaults
from lrp.lab.plan.overrides import literal
from lrp.lab.plan.selection import OWN_SET
from lrp.lab.store.runs import Cell, RunPlan
from lrp.solving.registry import find
from lrp.solving.variant_file import read_variant

# The settings that hold only on this machine, or that the list of instances replaces.
_LOCAL_SETTINGS = ("instances", "only", "output_dir", "runner", "tracking", "cpu_index")


class Relocation:
    """Copies the user's files of one experiment into `folder`."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._places: dict[tuple[str, Path], Path] = {}  # by the kind and the user's folder

    def config(self, plan: RunPlan) -> Config:
        """Copy the plan's files, and return its configuration with nothing of this machine."""
        config = parse_yaml(plan.config, plan.name)
        for part in [config, *config.get("sweep", [])]:
            for key in _LOCAL_SETTINGS:
                part.pop(key, None)
            for variant in part.get("variants", []):
                self._relocate_variant(variant)
            if part.get("problem"):
                part["problem"] = self._relocated_problem(part["problem"])
            for key, value in part.get("swept", {}).items():
                if _is_absolute_path(value) or _is_file_name(value):
                    part["swept"][key] = Path(value).name
        sources = (self._relocated_instance(cell) for cell in plan.cells)
        return config | {"instances": list(dict.fromkeys(sources))}

    def _relocate_variant(self, variant: Config) -> None:
        if _is_file_name(variant.get("algorithm")):
            path = _path(variant["algorithm"])
            variant["algorithm"] = self._copied("code", path, find(str(path)).own.sources)
        if _is_file_name(variant.get("params")):
            variant["params"] = self._copied("code", _path(variant["params"]))

    def _relocated_problem(self, problem: Config) -> Config:
        file = problem.get("file")
        if file:
            path = _path(file)
            file = self._copied("code", path, read_variant(path).code.sources)
        return defaults()["problem"] | problem | {"instances": [], "file": file}

    def _relocated_instance(self, cell: Cell) -> str:
        if cell.source in names():  # a benchmark's files are not ours to pass on
            return cell.source
        copy = self._copied("instances", Path(cell.source))
        if cell.set_without_rounding == OWN_SET:
            return copy
        # The folder gives a set its name, and now holds only the members that were used.
        folder, _, _ = copy.rpartition("/")
        return folder

    def _copied(self, kind: str, path: Path, beside: Iterable[str] = ()) -> str:
        """Copy `path` and the named files beside it, and return it as a configuration names it."""
        place = self._place(kind, path.parent)
        for name in (path.name, *beside):
            _copy(path.parent / name, self._folder / place / name)
        return literal((place / path.name).as_posix())

    def _place(self, kind: str, source: Path) -> Path:
        """Return the folder that stands for one of the user's. Two of one name are kept apart."""
        if (kind, source) not in self._places:
            place = Path(kind, source.name or "files")
            if place in self._places.values():
                place = Path(kind, str(len(self._places)), place.name)
            self._places[kind, source] = place
        return self._places[kind, source]


def _copy(source: Path, target: Path) -> None:
    """Copy a file, or a folder's files without the hidden ones and the lock files of editors."""
    target.parent.mkdir(parents=True, exist_ok=True)
    if source.is_dir():
        target.mkdir(exist_ok=True)
        for file in source.iterdir():
            if file.is_file() and not file.name.startswith((".", "~")):
                shutil.copyfile(file, target / file.name)
    elif not target.exists():
        shutil.copy(source, target)


def _is_absolute_path(value: Any) -> bool:
    return isinstance(value, str) and os.path.isabs(value)


def _is_file_name(value: Any) -> bool:
    return isinstance(value, str) and value.endswith(YAML)


def _path(written: str) -> Path:
    """Return the path that a configuration's text stands for."""
    return Path(written.replace("\\${", "${")).expanduser().absolute()
