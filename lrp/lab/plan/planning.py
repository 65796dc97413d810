"""From configurations to the list of runs: instance x algorithm x parameters x seed."""

import dataclasses
import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from lrp.formats.text import located
from lrp.lab.data.catalogue import read
from lrp.lab.data.references import check_table
from lrp.lab.plan.config import Config, Point, listed
from lrp.lab.plan.selection import select
from lrp.lab.run.tasks import Task
from lrp.lab.store.runs import Cell, Plan, run_key
from lrp.model.errors import InputError, unknown
from lrp.model.instance import Instance
from lrp.solving.execution import check, check_budget, section
from lrp.solving.registry import Algorithm, find
from lrp.toolkit.fingerprint import short_hash

_VARIANT_KEYS = ("algorithm", "label", "params", "grid", "once", "published")
# These do not set one variant apart from another.
_UNLABELLED = ("algorithm", "instances", "only", "problem", "seed", "seeds")


@dataclass(frozen=True)
class Job:
    cell: Cell
    task: Task


def plan(points: Sequence[Point]) -> tuple[Plan, list[Job]]:
    """Every instance is read, and every setting checked, before anything runs."""
    planner, first = _Planner(), points[0].config
    cells: dict[tuple[str, str, str], Cell] = {}
    jobs: dict[str, Job] = {}
    for point in points:
        for cell, template in planner.cells(point):
            known = cells.setdefault((cell.set, cell.instance, cell.label), cell)
            if known.key != cell.key:
                raise InputError(
                    f"two different variants are both called '{cell.label}'; give each a label"
                )
            known.seeds[:] = dict.fromkeys(known.seeds + cell.seeds)
            for seed in cell.seeds:
                key = run_key(cell.key, seed)
                jobs.setdefault(key, Job(known, dataclasses.replace(template, key=key, seed=seed)))
    table = {**first["table"], "reference": first["reference"], "cpu_index": first["cpu_index"]}
    check_table(table)
    return Plan(_name(first, list(cells.values())), table, list(cells.values())), list(
        jobs.values()
    )


def _name(config: Config, cells: Sequence[Cell]) -> str:
    """It is also the name of a folder."""
    parts = dict.fromkeys([cell.set for cell in cells] + [cell.algorithm for cell in cells])
    name = str(config["name"] or re.sub(r"[^\w.-]+", "-", "-".join(parts))[:80].strip(".-"))
    if not re.fullmatch(
        r'[^\\/:*?"<>|\x00-\x1f.][^\\/:*?"<>|\x00-\x1f]{0,199}', name
    ) or name.startswith("mlflow.db"):
        raise InputError(f"'{name}' cannot name an experiment's folder; choose another name=")
    return name


class _Planner:
    def __init__(self) -> None:
        self._read, self._find = cache(read), cache(find)
        self._code = cache(lambda path: self._find(path).code_digest())

    def cells(self, point: Point) -> Iterator[tuple[Cell, Task]]:
        config = point.config
        entries = select(config["instances"]["sources"], [str(x) for x in listed(config["only"])])
        reading = {"rounding": config["rounding"], "encoding": config["encoding"]}
        instances = [self._read(entry.source, **reading) for entry in entries]
        problem = config["problem"]["name"]
        if problem and all(instance.problem != problem for instance in instances):
            raise InputError(
                f"problem={problem}, but {instances[0].name} is {instances[0].problem}"
            )
        variants = [each for variant in config["variants"] for each in _expanded(variant)]
        algorithms = [self._find(variant["algorithm"]) for variant in variants]
        _check_parameters(config, algorithms)

        for variant, algorithm in zip(variants, algorithms):
            swept = {k: v for k, v in point.swept.items() if k not in _UNLABELLED} | variant["grid"]
            suffix = "".join(f" {key.split('.')[-1]}={_brief(v)}" for key, v in swept.items())
            label = str(variant.get("label", algorithm.name))
            seeds = _seeds(config["seeds"])[: 1 if variant.get("once") else None]
            chosen = _chosen(config, variant, algorithm)
            code = self._code(variant["algorithm"])
            resolved: dict[str, dict[str, Any]] = {}
            for entry, instance in zip(entries, instances):
                kind = problem or instance.problem
                if kind not in resolved:
                    resolved[kind] = dict(vars(algorithm.parameters(kind, chosen)))
                budget = _budget(config, instance)
                check(instance, algorithm, budget["iterations"])
                method = short_hash((algorithm.name, code, sorted(resolved[kind].items())))
                cell = Cell(
                    *entry,
                    label=label + suffix,
                    algorithm=algorithm.name,
                    published=variant.get("published", label),
                    swept={"algorithm": label, **swept} if point.swept or swept else {},
                    method=method,
                    key=short_hash((instance.digest, method, budget)),
                    digest=instance.digest,
                    reading=reading,
                    seeds=list(seeds),
                )
                yield cell, Task("", instance, algorithm, code, resolved[kind], 0, **budget)


def _expanded(variant: Config) -> list[Config]:
    """One variant for each combination of the values in its grid."""
    for key in variant.keys() - set(_VARIANT_KEYS):
        raise unknown("key of a variant", key, _VARIANT_KEYS)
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


def _budget(config: Config, instance: Instance) -> dict[str, Any]:
    """A time limit, if given, replaces the experiment's seconds for each customer."""
    seconds = config["time_limit"]
    if seconds is None and config["seconds_per_customer"] is not None:
        with located("seconds_per_customer"):
            share = check_budget(time_limit=config["seconds_per_customer"])["time_limit"]
        seconds = round(share * len(instance.customers), 9)
    return check_budget(time_limit=seconds, iterations=config["iterations"])


def _chosen(config: Config, variant: Config, algorithm: Algorithm) -> dict[str, Any]:
    """The parameter set, then the variant's own values, then those of the command line."""
    own = variant.get("params") or {}
    values = {
        **{k: v for k, v in config["params"].items() if k in algorithm.parameter_names},
        **config["params"].get(algorithm.name, {}),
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
    if sections and not sections & set(owners):
        raise InputError(
            f"the parameter set has no section for {' or '.join(dict.fromkeys(owners))}"
        )
    for key in [*config["overrides"], *config["params"].keys() - sections]:
        owner, _, name = str(key).rpartition(".")
        if owner and owner not in owners:
            raise unknown("algorithm of this experiment", owner, set(owners))
        if name not in names:
            raise unknown("parameter", name, names)
