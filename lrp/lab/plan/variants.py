"""The variants of a configuration: each algorithm with its parameters, seeds and label."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lrp.formats.text import located
from lrp.lab.plan.config import Point
from lrp.lab.plan.options import Config, listed
from lrp.model.errors import InputError, unknown
from lrp.solving.execution import check_budget, section
from lrp.solving.registry import REPAIRED, Algorithm, describe_additions, find

_KEYS = ("algorithm", "label", "params", "grid", "once", "published", "assume")
BLIND = " (blind)"  # ends the label of a bundled method under a user's variant of the problem
# These do not set one variant apart from another.
_UNLABELLED = ("algorithm", "instances", "only", "problem", "seed", "seeds")


@dataclass(frozen=True)
class Variant:
    path: str  # of the algorithm's file
    algorithm: Algorithm
    label: str
    published: str | None  # the name of its column in the paper's table
    swept: dict[str, Any]
    chosen: dict[str, Any]  # the parameters that are not left at their defaults
    seeds: list[int]
    assume: tuple[str, ...]


def variants_of(point: Point, finder: Callable[[str], Algorithm] = find) -> list[Variant]:
    given = [each for variant in point.config["variants"] for each in _expanded(variant)]
    algorithms = [finder(variant["algorithm"]) for variant in given]
    _check_parameters(point.config, algorithms)
    return [_variant(point, *pair) for pair in zip(given, algorithms)]


def _variant(point: Point, given: Config, algorithm: Algorithm) -> Variant:
    swept = {k: v for k, v in point.swept.items() if k not in _UNLABELLED} | given["grid"]
    suffix = "".join(f" {key.split('.')[-1]}={_brief(value)}" for key, value in swept.items())
    chosen, name = _chosen(point.config, given, algorithm), str(given.get("label", algorithm.name))
    published = given.get("published", name)
    for key, value in given["grid"].items():
        published = published and str(published).replace(f"{{{key}}}", str(value))
    if "label" not in given and "params" not in swept:
        name += _mark(algorithm, chosen, [key.split(".")[-1] for key in swept])
    if point.config["problem"].get("file") and not algorithm.is_users_code:
        name += BLIND
    return Variant(
        given["algorithm"],
        algorithm,
        name + suffix,
        published,
        {"algorithm": name, **swept} if point.swept or swept else {},
        chosen,
        _seeds(point.config["seeds"])[: 1 if given.get("once") else None],
        tuple(map(str, listed(given.get("assume")))),
    )


def _mark(algorithm: Algorithm, chosen: dict[str, Any], shown: list[str]) -> str:
    """What a label must say of the ingredients that the method's paper lacks."""
    added = {k: v for k, v in algorithm.additions(chosen).items() if k not in shown}
    if added and added == algorithm.additions(algorithm.repairs):
        return f" {REPAIRED}"
    return "".join(f" +{name}" for name in added)


def addition_notes(variants: Sequence[Variant]) -> list[str]:
    labels: dict[str, dict[str, None]] = {}
    for variant in variants:
        if added := variant.algorithm.additions(variant.chosen):
            labels.setdefault(describe_additions(added), {})[variant.label] = None
    return [f"{', '.join(names)}: {added}." for added, names in labels.items()]


def _expanded(variant: Config) -> list[Config]:
    """One variant for each combination of the values in its grid."""
    for key in variant.keys() - set(_KEYS):
        raise unknown("key of a variant", key, _KEYS)
    if not isinstance(grid := variant.get("grid", {}), dict):
        raise InputError("a variant's grid must give a list of values for each parameter")
    choices = itertools.product(*map(listed, grid.values()))
    return [{**variant, "grid": dict(zip(grid, choice))} for choice in choices]


def _brief(value: Any) -> str:
    return Path(value).stem if str(value).endswith((".yaml", ".yml")) else str(value)


def _seeds(given: Any) -> list[int]:
    with located("seeds"):
        if not listed(given):
            raise InputError("give at least one")
        return list(dict.fromkeys(check_budget(seed=seed)["seed"] for seed in listed(given)))


def _chosen(config: Config, variant: Config, algorithm: Algorithm) -> dict[str, Any]:
    """The parameter set, then the variant's own values, then those of the command line."""
    own = variant.get("params") or {}
    values = {
        **{k: v for k, v in config["params"].items() if k in algorithm.parameter_names},
        **{k: v for name in algorithm.sections for k, v in config["params"].get(name, {}).items()},
        **(own if isinstance(own, dict) else section(str(own), algorithm)),
        **variant["grid"],
    }
    for key, value in config["overrides"].items():
        owner, _, name = key.rpartition(".")
        if owner == algorithm.name or (not owner and name in algorithm.parameter_names):
            values[name] = value
    return values


def _check_parameters(config: Config, algorithms: Sequence[Algorithm]) -> None:
    """A parameter that no algorithm of the experiment has would be ignored in silence."""
    owners = [algorithm.name for algorithm in algorithms]
    names = {name for algorithm in algorithms for name in algorithm.parameter_names}
    sections = {key for key, value in config["params"].items() if isinstance(value, dict)}
    if sections and not sections & {name for each in algorithms for name in each.sections}:
        raise InputError(
            f"the parameter set has no section for {' or '.join(dict.fromkeys(owners))}"
        )
    for key in [*config["overrides"], *config["params"].keys() - sections]:
        owner, _, name = str(key).rpartition(".")
        if owner and owner not in owners:
            raise unknown("algorithm of this experiment", owner, set(owners))
        if name not in names:
            raise unknown("parameter", name, names)
