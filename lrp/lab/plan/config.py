"""A command's resolved configuration, for each point of its sweep, and as config.yaml."""

import itertools
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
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
    points, first = [], None
    for each in command.composed():
        if first is not None:  # so that ${now:...} is one moment
            OmegaConf.copy_cache(first, each.config)
        config, first = _resolved(each), first or each.config
        for entry in _saved_sweep(config, each.given):
            swept = entry.pop("swept", {}) | each.swept
            own = entry | {"overrides": entry.get("overrides", {}) | config["overrides"]}
            if "problem" in entry:
                own["problem"] = _with_given_parameters(entry["problem"], config, each.given)
            completed = _completed(config | own, command.library)
            points.append(Point(completed, swept, tuple(each.swept)))
    return points


def _with_given_parameters(problem: Config, config: Config, given: Sequence[str]) -> Config:
    """Return a saved point's problem, with the variant's parameters that the command line sets."""
    if not any(key.startswith("problem.parameters") for key in given):
        return problem
    own = {"parameters": _escaped(config["problem"]["parameters"])}
    merged: Any = OmegaConf.to_container(OmegaConf.merge(_escaped(problem), own), resolve=True)
    return merged


def configure(*words: str, library: Library | None = None) -> Config:
    """For a command that sweeps nothing."""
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
    head, _, rest = key.partition(".")
    value = _taken(values[head], rest) if rest else values[head]
    if not (rest and values[head]):
        del values[head]
    return value


def _saved_sweep(config: Config, given: Sequence[str]) -> list[Config]:
    """The points that a config.yaml lists: each has the settings in which it differs."""
    entries = listed(config.pop("sweep")) or [{}]
    for entry in entries:
        if not isinstance(entry, dict) or not isinstance(entry.get("swept", {}), dict):
            raise InputError("each entry of sweep must be lines of 'key: value'")
        for key in entry.get("swept", {}).keys() & set(given):
            raise InputError(f"the experiment sweeps {key} itself; edit its file to change that")
    return entries


def sources_of(given: Sequence[Any], library: Library) -> list[str]:
    """Each named subset is replaced by its members."""
    sources = []
    for name in map(str, given):
        subset = name in library.files["instances"] or (
            name.endswith(YAML) and os.path.isfile(name)
        )
        sources += listed(
            read_yaml(library.path("instances", name)).get("sources") if subset else name
        )
    return list(map(str, sources))


def _completed(config: Config, library: Library) -> Config:
    """With subsets written out, and the variants that `algorithm` asks for."""

    def place(name: Any) -> str:
        path = library.path("algorithm", str(name))
        return path.stem if CONF in path.parents else str(path)

    sources = listed(config["instances"]["sources"] or config["problem"]["instances"])
    variants = [
        v | {"algorithm": place(v.get("algorithm"))} for v in written_out(config["variants"])
    ]
    names, table = list(map(place, listed(config["algorithm"]))), config["table"]
    chosen = [[v for v in variants if v["algorithm"] == n] or [{"algorithm": n}] for n in names]
    if set(names) - {variant["algorithm"] for variant in variants}:
        table = table | {"quoted": [*listed(table["quoted"]), *_columns(variants)]}
    return config | {
        "instances": {"sources": sources_of(sources, library)},
        "algorithm": [],
        "variants": list(itertools.chain(*chosen)) or variants or [{"algorithm": "lns"}],
        "table": table,
    }


def _columns(variants: Sequence[Config]) -> list[str]:
    """The published columns beside which these variants would stand."""
    names = []
    for variant in variants:
        column = variant.get("published", variant.get("label", Path(variant["algorithm"]).stem))
        filled = [str(column)] if column else []
        for key, values in (variant.get("grid") or {}).items():
            filled = [each.replace(f"{{{key}}}", str(v)) for each in filled for v in listed(values)]
        names += filled
    return list(dict.fromkeys(names))


def as_yaml(points: Sequence[Point], name: str | None) -> str:
    """An experiment file that gives these points again."""
    configs = [
        {key: point.config.get(key) for key in defaults() if key != "sweep"} for point in points
    ]
    differing = [key for key in configs[0] if any(c[key] != configs[0][key] for c in configs)]
    content: Config = {k: v for k, v in configs[0].items() if k not in differing} | {"name": name}
    content["cpu_index"] = None  # the file may go to another machine
    if uri := content["tracking"]["uri"]:
        content["tracking"] = {"uri": re.sub(r"(?<=://)([^/:@]*):[^/]*@", r"\1@", str(uri))}
    if points[0].swept:
        content["sweep"] = [
            {"swept": point.swept, **{key: config[key] for key in differing if key != "name"}}
            for point, config in zip(points, configs)
        ]
    return render_yaml(_escaped(content))


def _escaped(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _escaped(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_escaped, value))
    return literal(value) if isinstance(value, str) else value
