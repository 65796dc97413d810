"""Stores a user's files and lists as options, since Hydra takes neither a path nor a pattern."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from omegaconf.errors import OmegaConfBaseException

from lrp.formats.text import located
from lrp.formats.yaml_file import read_yaml
from lrp.lab.plan.hydra_adapter import store_option
from lrp.lab.plan.options import (
    GROUPS,
    SETTING_GROUPS,
    Config,
    Library,
    defaults,
    listed,
    written_out,
)
from lrp.lab.plan.overrides import literal, refuse_hydra_key
from lrp.locations import CONF
from lrp.model.errors import InputError, unknown
from lrp.toolkit.fingerprint import short_hash

_LISTS = ("instances", "algorithm")  # the groups whose one option is a whole list of names
_HASH_DIGITS = 10  # of the content, in the name of a stored option


@dataclass(frozen=True)
class OptionFiles:
    """Turns the choices of one command line into options that Hydra knows by name."""

    library: Library
    chosen: Collection[str]  # the groups that the command line sets, which no file may set
    extending: Sequence[Path] = ()  # the experiment files whose bases are being read

    def option(self, group: str, value: Any) -> str:
        """Return Hydra's name for this choice, after storing it if it is not a bundled one."""
        if group in _LISTS:
            names = [literal(str(each)) for each in listed(value)]
            setting = {"sources": names} if group == "instances" else names
            return _stored(group, "given", {group: setting})
        if isinstance(value, list):
            raise InputError(f"{group} takes one value, not a list")
        path = self.library.path(group, str(value))
        if CONF in path.parents:
            return path.stem
        content = read_yaml(path)
        with located(path):
            if group == "experiment":
                return _stored(group, path.stem, self._experiment(content, path))
            if group == "problem" and "target" in content:
                content = self._problem_variant(content, path)
            if group in ("runner", "tracking"):
                _check_keys(content, defaults()[group], f"{group} setting")
                content = defaults()[group] | content
            return _stored(group, path.stem, {group: content})

    def _problem_variant(self, content: Config, path: Path) -> Config:
        """The settings of a user's variant of the problem, which may extend a bundled problem."""
        settings = defaults()["problem"]
        if base := content.get("extends"):
            settings = settings | read_yaml(self.library.path("problem", str(base)))
        sources = [literal(str(_beside(path, each))) for each in listed(content.get("instances"))]
        return settings | {
            "instances": sources or settings["instances"],
            "file": literal(str(path)),
        }

    def _experiment(self, content: Config, path: Path) -> Config:
        """Return an experiment file as Hydra must have it, with its short forms written out."""
        if path in self.extending:
            raise InputError("the experiment extends itself")
        within = replace(self, extending=[*self.extending, path])
        bases: list[Any] = []
        for entry in _take_defaults_list(content):
            bases += within._bases(entry, path)
        problem = content.get("problem")
        if "problem" in self.chosen and isinstance(problem, dict) and problem.get("file"):
            # The parameters of this file's variant must not pass to the one that replaces it.
            del content["problem"]
        _check_experiment(content)
        if algorithms := content.pop("algorithm", None):
            content["variants"] = algorithms
        _anchor_paths(content, path)
        if isinstance(content.get("params"), str):
            parameter_set = self.library.path("params", _beside(path, content["params"]))
            content["params"] = read_yaml(parameter_set)
        return {"name": literal(path.stem), **content, "defaults": bases}

    def _bases(self, entry: Any, path: Path) -> Iterator[Any]:
        """Yield in Hydra's form what one entry of the defaults list of the file at `path` names."""
        if entry == "_self_":
            yield entry
            return
        if entry in ("config", "/config"):
            return
        for key, value in _by_group(entry, path).items():
            # A key has the form "override /group@package", of which only the group is required.
            last_word = (str(key).split() or [""])[-1]
            group = last_word.lstrip("/").partition("@")[0]
            refuse_hydra_key(group)
            if group not in GROUPS:
                package = str(key).partition("@")[2] or group
                yield {f"/{group}@{package}": value}
            elif value is not None and (group == "experiment" or group not in self.chosen):
                names = [str(_beside(path, each, ".yaml")) for each in listed(value)]
                if group in _LISTS:
                    yield self._base(group, names)
                else:
                    yield from (self._base(group, name) for name in names)

    def _base(self, group: str, value: Any) -> str:
        name = self.option(group, value)
        is_bundled = (CONF / group / f"{name}.yaml").exists()
        return f"/{group}/{name}@{group if is_bundled else '_global_'}"


