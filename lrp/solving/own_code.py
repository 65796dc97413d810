"""A user's own files: those of an algorithm, or of a variant of the problem."""

import os
import sys
import traceback
import types
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from lrp.formats.saving import save_all
from lrp.formats.text import located, read_text
from lrp.formats.yaml_file import read_yaml
from lrp.locations import PACKAGE
from lrp.model.errors import InputError
from lrp.toolkit.fingerprint import (
    code_of,
    library_versions,
    short_hash,
    source_digest,
    source_files,
    words_of,
)

YAML = (".yaml", ".yml")


@dataclass(frozen=True)
class OwnCode:
    """A user's files, with their content.

    They travel with a run, so that a machine which lacks them can run it too.
    """

    folder: str = ""
    target: str = ""  # the name of the Python file that is run, if there is one
    sources: Mapping[str, bytes] = field(default_factory=dict, repr=False)  # by their names

    @property
    def module(self) -> types.ModuleType:
        """The module of the `target`, which is run once in each process."""
        return _module(Path(self.folder, self.target), self.sources[self.target])

    def function(self, name: str, signature: str) -> Callable[..., Any]:
        """The target's function of this name. If it lacks one, the error shows the `signature`."""
        found = getattr(self.module, name, None)
        if not callable(found):
            raise InputError(f"{Path(self.folder, self.target)}: there is no function {signature}")
        return found

    def digest(self, *further: Path) -> str:
        """A hash of the files, of these `further` ones, and of all that any of them imports."""
        paths = [Path(self.folder, name) for name in self.sources if name.endswith(".py")]
        paths += further
        contents = [
            (name, code_of(data).digest if name.endswith(".py") else data)
            for name, data in sorted(self.sources.items())
        ]
        return short_hash((source_digest(*paths), library_versions(*paths), contents))

    def failure(self, error: BaseException) -> str:
        """The error with the last place in these files that it passed, or else where it arose."""
        frames = traceback.extract_tb(error.__traceback__)
        own = {Path(self.folder, name) for name in self.sources}
        own_frames = [each for each in frames if Path(each.filename) in own]
        frame = (own_frames or frames)[-1]
        return f"{type(error).__name__}: {error} ({Path(frame.filename).name}, line {frame.lineno})"

    def unpacked(self, spare: Path) -> "OwnCode":
        """This code, with its files written below `spare` if this machine lacks them."""
        with suppress(InputError):
            if all(
                _content(Path(self.folder, name)) == data for name, data in self.sources.items()
            ):
                return self
        folder = spare / short_hash(self.sources)
        save_all({folder / name: data for name, data in self.sources.items()})
        for name in self.sources:
            (folder / name).chmod(0o700)
        return replace(self, folder=str(folder))


def own_code(folder: Path, target: str, files: Iterable[Any], named: Iterable[str] = ()) -> OwnCode:
    """Read the `files`, and a Python `target` with all that it and the `named` files lead to."""
    if not isinstance(files, list):
        raise InputError("'files' must be a list")
    names = list(map(str, files))
    if target:
        _content(folder / target)
        names += [target, *_reached_files(folder, {target, *named})]
    if any(map(_leads_outside, names)):
        raise InputError("its files must lie in this file's folder, or below it")
    return OwnCode(str(folder), target, {name: _content(folder / name) for name in names})


@cache
def _module(path: Path, source: bytes) -> types.ModuleType:
    module = types.ModuleType(f"lrp_plugin_{short_hash(source)}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    sys.path.append(str(path.parent))
    try:
        exec(compile(source, path, "exec"), vars(module))
    except Exception as error:
        raise InputError(f"{path}{_line(error, path)}: {type(error).__name__}: {error}") from None
    return module


def _line(error: Exception, path: Path) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == str(path)]
    return f", line {lines[-1]}" if lines else ""


def _reached_files(folder: Path, names: set[str]) -> list[str]:
    """The files in a user's folder that these names lead to.

    A Python file leads to those that it imports and to the YAML files that it names, which may be
    parameter sets or other algorithms. An algorithm's YAML file leads to its own files.
    """
    found: set[str] = set()
    waiting = sorted(names)
    while waiting:
        name = waiting.pop()
        if name in found or not name.endswith((".py", *YAML)) or _leads_outside(name):
            continue
        path = folder / name
        if not os.path.isfile(path):
            continue
        found.add(name)
        if name.endswith(".py"):
            beside = (file for file in source_files(path) if PACKAGE not in file.parents)
            waiting += [str(file.relative_to(folder)) for file in beside]
            waiting += [word for word in words_of(path.read_bytes()) if word.endswith(YAML)]
        else:
            with suppress(InputError):
                waiting.append(str(Path(name).parent / str(read_yaml(path).get("target"))))
    return sorted(found)


def _leads_outside(name: str) -> bool:
    return os.path.isabs(name) or ".." in Path(name).parts


def _content(path: Path) -> bytes:
    with located(path):
        return read_text(path).encode() if path.suffix == ".py" else path.read_bytes()
