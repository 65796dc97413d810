"""Runs one algorithm on one instance, and has the verifier price what it returns."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from lrp.model.errors import InputError, interruption
from lrp.model.instance import Instance
from lrp.model.reach import out_of_reach
from lrp.model.screening import screen
from lrp.model.solution import Solution
from lrp.model.verify import Verdict, verify
from lrp.solving.anonymous import AnonymousCopy, anonymous_copy
from lrp.solving.registry import Algorithm, find, parameter_set
from lrp.solving.variant import Columns, ProblemVariant, verify_under
from lrp.toolkit.context import Context, Shared, Watcher
from lrp.toolkit.findings import Findings
from lrp.toolkit.parameters import Checked, Count, Positive

_MOST_WORKERS = 256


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
        return self.verdict.cost

    @property
    def feasible(self) -> bool:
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
    checked = _Budget(**{k: v for k, v in given.items() if v is not None or k == "seed"})
    return {
        name: None if value is None else getattr(checked, name) for name, value in given.items()
    }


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
) -> Result:
    """Solve with a bundled algorithm, or with the one that a YAML file describes.

    `params` is a mapping of values, or the name or file of a parameter set. On Ctrl-C, the
    `KeyboardInterrupt` from `lns` or `exact` has the best plan so far as its `result`.
    """
    method = find(os.fspath(algorithm))
    chosen = params if isinstance(params, Mapping | None) else section(os.fspath(params), method)
    budget = check_budget(seed=seed, time_limit=time_limit, iterations=iterations)
    screen(instance)
    parameters = method.parameters(instance.problem, chosen or {})
    threads = workers_for(method, workers)
    result = execute(instance, method, parameters, start=start, workers=threads, **budget)
    if result.findings.interrupted:
        raise interruption(result)
    if not result.feasible and (reason := out_of_reach(instance)):
        return replace(result, facts={**result.facts, "obstacle": reason})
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
    count = int(given) if str(given).isdecimal() and len(str(given)) < 9 else 0
    if not 1 <= count <= _MOST_WORKERS:
        raise InputError(f"workers is {given!r}; write a number from 1 to {_MOST_WORKERS}, or auto")
    if count > 1 and not able:
        raise InputError(f"{algorithm.name} works on one core; lns takes more workers")
    return count


def section(name: str, algorithm: Algorithm) -> dict[str, Any]:
    """The algorithm's values in the parameter set with this name or file."""
    sections = [parameter_set(name).get(each) for each in algorithm.sections]
    if not (found := [each for each in sections if isinstance(each, dict)]) and name != "paper":
        raise InputError(f"the parameter set {name} has no section for {algorithm.name}")
    return {key: value for values in found for key, value in values.items()}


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
    context = Context(
        copy.instance,
        seed,
        time_limit=time_limit,
        iterations=iterations,
        start=start and copy.translated(start),
        shared=shared,
        workers=workers,
        watcher=watcher and (lambda spent, cost: watcher(spent, cost + sunk)),
        columns=_columns_for(copy, variant) if variant else None,
        pricing=(lambda own: variant.verify(instance, restored(own)).cost) if variant else None,
    )
    arguments = [algorithm] if algorithm.command else []
    found = algorithm.module.search(copy.instance, parameters, context, *arguments)
    if not isinstance(found, Solution | None):
        raise TypeError(f"search returned {type(found).__name__}, not a Solution or None")
    solution = restored(found or Solution([]))
    verdict = verify_under(variant, instance, solution)
    if start is not None and (given := verify_under(variant, instance, start)).cost < verdict.cost:
        solution, verdict = start, given
    seconds = context.elapsed()

    curve = [(when, cost + sunk) for when, cost in context.curve]
    if variant:  # a method that is blind to it may have passed over a cheaper solution
        curve = [point for point in curve if point[1] >= verdict.cost]
    if verdict.cost < (curve[-1][1] * (1 - 1e-12) if curve else math.inf):
        curve.append((seconds, verdict.cost))
    findings = _restored(context.findings, copy)
    if variant:  # a bound on the usual cost says nothing of the variant's
        findings = replace(findings, bound=None)
    own = {k: v + copy.sunk_cost if k == "bound" else v for k, v in context.facts.items()}
    return Result(
        solution.routes,
        verdict=verdict,
        cpu_seconds=seconds,
        curve=curve,
        facts=findings.as_facts() | own,
        findings=findings,
    )


def _columns_for(copy: AnonymousCopy, variant: ProblemVariant) -> Columns:
    """The variant's columns, without the depots that the copy lacks."""
    depots = variant.columns["depots"].items()
    return {**variant.columns, "depots": {k: tuple(v[d] for d in copy.depots) for k, v in depots}}


def _restored(findings: Findings, copy: AnonymousCopy) -> Findings:
    """What was found on the copy, as it holds for the original."""
    nearest, bound = findings.nearest, findings.bound
    return replace(
        findings,
        nearest=nearest and copy.restored(nearest),
        bound=bound and replace(bound, value=bound.value + copy.sunk_cost),
    )


def _check_start(instance: Instance, algorithm: Algorithm, start: Solution) -> None:
    if not getattr(algorithm.module, "TAKES_START", False):
        raise InputError(f"{algorithm.name} builds its own start; lns and exact take one")
    for violation in verify(instance, start).violations:
        if violation.kind in ("unknown index", "repeated visit"):
            raise InputError(f"the starting solution does not fit: {violation.message}")
