"""Composes a command's configuration with Hydra, once for each point of a sweep."""

import copy
import itertools
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hydra import compose, initialize_config_dir
from hydra.core.config_store import ConfigStore
from hydra.errors import HydraException
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from lrp.formats.text import located
from lrp.formats.yaml_file import read_yaml
from lrp.model.errors import InputError, unknown
from lrp.solving.registry import bundled
from lrp.toolkit.fingerprint import short_hash
from lrp.toolkit.locations import CONF, EXPERIMENTS

GROUPS = ("experiment", "problem", "instances", "algorithm", "params", "runner", "tracking")
_OPEN = ("params", "algorithm")  # their keys are checked against the algorithms themselves
_YAML = (".yaml", ".yml")
Config = dict[str, Any]
# Composing is slow, and an option's name changes with the content of a user's file.
_composed: dict[tuple[str, ...], Config] = {}


@dataclass(frozen=True)
class Point:
    """One configuration, and the values of the swept keys that led to it."""

    config: Config
    swept: dict[str, Any]


class Library:
    """The options of each group: bundled ones, and those in the user's configuration folder."""

    def __init__(self, folder: Path | None = None) -> None:
        self.files = {g: {n: CONF / g / f"{n}.yaml" for n in bundled(g)} for g in GROUPS}
        self.files["experiment"] = {path.stem: path for path in sorted(EXPERIMENTS.glob("*.yaml"))}
        if folder is not None and not folder.is_dir():
            raise InputError(f"{folder}: there is no such configuration folder")
        for group, options in self.files.items():
            for path in sorted(folder.glob(f"{group}/*.y*ml")) if folder else []:
                if path.stem in options:
                    raise InputError(f"{path} has the name of a bundled {group}; rename it")
                options[path.stem] = path.absolute()

    def path(self, group: str, name: str) -> Path:
        if name.endswith(_YAML):
            return Path(name).expanduser().absolute()
        if name not in self.files[group]:
            raise unknown("parameter set" if group == "params" else group, name, self.files[group])
        return self.files[group][name]

    def _option(self, group: str, name: str, within: Sequence[Path] = ()) -> str:
        """Hydra's name for this option. It cannot take a path, so a user's file is stored."""
        path = self.path(group, name)
        if CONF in path.parents:
            return path.stem
        content = {} if group == "algorithm" else read_yaml(path)
        with located(path):
            if group == "experiment":
                content = self._experiment(content, path, within)
            elif group in ("runner", "tracking"):
                _check_keys(content, self._compose(())[group], f"{group} setting")
            stored, package = (
                f"file_{short_hash((path, content))}",
                "_global_" if group == "experiment" else group,
            )
            try:
                ConfigStore.instance().store(stored, content, group, package)
            except OmegaConfBaseException as error:
                raise InputError(str(error).splitlines()[0]) from None
        return stored

    def _experiment(self, content: Config, path: Path, within: Sequence[Path]) -> Config:
        """Paths in an experiment file are relative to that file."""

        def anchored(value: Any) -> Any:
            beside = path.parent / str(value)
            return str(beside) if isinstance(value, str) and beside.exists() else value

        base = content.pop("extends", None)
        defaults = self._compose(())
        _check_keys(content, defaults, "key")
        for group in ("runner", "tracking", "table"):
            _check_keys(content.get(group, {}), defaults[group], f"{group} setting")
        if "instances" in content:
            content["instances"] = {"sources": [anchored(s) for s in listed(content["instances"])]}
        if "algorithm" in content:
            content["variants"] = content.pop("algorithm")
        if "variants" in content:
            variants = [
                v if isinstance(v, dict) else {"algorithm": v} for v in listed(content["variants"])
            ]
            content["variants"] = [
                {k: anchored(x) if k in _OPEN else x for k, x in v.items()} for v in variants
            ]
        if isinstance(content.get("params"), str):
            content["params"] = read_yaml(self.path("params", anchored(content["params"])))
        if path in within:
            raise InputError("the experiment extends itself")
        if base is not None:
            content["defaults"] = [
                self._option("experiment", str(anchored(base)), [*within, path]),
                "_self_",
            ]
        return {"name": path.stem, **content}

    def _compose(self, options: tuple[str, ...]) -> Config:
        if options not in _composed:
            try:
                with initialize_config_dir(str(CONF), version_base="1.3"):
                    composed: Any = OmegaConf.to_container(
                        compose("config", list(options)), resolve=True
                    )
            except (HydraException, OmegaConfBaseException) as error:
                cause = str(error.__cause__ or error).strip().splitlines()[0]
                raise InputError(f"cannot compose the configuration: {cause}") from None
            _composed[options] = composed
        return copy.deepcopy(_composed[options])

    def configure(self, settings: Mapping[str, Any]) -> Config:
        values, options = dict(settings), []
        sources = values.pop("instances", None)
        algorithms = listed(values.pop("algorithm", []))
        for group in GROUPS:
            if group in values:
                options.append(f"{group}='{self._option(group, str(values.pop(group)))}'")
        if len(algorithms) == 1:
            options.append(f"algorithm='{self._option('algorithm', algorithms[0])}'")
        config = self._compose(tuple(options))

        sources = (
            (config["instances"]["sources"] or config["problem"]["instances"])
            if sources is None
            else sources
        )
        config["instances"]["sources"] = [
            s for source in listed(sources) for s in self._sources(str(source))
        ]
        chosen = [
            [v for v in config["variants"] if v.get("algorithm") == a] or [{"algorithm": a}]
            for a in algorithms
        ]
        config["variants"] = (
            list(itertools.chain(*chosen)) or config["variants"] or [{"algorithm": "lns"}]
        )
        for variant in config["variants"]:
            variant["algorithm"] = str(self.path("algorithm", str(variant.get("algorithm"))))
        config["overrides"] = {}
        for key, value in values.items():
            _set(config, key, value)
        return config

    def _sources(self, source: str) -> list[str]:
        if source in self.files["instances"] or (source.endswith(_YAML) and os.path.isfile(source)):
            return list(
                self._compose((f"instances='{self._option('instances', source)}'",))["instances"][
                    "sources"
                ]
            )
        return [source]

    def points(self, values: Mapping[str, list[Any]], multirun: bool) -> list[Point]:
        swept = [key for key, choices in values.items() if len(choices) != 1]
        if swept and not multirun:
            raise InputError(
                f"{swept[0]} has several values: sweep them with --multirun, or write a list in [ ]"
            )
        if "experiment" in swept or any(
            key.split(".")[0] in ("runner", "tracking") for key in swept
        ):
            raise InputError("a sweep is one experiment, on one runner and one store")
        if not all(values.values()):
            raise InputError("a sweep has no values")
        settings = (dict(zip(values, choice)) for choice in itertools.product(*values.values()))
        return [Point(self.configure(each), {key: each[key] for key in swept}) for each in settings]


def listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _check_keys(content: Any, known: Mapping[str, Any], kind: str) -> None:
    if not isinstance(content, dict):
        raise InputError(f"expected lines of '{kind}: value', not {content!r}")
    for key in content.keys() - known.keys():
        raise unknown(kind, key, known)


def _set(config: Config, key: str, value: Any) -> None:
    group, _, rest = key.partition(".")
    key = "seeds" if key == "seed" else key
    plain = [
        name for name, held in config.items() if not isinstance(held, dict) and name != "variants"
    ]
    nested = [f"{g}.{name}" for g in ("runner", "tracking", "table") for name in config[g]]
    if group in _OPEN:
        config["overrides"][rest] = value
    elif key in plain:
        config[key] = value
    elif key in nested:
        config[group][rest] = value
    else:
        error = unknown("setting", key, [*plain, *nested, *GROUPS])
        raise InputError(f"{error} An algorithm's parameter is written params.{key}=...")