def _take_defaults_list(content: Config) -> list[Any]:
    """Remove and return the defaults list, with `extends` and each group that is set by name."""
    entries = [*listed(content.pop("extends", None)), *listed(content.pop("defaults", None))]
    for group in ("problem", "runner", "tracking"):
        if isinstance(content.get(group), str):
            entries.append({group: content.pop(group)})
    return entries if "_self_" in entries else [*entries, "_self_"]


def _by_group(entry: Any, path: Path) -> Config:
    """Write an entry of a defaults list as {group: option}. A bare name is an experiment's."""
    if isinstance(entry, dict):
        return entry
    group, _, name = str(entry).lstrip("/").partition("/")
    if group not in GROUPS or (path.parent / str(entry)).exists():
        return {"experiment": entry}
    return {group: name}


def _check_experiment(content: Config) -> None:
    if "hydra" in content:
        first = next(iter(content["hydra"] or [""]))
        refuse_hydra_key(f"hydra.{first}")
    # A key of the user's own is a variable, if the file uses it; otherwise it is a slip.
    variables = set(re.findall(r"\$\{(\w+)", repr(content)))
    _check_keys(content, dict.fromkeys([*defaults(), *variables]), "key")
    for group in SETTING_GROUPS:
        _check_keys(content.get(group, {}), defaults()[group], f"{group} setting")


def _anchor_paths(content: Config, path: Path) -> None:
    """Make the paths in an experiment absolute. They are relative to its file, at `path`."""

    def anchored(value: Any) -> Any:
        found = _beside(path, value)
        return value if found is value else literal(found)

    def anchored_variant(variant: Config) -> Config:
        paths = {key: anchored(variant[key]) for key in ("algorithm", "params") if key in variant}
        return variant | paths

    if "instances" in content:
        given = content["instances"]
        sources = listed(given.get("sources") if isinstance(given, dict) else given)
        content["instances"] = {"sources": list(map(anchored, sources))}
    points = [point for point in listed(content.get("sweep")) if isinstance(point, dict)]
    for settings in [content, *points]:
        if "variants" in settings:
            settings["variants"] = list(map(anchored_variant, written_out(settings["variants"])))
        problem = settings.get("problem")
        if isinstance(problem, dict) and problem.get("file"):
            problem["file"] = anchored(problem["file"])


def _beside(path: Path, value: Any, suffix: str = "") -> Any:
    """The path of the file that `value` names in the folder of `path`, or else `value` itself."""
    if not isinstance(value, str):
        return value
    for name in (value, value + suffix):
        neighbour = path.parent / name
        if neighbour != path and neighbour.exists():
            return str(neighbour)
    return value


def _stored(group: str, stem: str, content: Config) -> str:
    name = f"{re.sub('[^A-Za-z0-9]+', '-', stem)}_{short_hash(content)[:_HASH_DIGITS]}"
    try:
        store_option(group, name, content)
    except OmegaConfBaseException as error:
        raise InputError(str(error).splitlines()[0]) from None
    return name


def _check_keys(content: Any, known: Mapping[str, Any], kind: str) -> None:
    if not isinstance(content, dict):
        raise InputError(f"expected lines of '{kind}: value', not {content!r}")
    if strangers := [key for key in content if key not in known]:
        raise unknown(kind, strangers[0], known)
