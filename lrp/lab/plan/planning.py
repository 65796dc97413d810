"""From configurations to the list of runs: instance x algorithm x parameters x seed."""

import dataclasses
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from lrp.formats.tables.options import Options
from lrp.formats.text import located
from lrp.formats.yaml_file import render_yaml
from lrp.lab.data.reader import Reader
from lrp.lab.data.references import check_table
from lrp.lab.plan.composing import advice_on
from lrp.lab.plan.config import Point, as_yaml
from lrp.lab.plan.options import GROUPS, Config, listed
from lrp.lab.plan.selection import Entry, select
from lrp.lab.plan.variants import BLIND, Variant, addition_notes, variants_of
from lrp.lab.run.tasks import Task
from lrp.lab.store.runs import Cell, RunPlan, check_name, run_key
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.solving.execution import check, check_budget, workers_for
from lrp.solving.registry import Algorithm, find
from lrp.solving.variant import digest_under, read_variant
from lrp.toolkit.fingerprint import short_hash

# These choose among options, two of which may well come to the same runs.
_SELECTING = (*GROUPS, "only")


@dataclass(frozen=True)
class Job:
    cell: Cell
    task: Task


class Planner:
    """Reads each instance and each algorithm once, however many plans it makes."""

    def __init__(self) -> None:
        self._read, self._find = cache(Reader().read), cache(find)
        self._code = cache(lambda path: self._find(path).code_digest())

    def plan(self, points: Sequence[Point]) -> tuple[RunPlan, list[Job]]:
        """Every instance is read, and every setting checked, before anything runs."""
        cells: dict[tuple[str, str, str], Cell] = {}
        jobs: dict[str, Job] = {}
        variants: list[Variant] = []
        runs_of_points: list[set[str]] = []
        # Costs under different roundings do not compare, so each rounding has sets of its own.
        has_roundings = len({point.config["rounding"] for point in points}) > 1
        for point in points:
            runs_of_points.append(runs := set())
            variants += (own := variants_of(point, self._find))
            for cell, template in self._cells(point.config, own):
                if has_roundings and (rounding := point.config["rounding"]):
                    cell = dataclasses.replace(cell, set=f"{cell.set}-{rounding}")
                known = cells.setdefault((cell.set, cell.instance, cell.label), cell)
                if known.key != cell.key:
                    raise InputError(
                        f"two different variants are both called '{cell.label}'; give each a label"
                    )
                known.seeds[:] = dict.fromkeys(known.seeds + cell.seeds)
                for seed in cell.seeds:
                    task = dataclasses.replace(template, key=run_key(cell.key, seed), seed=seed)
                    jobs.setdefault(task.key, Job(known, task))
                    runs.add(task.key)
        _check_sweep(points, runs_of_points)
        first, planned = points[0].config, list(cells.values())
        name, table = _name(first, planned), table_of(first, variants)
        quoted = (str(name) for point in points for name in point.config["table"]["quoted"])
        table["quoted"] = list(dict.fromkeys(quoted))
        return RunPlan(name, table, planned, as_yaml(points, name)), list(jobs.values())

    def _cells(self, config: Config, variants: Sequence[Variant]) -> Iterator[tuple[Cell, Task]]:
        entries, problem = entries_of(config), config["problem"]["name"]
        for variant in variants:
            algorithm, code = variant.algorithm, self._code(variant.path)
            workers = _workers(config, algorithm)
            reading = _reading(config) | ({"assume": variant.assume} if variant.assume else {})
            instances, priced = zip(*(self._read(entry.source, **reading) for entry in entries))
            if problem and all(instance.problem != problem for instance in instances):
                raise InputError(
                    f"problem={problem}, but {instances[0].name} is {instances[0].problem}"
                )
            resolved: dict[str, dict[str, Any]] = {}
            for entry, instance, pricing in zip(entries, instances, priced):
                kind = problem or instance.problem
                if kind not in resolved:
                    resolved[kind] = dict(vars(algorithm.parameters(kind, variant.chosen)))
                budget = _budget(config, instance)
                budget |= {"workers": workers} if workers > 1 else {}
                check(instance, algorithm, budget["iterations"])
                digest = digest_under(pricing, instance)
                method, key = keys_of(algorithm.name, code, resolved[kind], digest, budget)
                cell = cell_of(entry, variant, reading, method, key, digest)
                yield (
                    cell,
                    Task(
                        "", instance, algorithm, code, resolved[kind], 0, **budget, variant=pricing
                    ),
                )


