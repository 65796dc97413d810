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
from lrp.solving.variant import read_variant


class Relocation:
    """Copies files into `folder`. Each method returns a copy's path for the configuration."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._places = folder, dict[tuple[str, Path], Path]()

    def config(self, plan: RunPlan) -> Config:
        """The plan's configuration, with nothing that holds only on this machine."""
        config = parse_yaml(plan.config, plan.name)
        for part in [config, *config.get("sweep", [])]:
            for key in ("instances", "only", "output_dir", "runner", "tracking", "cpu_index"):
                part.pop(key, None)
            for variant in part.get("variants", []):
                for key, copy in (("algorithm", self._algorithm), ("params", self._parameters)):
                    if _is_file_name(variant.get(key)):
                        variant[key] = copy(_path(variant[key]))
            if problem := part.get("problem"):
                file = problem.get("file") and self._problem(_path(problem["file"]))
                part["problem"] = defaults()["problem"] | problem | {"instances": [], "file": file}
            for key, value in part.get("swept", {}).items():
                if isinstance(value, str) and (os.path.isabs(value) or _is_file_name(value)):
                    part["swept"][key] = Path(value).name
        sources = (self._instance(cell) for cell in plan.cells)
        return config | {"instances": list(dict.fromkeys(sources))}

    def _place(self, kind: str, source: Path) -> Path:
        """The folder that stands for a folder of the user's. Two of one name are kept apart."""
        if (kind, source) not in self._places:
            place, taken = Path(kind, source.name or "files"), self._places.values()
            self._places[kind, source] = (
                place if place not in taken else Path(kind, str(len(taken)), place.name)
            )
        return self._places[kind, source]

    def _copied(self, kind: str, path: Path, beside: Iterable[str] = ()) -> str:
        place = self._place(kind, path.parent)
        for name in (path.name, *beside):
            (copy := self._folder / place / name).parent.mkdir(parents=True, exist_ok=True)
            if (source := path.parent / name).is_dir():
                copy.mkdir(exist_ok=True)
                for file in (f for f in source.iterdir() if f.is_file() and f.name[0] not in ".~"):
                    shutil.copyfile(file, copy / file.name)
            elif not copy.exists():
                shutil.copy(source, copy)
        return literal((place / path.name).as_posix())

    def _algorithm(self, path: Path) -> str:
        return self._copied("code", path, find(str(path)).own.sources)

    def _problem(self, path: Path) -> str:
        return self._copied("code", path, read_variant(path).code.sources)

    def _parameters(self, path: Path) -> str:
        return self._copied("code", path)

    def _instance(self, cell: Cell) -> str:
        """A benchmark is only named, since its files are not ours to pass on."""
        if cell.source in names():
            return cell.source
        copy = self._copied("instances", Path(cell.source))
        group = cell.set.removesuffix(f"-{cell.reading['rounding']}")  # as a sweep may have added
        # The folder gives a set its name, and now holds only the members that were used.
        return copy if group == OWN_SET else copy.rpartition("/")[0]


def _is_file_name(value: Any) -> bool:
    return isinstance(value, str) and value.endswith(YAML)


def _path(written: str) -> Path:
    """The path that a configuration's text stands for."""
    return Path(written.replace("\\${", "${")).expanduser().absolute()
