"""Finds an algorithm from its YAML file, and gives it its parameters."""

import importlib
import os
import re
import shlex
import sys
import traceback
import types
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import MISSING, dataclass, field, fields, replace
from functools import cache
from pathlib import Path
from typing import Any

from lrp.formats.saving import save_all
from lrp.formats.text import located, read_text
from lrp.formats.yaml_file import read_yaml
from lrp.model.errors import InputError, unknown
from lrp.model.instance import CLASSIC_FEATURES, FEATURES, Instance
from lrp.toolkit.fingerprint import (
    code_of,
    library_versions,
    module_file,
    short_hash,
    source_digest,
    source_files,
    words_of,
)
from lrp.toolkit.locations import CONF, PACKAGE
from lrp.toolkit.parameters import conform

_KEYS = ("name", "target", "command", "files", "paper", "supports", "parameters")
_YAML = (".yaml", ".yml")
_SOLVER_CALLS = ("solve", "lower_bound", "execute")
REPAIRED = "repaired"  # the parameter set of the ingredients that the papers lack


@dataclass(frozen=True)
class Algorithm:
    """All that is needed to run a method, also on a machine that lacks the user's files."""

    name: str
    target: str  # a module of this package, or the name of one of `sources`
    paper: Mapping[str, str] = field(default_factory=dict)  # the parameter set for each problem
    defaults: Mapping[str, Any] = field(default_factory=dict)
    supports: tuple[str, ...] | None = None
    command: tuple[str, ...] = ()
    sources: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    folder: str = ""

    @property
    def module(self) -> Any:
        if self.target not in self.sources:
            return importlib.import_module(self.target)
        return _users_module(Path(self.folder, self.target), self.sources[self.target])

    def code_digest(self) -> str:
        """A hash of all code, libraries and bundled parameters that could change a result.

        A user's method that calls a solver may call any, so its hash covers them all.
        """
        modules, settings = [self.target, "lrp.solving.execution"], []
        if self._calls_a_solver:
            modules += ["lrp.solving.bounds", *(find(name).target for name in bundled("algorithm"))]
            files = (
                CONF / "common.yaml",
                *CONF.glob("algorithm/*.yaml"),
                *CONF.glob("params/*.yaml"),
            )
            settings = [(path.stem, read_yaml(path)) for path in sorted(files)]
        paths = [Path(self.folder, name) for name in self.sources if name.endswith(".py")]
        paths += filter(None, (module_file(name) for name in modules if name not in self.sources))
        contents = [
            (name, code_of(data).digest if name.endswith(".py") else data)
            for name, data in sorted(self.sources.items())
        ]
        code, libraries = source_digest(*paths), library_versions(*paths)
        return short_hash((code, libraries, self.command, contents, settings))

    @property
    def _calls_a_solver(self) -> bool:
        """Whether the user's files or command name a way into the bundled methods."""
        words = {Path(word).name for word in self.command}
        for name, data in self.sources.items():
            words |= words_of(data) if name.endswith(".py") else set(re.findall(r"\w+", repr(data)))
        return not words.isdisjoint(_SOLVER_CALLS)

    def failure(self, error: BaseException) -> str:
        """With the last place in the user's own files that it passed, or else where it arose."""
        frames = traceback.extract_tb(error.__traceback__)
        own = {Path(self.folder, name) for name in self.sources}
        frame = [frames[-1], *(each for each in frames if Path(each.filename) in own)][-1]
        return f"{type(error).__name__}: {error} ({Path(frame.filename).name}, line {frame.lineno})"

    def unpacked(self, spare: Path) -> "Algorithm":
        """The same, with its files written below `spare` if this machine lacks them."""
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

    @property
    def parameter_names(self) -> list[str]:
        kind = getattr(self.module, "Parameters", None)
        return [part.name for part in fields(kind)] if kind else list(self.defaults)

    def parameters(self, problem: str, chosen: Mapping[str, Any]) -> Any:
        """The paper's values for this problem, with the `chosen` ones over them."""
        paper = self.paper.get(problem, self.paper.get("default"))
        given = {**parameter_set(paper)[self.name], **chosen} if paper else chosen
        values = {**self._unstated(), **self.defaults, **given}
        for name in values:
            if name not in self.parameter_names:
                raise unknown(f"parameter of {self.name}", name, self.parameter_names)
        kind = getattr(self.module, "Parameters", None)
        if kind is None:
            return types.SimpleNamespace(**values)
        with located(self.name):
            for part in fields(kind):
                if part.name not in values and part.default is part.default_factory is MISSING:
                    raise InputError(f"the parameter {part.name} has no value")
            try:
                conform(parameters := kind(**values))
            except ValueError as error:
                raise InputError(str(error)) from None
        return parameters

    @property
    def repairs(self) -> Mapping[str, Any]:
        return parameter_set(REPAIRED).get(self.name, {})

    def additions(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Those of `values` that switch on an ingredient which the method's paper lacks."""
        if not (names := [name for name in self.repairs if name in values]):
            return {}
        printed = vars(self.parameters("default", {}))
        return {name: values[name] for name in names if values[name] != printed[name]}

    def _unstated(self) -> dict[str, Any]:
        """The settings that no paper gives, for the methods that use them."""
        shared = _bundled_yaml(CONF / "common.yaml") if self.paper else {}
        return {name: value for name, value in shared.items() if name in self.parameter_names}

    def check(self, instance: Instance) -> None:
        """Refuse by name what the method would otherwise ignore."""
        supported = self.supports
        if supported is None:
            supported = getattr(self.module, "SUPPORTS", CLASSIC_FEATURES)
        reason = None
        if refused := [name for name in FEATURES if name in instance.features - set(supported)]:
            reason = " or ".join(refused)
        elif hasattr(self.module, "refusal"):
            reason = self.module.refusal(instance)
        if reason:
            raise InputError(f"{self.name} cannot handle {reason}; lns handles the whole model")


def describe_additions(added: Mapping[str, Any]) -> str:
    values = ", ".join(f"{name}={str(value).lower()}" for name, value in added.items())
    return f"with ingredients that its paper lacks ({values})"


@cache
def _users_module(path: Path, source: bytes) -> types.ModuleType:
    module = types.ModuleType(f"lrp_plugin_{short_hash(source)}")
    module.__file__, sys.modules[module.__name__] = str(path), module
    sys.path.append(str(path.parent))
    try:
        exec(compile(source, path, "exec"), vars(module))
    except Exception as error:
        raise InputError(f"{path}{_line(error, path)}: {type(error).__name__}: {error}") from None
    if not callable(getattr(module, "search", None)):
        raise InputError(f"{path}: there is no function search(instance, parameters, context)")
    return module


def _line(error: Exception, path: Path) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == str(path)]
    return f", line {lines[-1]}" if lines else ""


