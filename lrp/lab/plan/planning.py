"""From configurations to the list of runs: instance x algorithm x parameters x seed."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain
from typing import Any, NamedTuple

from lrp.formats.tables.options import Options
from lrp.formats.text import located
from lrp.formats.yaml_file import render_yaml
from lrp.lab.data.reader import Reader
from lrp.lab.data.references import check_table
from lrp.lab.plan.composing import advice_on
from lrp.lab.plan.config import Point, as_yaml
from lrp.lab.plan.options import GROUPS, Config, listed
from lrp.lab.plan.selection import ListedInstance, select
from lrp.lab.plan.variants import BLIND, Variant, addition_notes, variants_of
from lrp.lab.run.tasks import Task
from lrp.lab.store.runs import Cell, CellNames, RunPlan, check_name, run_key
from lrp.model.errors import InputError
from lrp.model.instance import WIDER_PROBLEM, Instance
from lrp.solving.execution import check, check_budget, workers_for
from lrp.solving.registry import Algorithm, find
from lrp.solving.variant import ProblemVariant, digest_under
from lrp.solving.variant_file import read_variant
from lrp.toolkit.fingerprint import short_hash

# These choose among options, two of which may well come to the same runs.
_SELECTING = (*GROUPS, "only")
_LONGEST_MADE_NAME = 80  # characters of an experiment's name that is made from other names


@dataclass(frozen=True)
class Job:
    """One run: the task for a worker, and the cell of the plan to which it belongs."""

    cell: Cell
    task: Task


class Planned(NamedTuple):
    """An experiment's plan, and a job for each of its different runs."""

    plan: RunPlan
    jobs: list[Job]


class Planner:
    """Reads each instance and each algorithm once, however many plans it makes."""

    def __init__(self) -> None:
        self._read = cache(Reader().read)
        self._find = cache(find)
        self._code = cache(lambda path: self._find(path).code_digest())

    def plan(self, points: Sequence[Point]) -> Planned:
        """Plan the points as one experiment. This reads every instance and checks every setting."""
        cells: dict[CellNames, Cell] = {}
        jobs: dict[str, Job] = {}
        variants: list[Variant] = []
        runs_of_points: list[set[str]] = []
        # Costs under different roundings do not compare, so each rounding has sets of its own.
        has_roundings = len({point.config["rounding"] for point in points}) > 1
        for point in points:
            own_variants = variants_of(point, self._find)
            runs = set()
            for cell, template in self._templates(point.config, own_variants):
                if has_roundings:
                    cell = cell.in_set_of_its_rounding()
                merged = _merge(cell, cells)
                for seed in cell.seeds:
                    task = replace(template, key=run_key(cell.key, seed), seed=seed)
                    jobs.setdefault(task.key, Job(merged, task))
                    runs.add(task.key)
            variants += own_variants
            runs_of_points.append(runs)
        _check_sweep(points, runs_of_points)
        name = _name(points[0].config, list(cells.values()))
        table = table_of(points[0].config, variants)
        quoted = chain.from_iterable(point.config["table"]["quoted"] for point in points)
        table["quoted"] = list(dict.fromkeys(map(str, quoted)))
        run_plan = RunPlan(
            name=name, table=table, cells=list(cells.values()), config=as_yaml(points, name)
        )
        return Planned(run_plan, list(jobs.values()))

    def _templates(
        self, config: Config, variants: Sequence[Variant]
    ) -> Iterator[tuple[Cell, Task]]:
        """Yield the cell of each variant on each instance, with a task that lacks key and seed."""
        entries = entries_of(config)
        problem = config["problem"]["name"]
        for variant in variants:
            algorithm = variant.algorithm
            code = self._code(variant.path)
            workers = _workers(config, algorithm)
            reading = _reading(config, variant)
            instances, pricings = zip(*(self._read(entry.source, **reading) for entry in entries))
            kinds = {instance.problem for instance in instances}
            if problem and problem not in {*kinds, *map(WIDER_PROBLEM.get, kinds)}:
                raise InputError(
                    f"problem={problem}, but {instances[0].name} is {instances[0].problem}"
                )
            parameters_by_problem: dict[str, dict[str, Any]] = {}
            for entry, instance, pricing in zip(entries, instances, pricings):
                kind = problem or instance.problem
                if kind not in parameters_by_problem:
                    resolved = algorithm.parameters(kind, variant.chosen)
                    parameters_by_problem[kind] = dict(vars(resolved))
                parameters = parameters_by_problem[kind]
                budget = _budget(config, instance, workers)
                check(instance, algorithm, budget["iterations"])
                digest = digest_under(pricing, instance)
                method = method_key(algorithm.name, code, parameters)
                key = cell_key(method, digest, budget)
                cell = cell_of(entry, variant, reading, method=method, key=key, digest=digest)
                template = Task(
                    key="",
                    instance=instance,
                    algorithm=algorithm,
                    code=code,
                    parameters=parameters,
                    seed=0,
                    variant=pricing,
                    **budget,
                )
                yield cell, template


