"""The variants of a configuration: each algorithm with its parameters, seeds and label."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lrp.formats.text import located
from lrp.lab.plan.config import Point
from lrp.lab.plan.options import YAML, Config, listed
from lrp.model.errors import InputError, unknown
from lrp.solving.execution import check_budget, section
from lrp.solving.parameter_sets import REPAIRED
from lrp.solving.registry import Algorithm, describe_additions, find
from lrp.solving.variant import is_blind
from lrp.solving.variant_file import read_variant

_KEYS = ("algorithm", "label", "params", "grid", "once", "published", "assume")
BLIND = " (blind)"  # ends the label of a bundled method under a user's variant of the problem
# These do not set one variant apart from another.
_UNLABELLED = ("algorithm", "instances", "only", "problem", "seed", "seeds")


@dataclass(frozen=True)
class Variant:
    """An algorithm with chosen parameters, which is one column of an experiment's table."""

    path: str  # of the algorithm's file
    algorithm: Algorithm
    label: str
    published: str | None  # the name of its column in the paper's table
    swept: dict[str, Any]
    chosen: dict[str, Any]  # the parameters that are not left at their defaults
    seeds: list[int]
    assume: tuple[str, ...]


def variants_of(point: Point, finder: Callable[[str], Algorithm] = find) -> list[Variant]:
    """Return the point's variants, with their grids expanded. `finder` loads an algorithm."""
    given = [each for variant in point.config["variants"] for each in _expanded(variant)]
    algorithms = [finder(variant["algorithm"]) for variant in given]
    _check_parameters(point.config, algorithms)
    return [_variant(point, *pair) for pair in zip(given, algorithms)]


def _variant(point: Point, given: Config, algorithm: Algorithm) -> Variant:
    swept = {key: value for key, value in point.swept.items() if key not in _UNLABELLED}
    swept |= given["grid"]
    chosen = _chosen(point.config, given, algorithm)
    name = str(given.get("label", algorithm.name))
    published = given.get("published", name)
    if published:
        for key, value in given["grid"].items():
            published = str(published).replace(f"{{{key}}}", str(value))
    if "label" not in given and "params" not in swept:
        name += _mark(algorithm, chosen, shown=list(map(_last_part, swept)))
    file = point.config["problem"].get("file")
    if file and is_blind(algorithm, read_variant(file)):
        name += BLIND
    suffix = "".join(f" {_last_part(key)}={_brief(value)}" for key, value in swept.items())
    seeds = _seeds(point.config["seeds"])
    return Variant(
        path=given["algorithm"],
        algorithm=algorithm,
        label=name + suffix,
        published=published,
        swept={"algorithm": name, **swept} if point.swept or swept else {},
        chosen=chosen,
        seeds=seeds[:1] if given.get("once") else seeds,
        assume=tuple(map(str, listed(given.get("assume")))),
    )


def _last_part(key: str) -> str:
    return key.split(".")[-1]


def _mark(algorithm: Algorithm, chosen: dict[str, Any], shown: list[str]) -> str:
    """What a label must say of the ingredients that the method's paper lacks."""
    added = {
        name: value for name, value in algorithm.additions(chosen).items() if name not in shown
    }
    if added and added == algorithm.additions(algorithm.repairs):
        return f" {REPAIRED}"
    return "".join(f" +{name}" for name in added)


def addition_notes(variants: Sequence[Variant]) -> list[str]:
    """Return a table's notes on the variants with ingredients that their papers lack."""
    labels: dict[str, dict[str, None]] = {}
    for variant in variants:
        if added := variant.algorithm.additions(variant.chosen):
            labels.setdefault(describe_additions(added), {})[variant.label] = None
    return [f"{', '.join(names)}: {added}." for added, names in labels.items()]


def _expanded(variant: Config) -> list[Config]:
    """One variant for each combination of the values in its grid."""
    if strangers := [key for key in variant if key not in _KEYS]:
        raise unknown("key of a variant", strangers[0], _KEYS)
    grid = variant.get("grid", {})
    if not isinstance(grid, dict):
        raise InputError("a variant's grid must give a list of values for each parameter")
    choices = itertools.product(*map(listed, grid.values()))
    return [{**variant, "grid": dict(zip(grid, choice))} for choice in choices]


def _brief(value: Any) -> str:
    return Path(value).stem if str(value).endswith(YAML) else str(value)


def _seeds(given: Any) -> list[int]:
    with located("seeds"):
        if not listed(given):
            raise InputError("give at least one")
        return list(dict.fromkeys(check_budget(seed=seed)["seed"] for seed in listed(given)))


def _chosen(config: Config, variant: Config, algorithm: Algorithm) -> dict[str, Any]:
    """The parameter set, then the variant's own values, then those of the command line."""
    parameter_set = config["params"]
    for_all = {
        name: value for name, value in parameter_set.items() if name in algorithm.parameter_names
    }
    sections = [parameter_set.get(name, {}) for name in algorithm.sections]
    own = variant.get("params") or {}
    if not isinstance(own, dict):
        own = section(str(own), algorithm)
    typed = {}
    for key, value in config["overrides"].items():
        owner, _, name = key.rpartition(".")
        if owner == algorithm.name or (not owner and name in algorithm.parameter_names):
            typed[name] = value
    return algorithm.overlaid(for_all, *sections, own, variant["grid"], typed)


def _check_parameters(config: Config, algorithms: Sequence[Algorithm]) -> None:
    """A parameter that no algorithm of the experiment has would be ignored in silence."""
    owners = [algorithm.name for algorithm in algorithms]
    names = {name for algorithm in algorithms for name in algorithm.parameter_names}
    read_sections = {name for algorithm in algorithms for name in algorithm.sections}
    sections = {key for key, value in config["params"].items() if isinstance(value, dict)}
    sections -= names - read_sections  # a parameter may be a mapping too, as `profiles` is
    if sections and not sections & read_sections:
        raise InputError(
            f"the parameter set has no section for {' or '.join(dict.fromkeys(owners))}"
        )
    for key in [*config["overrides"], *config["params"].keys() - sections]:
        owner, _, name = str(key).rpartition(".")
        if owner and owner not in owners:
            raise unknown("algorithm of this experiment", owner, set(owners))
        if name not in names:
            raise unknown("parameter", name, names)