def bundled(group: str) -> list[str]:
    return sorted(path.stem for path in (CONF / group).glob("*.yaml"))


def _locate(group: str, kind: str, name: str) -> Path:
    if name.endswith(_YAML):
        return Path(name).expanduser().absolute()
    if name not in bundled(group):
        raise unknown(kind, name, bundled(group))
    return CONF / group / f"{name}.yaml"


def parameter_set(name: str) -> dict[str, Any]:
    """A bundled set or a user's file: a section of values for each algorithm."""
    path = _locate("params", "parameter set", name)
    return _bundled_yaml(path) if CONF in path.parents else read_yaml(path)


_bundled_yaml = cache(read_yaml)


def find(name: str) -> Algorithm:
    """The algorithm with a bundled name, or with a YAML file at this path."""
    path = _locate("algorithm", "algorithm", name)
    content = read_yaml(path)
    with located(path):
        for key in content.keys() - set(_KEYS):
            raise unknown("key", key, _KEYS)
        for key, kind in (("parameters", dict), ("files", list), ("supports", list)):
            if not isinstance(content.get(key, kind()), kind):
                raise InputError(f"'{key}' must be a {'list' if kind is list else 'mapping'}")
        if ("target" in content) == ("command" in content):
            raise InputError("give either 'target', a Python file, or 'command'")
        for feature in content.get("supports", []):
            if feature not in FEATURES:
                raise unknown("feature", feature, FEATURES)
        label = str(content.get("name", path.stem))
        if CONF not in path.parents and label in bundled("algorithm"):
            raise InputError(f"'{label}' is the name of a bundled algorithm; choose another")
        target = str(content.get("target", "lrp.solving.external"))
        if not (target.endswith(".py") or module_file(target)):
            raise InputError(f"the target '{target}' is not a Python file")
        command = _words(content.get("command", []))
        named = [word.removeprefix("{here}/") for word in command if word.startswith("{here}/")]
        files = [*content.get("files", []), *named]
        if target.endswith(".py"):
            _content(path.parent / target)
            values = map(str, content.get("parameters", {}).values())
            files += [target, *_reached_files(path.parent, {target, *values})]
        if any(Path(str(file)).is_absolute() or ".." in Path(str(file)).parts for file in files):
            raise InputError("the algorithm's files must lie in this file's folder, or below it")
        return Algorithm(
            label,
            target,
            content.get("paper", {}),
            content.get("parameters", {}),
            tuple(content["supports"]) if "supports" in content else None,
            command,
            {str(file): _content(path.parent / str(file)) for file in files},
            str(path.parent),
        )


def _reached_files(folder: Path, names: set[str]) -> list[str]:
    """The files in an algorithm's folder that these names lead to.

    A Python file leads to those that it imports and to the YAML files that it names, which may be
    parameter sets or other algorithms. An algorithm's YAML file leads to its own files.
    """
    found, waiting = set[str](), sorted(names)
    while waiting:
        name = waiting.pop()
        if name in found or not name.endswith((".py", *_YAML)) or not _lies_in(folder, name):
            continue
        found.add(name)
        path = folder / name
        if name.endswith(".py"):
            beside = (file for file in source_files(path) if PACKAGE not in file.parents)
            waiting += [str(file.relative_to(folder)) for file in beside]
            waiting += [word for word in words_of(path.read_bytes()) if word.endswith(_YAML)]
        else:
            with suppress(InputError):
                waiting.append(str(Path(name).parent / str(read_yaml(path).get("target"))))
    return sorted(found)


def _lies_in(folder: Path, name: str) -> bool:
    return not (os.path.isabs(name) or ".." in Path(name).parts) and os.path.isfile(folder / name)


def _words(command: Any) -> tuple[str, ...]:
    try:
        return tuple(map(str, command if isinstance(command, list) else shlex.split(str(command))))
    except ValueError as error:
        raise InputError(f"'command' cannot be read: {error}") from None


def _content(path: Path) -> bytes:
    with located(path):
        return read_text(path).encode() if path.suffix == ".py" else path.read_bytes()
