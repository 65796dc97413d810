"""Runs one algorithm on one instance, and has the verifier price what it returns."""

import math
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from lrp.model.errors import InputError, interruption
from lrp.model.instance import Instance
from lrp.model.reach import out_of_reach
from lrp.model.screening import screen
from lrp.model.solution import Solution
from lrp.model.verify import Verdict, verify
from lrp.solving.anonymous import AnonymousCopy, anonymous_copy
from lrp.solving.parameter_sets import parameter_set
from lrp.solving.registry import Algorithm, find
from lrp.solving.route_tables import Columns
from lrp.solving.variant import ProblemVariant, verify_under
from lrp.solving.variant_file import read_variant
from lrp.toolkit.context import Context, Shared, Watcher
from lrp.toolkit.findings import Findings
from lrp.toolkit.parameters import Checked, Count, Positive
from lrp.toolkit.route_function import RouteFunction

_MOST_WORKERS = 256
_MOST_DIGITS = 8  # of a number of workers that is read at all; `int` refuses thousands
_ROUNDING = 1e-12  # the share by which two sums for the same cost may differ


@dataclass(frozen=True, repr=False)
class Result(Solution):
    """A solution with the verifier's verdict. It has no routes if none was found."""

    verdict: Verdict
    cpu_seconds: float
    curve: Sequence[tuple[float, float]]  # CPU seconds, and the best cost by then
    facts: Mapping[str, Any]  # what the method adds, such as the bound of `exact`
    # The typed form of a bundled method's facts. It is not public.
    findings: Findings = field(default_factory=Findings, compare=False)

    @property
    def cost(self) -> float:
        """The verified cost; infinite if no feasible solution was found."""
        return self.verdict.cost

    @property
    def feasible(self) -> bool:
        """Whether the solution breaks no rule."""
        return self.verdict.feasible

    def __repr__(self) -> str:
        outcome = f"cost={self.cost:.10g}" if self.feasible else "infeasible"
        return f"Result({outcome}, {len(self.routes)} routes, {self.cpu_seconds:.2f} s)"


@dataclass(frozen=True)
class _Budget(Checked):
    seed: Count = 0
    time_limit: Positive = 1.0
    iterations: Count = 0


def check_budget(**given: Any) -> dict[str, Any]:
    """Check the seed and the limits, and return them in one representation. A limit may be None."""
    stated = {name: value for name, value in given.items() if value is not None or name == "seed"}
    checked = _Budget(**stated)
    return given | {name: getattr(checked, name) for name in stated}


def solve(
    instance: Instance,
    algorithm: str | os.PathLike[str] = "lns",
    seed: int = 1,
    time_limit: float | None = None,
    *,
    iterations: int | None = None,
    params: str | os.PathLike[str] | Mapping[str, Any] | None = None,
    start: Solution | None = None,
    workers: int | str = 1,
    problem: str | os.PathLike[str] | None = None,
    columns: Columns | None = None,
) -> Result:
    """Solve with a bundled algorithm, or with the one that a YAML file describes.

    `params` is a mapping of values, or the name or file of a parameter set. `problem` is the file
    of a variant of the problem, and `columns` has values for its columns. On Ctrl-C, the
    `KeyboardInterrupt` from `lns` or `exact` has the best plan so far as its `result`.
    """
    method = find(os.fspath(algorithm))
    chosen = params if isinstance(params, Mapping | None) else section(os.fspath(params), method)
    budget = check_budget(seed=seed, time_limit=time_limit, iterations=iterations)
    variant = None
    if problem is not None:
        variant = read_variant(Path(problem))
        _refuse_interpolations(variant)
        instance = variant.adapted(instance)
        variant = variant.on(instance, variant.checked_columns(columns or {}))
    elif columns:
        raise InputError("columns are those of a variant; name its file with problem=")
    screen(instance)
    parameters = method.parameters(instance.problem, chosen or {})
    threads = workers_for(method, workers)
    result = execute(
        instance, method, parameters, start=start, workers=threads, variant=variant, **budget
    )
    if result.findings.interrupted:
        raise interruption(result)
    obstacle = None if result.feasible else out_of_reach(instance)
    if obstacle:
        return replace(result, facts={**result.facts, "obstacle": obstacle})
    return result


def cores() -> int:
    """The cores that this process may use, within a container's or a batch job's share."""
    from joblib import cpu_count

    return cpu_count()


def workers_for(algorithm: Algorithm, given: Any) -> int:
    """The number of threads that `given`, a number or "auto", means for this algorithm."""
    able = getattr(algorithm.module, "TAKES_WORKERS", False)
    if given == "auto":
        return cores() if able else 1
    digits = str(given)
    count = int(digits) if digits.isdecimal() and len(digits) <= _MOST_DIGITS else 0
    if not 1 <= count <= _MOST_WORKERS:
        raise InputError(f"workers is {given!r}; write a number from 1 to {_MOST_WORKERS}, or auto")
    if count > 1 and not able:
        raise InputError(f"{algorithm.name} works on one core; lns takes more workers")
    return count


def section(name: str, algorithm: Algorithm) -> dict[str, Any]:
    """The algorithm's values in the parameter set with this name or file."""
    sections = [parameter_set(name).get(each) for each in algorithm.sections]
    found = [each for each in sections if isinstance(each, dict)]
    if not found and name != "paper":
        raise InputError(f"the parameter set {name} has no section for {algorithm.name}")
    return algorithm.overlaid(*found)