def _merge(cell: Cell, cells: dict[CellNames, Cell]) -> Cell:
    """Add the cell to the others, or its seeds to the one with its names. Return the one kept."""
    kept = cells.setdefault(cell.names, cell)
    if kept.key != cell.key:
        raise InputError(
            f"two different variants are both called '{cell.label}'; give each a label"
        )
    kept.seeds[:] = dict.fromkeys(kept.seeds + cell.seeds)
    return kept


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


def method_key(algorithm: str, code: str, parameters: dict[str, Any]) -> str:
    """Hash an algorithm's name, the digest of its code, and all its parameters."""
    return short_hash((algorithm, code, sorted(parameters.items())))


def cell_key(method: str, digest: str, budget: dict[str, Any]) -> str:
    """Hash a method's key, an instance's digest and a budget, whose order of keys counts."""
    return short_hash((digest, method, budget))


def plan(points: Sequence[Point]) -> Planned:
    """Plan the points as one experiment, with a planner of its own."""
    return Planner().plan(points)


def entries_of(config: Config) -> list[ListedInstance]:
    """Return the instances that the configuration selects."""
    return select(config["instances"]["sources"], list(map(str, listed(config["only"]))))


def cell_of(
    entry: ListedInstance,
    variant: Variant,
    reading: dict[str, Any],
    *,
    method: str,
    key: str,
    digest: str,
) -> Cell:
    """Return the cell of a variant on an instance. `Cell` explains the other arguments."""
    return Cell(
        set=entry.set,
        instance=entry.instance,
        source=entry.source,
        label=variant.label,
        algorithm=variant.algorithm.name,
        published=variant.published,
        swept=variant.swept,
        method=method,
        key=key,
        digest=digest,
        reading=reading,
        seeds=list(variant.seeds),
    )


def table_of(config: Config, variants: Sequence[Variant]) -> dict[str, Any]:
    """Return the checked settings of an experiment's table, with the notes on its variants."""
    table = {**config["table"], "reference": config["reference"], "cpu_index": config["cpu_index"]}
    check_table(table)
    notes = [*addition_notes(variants), *table["notes"]]
    if file := config["problem"].get("file"):
        problem = read_variant(file)
        notes.insert(0, f"Costs are those of the variant {problem.name}.")
        if any(BLIND in variant.label for variant in variants):
            notes.insert(1, "A blind method searches without the variant's own costs and rules.")
        if any(key.startswith("problem.parameters") for each in variants for key in each.swept):
            notes.insert(1, "Each value of its parameters prices differently, which gaps include.")
        elif problem.best_known and _prices_as_in_its_file(config, problem):
            table["best_known"] = problem.best_known_costs()
        # No bundled figure is for the variant.
        table |= {"published": [], "competitors": None, "rivals": [], "excluded": []}
    return table | {"notes": notes}


def _prices_as_in_its_file(config: Config, problem: ProblemVariant) -> bool:
    """Whether no setting changes the costs, so that the variant's best-known ones apply."""
    parameters = {**problem.parameters, **config["problem"]["parameters"]}
    return parameters == problem.parameters and not config["rounding"]


def _reading(config: Config, variant: Variant) -> dict[str, Any]:
    """The arguments of `Reader.read`. They are stored with the plan."""
    options = Options(**{name: config[name] for name in ("ignore", "columns", "keep")})
    given = {
        "ignore": tuple(options.ignore),
        "columns": tuple(options.columns),
        "keep": tuple(options.keep),
        "days_per_year": config["days_per_year"],
        "problem": config["problem"].get("file"),
        "problem_parameters": _problem_parameters(config["problem"]),
        "assume": variant.assume,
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
    """Return the given name, or else one made from the problem's variant, sets and algorithms."""
    parts = [cell.set for cell in cells] + [cell.algorithm for cell in cells]
    if file := config["problem"].get("file"):
        parts.insert(0, read_variant(file).name)
    made = as_folder_name("-".join(dict.fromkeys(parts))).strip(".-")
    return check_name(str(config["name"] or made), "choose another name=")


def as_folder_name(text: str) -> str:
    """Cut the text short, with a dash for the signs that an experiment's folder should not have."""
    return re.sub(r"[^\w.-]+", "-", text)[:_LONGEST_MADE_NAME]


def _workers(config: Config, algorithm: Algorithm) -> int:
    workers = workers_for(algorithm, config["workers"])
    if workers > 1 and config["runner"]["backend"] != "joblib":
        raise InputError("a run on a cluster has one core; leave out workers=")
    return workers


def _budget(config: Config, instance: Instance, workers: int) -> dict[str, Any]:
    """A time limit, if given, replaces the experiment's seconds for each customer."""
    seconds = config["time_limit"]
    if seconds is None and config["seconds_per_customer"] is not None:
        with located("seconds_per_customer"):
            share = check_budget(time_limit=config["seconds_per_customer"])["time_limit"]
        seconds = round(share * len(instance.customers), 9)
    budget = check_budget(time_limit=seconds, iterations=config["iterations"])
    if workers > 1:
        budget["workers"] = workers
    return budget
