"""A command's resolved configuration, for each point of its sweep, and as config.yaml."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from lrp.formats.yaml_file import read_yaml, render_yaml
from lrp.lab.plan.composing import Command, Composed
from lrp.lab.plan.options import YAML, Config, Library, defaults, listed, written_out
from lrp.lab.plan.overrides import literal
from lrp.locations import CONF
from lrp.model.errors import InputError


@dataclass(frozen=True)
class Point:
    """One configuration, and the values of the swept keys that led to it."""

    config: Config
    swept: dict[str, Any]
    asked: tuple[str, ...] = ()  # the keys that the command sweeps, rather than a saved sweep


def points_of(command: Command) -> list[Point]:
    """Return the resolved configuration of each point that the command or its experiment sweeps."""
    points = []
    all_composed = command.composed()
    for composed in all_composed:
        # The first configuration's cache makes ${now:...} one moment.
        OmegaConf.copy_cache(all_composed[0].config, composed.config)
        config = _resolved(composed)
        for saved in _take_saved_sweep(config, composed.given):
            swept = saved.pop("swept", {}) | composed.swept
            own = saved | {"overrides": saved.get("overrides", {}) | config["overrides"]}
            if "problem" in saved:
                own["problem"] = _with_given_parameters(saved["problem"], config, composed.given)
            completed = _completed(config | own, command.library)
            points.append(Point(completed, swept, tuple(composed.swept)))
    return points


def _with_given_parameters(problem: Config, config: Config, given: Sequence[str]) -> Config:
    """Return a saved point's problem, with the variant's parameters that the command line sets."""
    if not any(key.startswith("problem.parameters") for key in given):
        return problem
    own = {"parameters": _escaped(config["problem"]["parameters"])}
    merged: Any = OmegaConf.to_container(OmegaConf.merge(_escaped(problem), own), resolve=True)
    return merged


def configure(*words: str, library: Library | None = None) -> Config:
    """Return the resolved configuration of a command that sweeps nothing."""
    return points_of(Command(words, library or Library()))[0].config


def _resolved(composed: Composed) -> Config:
    try:
        config: Any = OmegaConf.to_container(composed.config, resolve=True, throw_on_missing=True)
    except OmegaConfBaseException as error:
        raise InputError(f"cannot resolve {error.full_key}: {str(error).splitlines()[0]}") from None
    for key in ("params", "overrides", "problem", "runner", "tracking", "table"):
        if not isinstance(config[key], dict):
            raise InputError(f"{key} must be lines of 'name: value', not {config[key]!r}")
    # These come last, after a variant's own values.
    for key in composed.parameters:
        config["overrides"][key] = _taken(config["params"], key)
    return config


def _taken(values: Config, key: str) -> Any:
    """Remove a dotted key, with the sections that this leaves empty, and return its value."""
    head, _, rest = key.partition(".")
    if not rest:
        return values.pop(head)
    value = _taken(values[head], rest)
    if not values[head]:
        del values[head]
    return value


def _take_saved_sweep(config: Config, given: Sequence[str]) -> list[Config]:
    """Remove and return the points that a config.yaml lists, each with its own settings."""
    points = listed(config.pop("sweep")) or [{}]
    for point in points:
        if not isinstance(point, dict) or not isinstance(point.get("swept", {}), dict):
            raise InputError("each entry of sweep must be lines of 'key: value'")
        for key in point.get("swept", {}):
            if key in given:
                raise InputError(
                    f"the experiment sweeps {key} itself; edit its file to change that"
                )
    return points


def sources_of(given: Sequence[Any], library: Library) -> list[str]:
    """Return the sources of instances, with each named subset replaced by its members."""
    sources = []
    for name in map(str, given):
        is_file = name.endswith(YAML) and os.path.isfile(name)
        if is_file or name in library.files["instances"]:
            sources += listed(read_yaml(library.path("instances", name)).get("sources"))
        else:
            sources.append(name)
    return list(map(str, sources))


def _completed(config: Config, library: Library) -> Config:
    """Write out the subsets, and keep the variants that `algorithm` asks for."""

    def name_or_path(algorithm: Any) -> str:
        path = library.path("algorithm", str(algorithm))
        return path.stem if CONF in path.parents else str(path)

    variants = [
        variant | {"algorithm": name_or_path(variant.get("algorithm"))}
        for variant in written_out(config["variants"])
    ]
    asked = list(map(name_or_path, listed(config["algorithm"])))
    chosen = []
    for algorithm in asked:
        own = [variant for variant in variants if variant["algorithm"] == algorithm]
        chosen += own or [{"algorithm": algorithm}]
    table = config["table"]
    if set(asked) - {variant["algorithm"] for variant in variants}:
        # A method that is new to the experiment is shown beside all of its published columns.
        table = table | {"quoted": [*listed(table["quoted"]), *_columns(variants)]}
    sources = listed(config["instances"]["sources"] or config["problem"]["instances"])
    return config | {
        "instances": {"sources": sources_of(sources, library)},
        "algorithm": [],
        "variants": chosen or variants or [{"algorithm": "lns"}],
        "table": table,
    }


def _columns(variants: Sequence[Config]) -> list[str]:
    """The published columns beside which these variants would stand."""
    names = []
    for variant in variants:
        column = variant.get("published", variant.get("label", Path(variant["algorithm"]).stem))
        filled = [str(column)] if column else []
        for key, values in (variant.get("grid") or {}).items():
            pairs = product(filled, listed(values))
            filled = [name.replace(f"{{{key}}}", str(value)) for name, value in pairs]
        names += filled
    return list(dict.fromkeys(names))


def as_yaml(points: Sequence[Point], name: str | None) -> str:
    """Return the text of an experiment file that gives these points again, under this name."""
    keys = [key for key in defaults() if key != "sweep"]
    configs = [{key: point.config.get(key) for key in keys} for point in points]
    first = configs[0]
    differing = [key for key in keys if any(config[key] != first[key] for config in configs)]
    content: Config = {key: first[key] for key in keys if key not in differing}
    content["name"] = name
    content["cpu_index"] = None  # the file may go to another machine
    if uri := content["tracking"]["uri"]:
        content["tracking"] = {"uri": _without_password(str(uri))}
    if points[0].swept:
        content["sweep"] = [
            {"swept": point.swept, **{key: config[key] for key in differing if key != "name"}}
            for point, config in zip(points, configs)
        ]
    return render_yaml(_escaped(content))


def _without_password(uri: str) -> str:
    return re.sub(r"(?<=://)([^/:@]*):[^/]*@", r"\1@", uri)


def _escaped(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _escaped(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_escaped, value))
    return literal(value) if isinstance(value, str) else value