def check(instance: Instance, algorithm: Algorithm, iterations: int | None = None) -> AnonymousCopy:
    """Refuse what the algorithm cannot do, before any work. Return the copy that it would get."""
    if iterations is not None and not getattr(algorithm.module, "COUNTS_ITERATIONS", True):
        raise InputError(
            f"{algorithm.name} takes no iteration budget; use a time limit. In an experiment, "
            "params.iterations= sets that of the published searches alone"
        )
    try:
        copy = anonymous_copy(instance)
        algorithm.check(copy.instance)
    except InputError as error:
        raise InputError(f"{instance.name}: {error}" if instance.name else str(error)) from None
    return copy


def execute(
    instance: Instance,
    algorithm: Algorithm,
    parameters: Any,
    *,
    seed: int,
    time_limit: float | None = None,
    iterations: int | None = None,
    start: Solution | None = None,
    shared: Shared | None = None,
    workers: int = 1,
    watcher: Watcher | None = None,
    variant: ProblemVariant | None = None,
) -> Result:
    """Run the algorithm on an anonymous copy, and verify its answer on the instance itself.

    The result is never dearer than `start`. `shared` holds constructions that other seeds have
    made, and `watcher` is told how far the run is. A `variant` of the problem prices the answer.
    """
    copy = check(instance, algorithm, iterations)
    if start is not None:
        _check_start(instance, algorithm, start)
    # A variant may care for the direction of a route, and its cost has the forced depots' rents.
    restored = copy.restored_as_it_is if variant else copy.restored
    sunk = 0.0 if variant else copy.sunk_cost

    def watch(spent: float | None, cost: float) -> None:
        if watcher:
            watcher(spent, cost + sunk)

    def price(own: Solution) -> float:
        return verify_under(variant, instance, restored(own)).cost

    context = Context(
        copy.instance,
        seed,
        time_limit=time_limit,
        iterations=iterations,
        start=None if start is None else copy.translated(start),
        shared=shared,
        workers=workers,
        watcher=watch if watcher else None,
        columns=_columns_for(copy, variant) if variant else None,
        parameters=variant.parameters if variant else None,
        pricing=price if variant else None,
        route_function=_function_for(copy, instance, variant) if variant else None,
    )
    solution = restored(_searched(copy.instance, algorithm, parameters, context=context))
    verdict = verify_under(variant, instance, solution)
    if start is not None:
        start_verdict = verify_under(variant, instance, start)
        if start_verdict.cost < verdict.cost:
            solution, verdict = start, start_verdict
    seconds = context.elapsed()

    curve = [(when, cost + sunk) for when, cost in context.curve]
    findings = _restored(context.findings, copy)
    if variant:
        # A method that is blind to it may have passed over a cheaper solution, and a bound on the
        # usual cost says nothing of the variant's.
        curve = [(when, cost) for when, cost in curve if cost >= verdict.cost]
        findings = replace(findings, bound=None)
    last_cost = curve[-1][1] if curve else math.inf
    if verdict.cost < last_cost * (1 - _ROUNDING):
        curve.append((seconds, verdict.cost))
    facts = findings.as_facts() | context.facts
    if "bound" in context.facts:  # a user's method has proved it on the copy
        facts["bound"] = context.facts["bound"] + copy.sunk_cost
    return Result(
        solution.routes,
        verdict=verdict,
        cpu_seconds=seconds,
        curve=curve,
        facts=facts,
        findings=findings,
    )


def _searched(
    instance: Instance, algorithm: Algorithm, parameters: Any, context: Context
) -> Solution:
    """What the algorithm's `search` returns; a solution with no routes if it found none."""
    if algorithm.command:
        found = algorithm.module.search(instance, parameters, context, algorithm)
    else:
        found = algorithm.module.search(instance, parameters, context)
    if not isinstance(found, Solution | None):
        raise TypeError(f"search returned {type(found).__name__}, not a Solution or None")
    return Solution([]) if found is None else found


def _refuse_interpolations(variant: ProblemVariant) -> None:
    """Only the commands resolve them. Here one would pass for a text, and so for some number."""
    for name, value in variant.parameters.items():
        if re.search(r"(?<!\\)\$\{", repr(value)):
            raise InputError(
                f"{variant.name}: the parameter '{name}' has an interpolation, which lrp.solve "
                "cannot resolve; write its value, or use the command lrp solve"
            )


def _columns_for(copy: AnonymousCopy, variant: ProblemVariant) -> Columns:
    """The variant's columns, without the depots that the copy lacks."""
    of_depots = {
        name: tuple(values[depot] for depot in copy.depots)
        for name, values in variant.columns["depots"].items()
    }
    return {**variant.columns, "depots": of_depots}


def _function_for(
    copy: AnonymousCopy, instance: Instance, variant: ProblemVariant
) -> RouteFunction | None:
    """The variant's function of a route. It numbers places as the original does."""
    function = variant.route_function(instance)
    if function is None:
        return None
    return replace(function, places=np.r_[copy.depots, function.places[len(instance.depots) :]])


def _restored(findings: Findings, copy: AnonymousCopy) -> Findings:
    """What was found on the copy, as it holds for the original."""
    nearest, bound = findings.nearest, findings.bound
    if nearest is not None:
        nearest = copy.restored(nearest)
    if bound is not None:
        bound = replace(bound, value=bound.value + copy.sunk_cost)
    return replace(findings, nearest=nearest, bound=bound)


def _check_start(instance: Instance, algorithm: Algorithm, start: Solution) -> None:
    if not getattr(algorithm.module, "TAKES_START", False):
        raise InputError(f"{algorithm.name} builds its own start; lns and exact take one")
    for violation in verify(instance, start).violations:
        if violation.kind in ("unknown index", "repeated visit"):
            raise InputError(f"the starting solution does not fit: {violation.message}")