def _check_sweep(points: Sequence[Point], runs_of_points: Sequence[set[str]]) -> None:
    """Refuse a swept key that changes no run, since one run would be shown as several."""
    for key in points[0].asked:
        if key in _SELECTING or len({repr(point.swept[key]) for point in points}) == 1:
            continue
        by_other_values: dict[str, set[frozenset[str]]] = {}
        for point, runs in zip(points, runs_of_points):
            others = repr([value for name, value in point.swept.items() if name != key])
            by_other_values.setdefault(others, set()).add(frozenset(runs))
        if all(len(different) == 1 for different in by_other_values.values()):
            message = f"nothing uses the swept key {key}: its values all give the same runs"
            if not key.startswith(("params.", "algorithm.", "problem.parameters.")):
                message += f"; {advice_on(key)}"
            raise InputError(message)


def keys_of(
    name: str, code: str, parameters: dict[str, Any], digest: str, budget: dict[str, Any]
) -> tuple[str, str]:
    """The hash of a method's code and parameters, and that of those with an instance and budget."""
    method = short_hash((name, code, sorted(parameters.items())))
    return method, short_hash((digest, method, budget))


def plan(points: Sequence[Point]) -> tuple[RunPlan, list[Job]]:
    return Planner().plan(points)


def entries_of(config: Config) -> list[Entry]:
    return select(config["instances"]["sources"], [str(x) for x in listed(config["only"])])


def cell_of(
    entry: Entry, variant: Variant, reading: dict[str, Any], method: str, key: str, digest: str
) -> Cell:
    names = variant.label, variant.algorithm.name, variant.published
    return Cell(*entry, *names, variant.swept, method, key, digest, reading, list(variant.seeds))


def table_of(config: Config, variants: Sequence[Variant]) -> dict[str, Any]:
    table = {**config["table"], "reference": config["reference"], "cpu_index": config["cpu_index"]}
    check_table(table)
    notes = [*addition_notes(variants), *table["notes"]]
    if file := config["problem"].get("file"):
        notes.insert(0, f"Costs are those of the variant {read_variant(file).name}.")
        if any(BLIND in variant.label for variant in variants):
            notes.insert(1, "A blind method searches by the usual costs and rules alone.")
        if any(key.startswith("problem.parameters") for each in variants for key in each.swept):
            notes.insert(1, "Each value of its parameters prices differently, which gaps include.")
        # No published figure is for the variant.
        table |= {"published": [], "competitors": None, "rivals": [], "excluded": []}
    return table | {"notes": notes}


def _reading(config: Config) -> dict[str, Any]:
    """The arguments of `Reader.read`. They are stored with the plan."""
    options = Options(**{name: config[name] for name in ("ignore", "columns", "keep")})
    given = {
        "ignore": tuple(options.ignore),
        "columns": tuple(options.columns),
        "keep": tuple(options.keep),
        "days_per_year": config["days_per_year"],
        "problem": config["problem"].get("file"),
        "problem_parameters": _problem_parameters(config["problem"]),
    }
    always = {"rounding": config["rounding"], "encoding": config["encoding"]}
    return always | {name: value for name, value in given.items() if value not in ((), None)}


def _problem_parameters(problem: Config) -> str | None:
    """Return the parameters of the user's variant as `Reader.read` takes them, if it has any."""
    parameters = problem.get("parameters")
    if not parameters:
        return None
    if not problem.get("file"):
        raise InputError(
            "nothing uses problem.parameters: only a variant of your own has parameters; "
            "name one with problem=FILE.yaml"
        )
    return render_yaml(parameters)


def _name(config: Config, cells: Sequence[Cell]) -> str:
    """It is also the name of a folder."""
    parts = dict.fromkeys([cell.set for cell in cells] + [cell.algorithm for cell in cells])
    if file := config["problem"].get("file"):
        parts = {read_variant(file).name: None} | parts
    name = str(config["name"] or re.sub(r"[^\w.-]+", "-", "-".join(parts))[:80].strip(".-"))
    return check_name(name, "choose another name=")


def _workers(config: Config, algorithm: Algorithm) -> int:
    workers = workers_for(algorithm, config["workers"])
    if workers > 1 and config["runner"]["backend"] != "joblib":
        raise InputError("a run on a cluster has one core; leave out workers=")
    return workers


def _budget(config: Config, instance: Instance) -> dict[str, Any]:
    """A time limit, if given, replaces the experiment's seconds for each customer."""
    seconds = config["time_limit"]
    if seconds is None and config["seconds_per_customer"] is not None:
        with located("seconds_per_customer"):
            share = check_budget(time_limit=config["seconds_per_customer"])["time_limit"]
        seconds = round(share * len(instance.customers), 9)
    return check_budget(time_limit=seconds, iterations=config["iterations"])
