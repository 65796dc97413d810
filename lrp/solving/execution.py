"""Runs one algorithm on one instance, and has the verifier price what it returns."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lrp.model.errors import InputError, interruption
from lrp.model.instance import Instance
from lrp.model.items import VehicleType
from lrp.model.reach import out_of_reach
from lrp.model.screening import screen
from lrp.model.solution import Route, Solution
from lrp.model.verify import Verdict, verify
from lrp.solving.registry import Algorithm, find, parameter_set
from lrp.toolkit.context import Context, Shared, Watcher
from lrp.toolkit.parameters import Checked, Count, Positive

_MOST_WORKERS = 256


@dataclass(frozen=True, repr=False)
class Result(Solution):
    """A solution with the verifier's verdict. It has no routes if none was found."""

    verdict: Verdict
    cpu_seconds: float
    curve: Sequence[tuple[float, float]]  # CPU seconds, and the best cost by then
    facts: Mapping[str, Any]  # what the method adds, such as the bound of `exact`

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
    """The seed and limits in one representation; a limit may be None."""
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
    if result.facts.get("interrupted"):
        raise interruption(result)
    if not result.feasible and (reason := out_of_reach(instance)):
        return replace(result, facts={**result.facts, "obstacle": reason})
    return result


def cores() -> int:
    """Those that this process may use, within a container's or a batch job's share."""
    from joblib import cpu_count

    return cpu_count()


def workers_for(algorithm: Algorithm, given: Any) -> int:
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
    values = parameter_set(name).get(algorithm.name)
    if not isinstance(values, dict) and name != "paper":
        raise InputError(f"the parameter set {name} has no section for {algorithm.name}")
    return dict(values or {})


def check(instance: Instance, algorithm: Algorithm, iterations: int | None = None) -> None:
    """Refuse what the algorithm cannot do, before any work."""
    _checked_view(instance, algorithm, iterations)


def _checked_view(
    instance: Instance, algorithm: Algorithm, iterations: int | None
) -> tuple[Instance, list[int]]:
    """What `_anonymous` returns, if the algorithm can solve it."""
    if iterations is not None and not getattr(algorithm.module, "COUNTS_ITERATIONS", True):
        raise InputError(f"{algorithm.name} takes no iteration budget; use a time limit")
    try:
        view, depots = _anonymous(instance)
        algorithm.check(view)
    except InputError as error:
        raise InputError(f"{instance.name}: {error}" if instance.name else str(error)) from None
    return view, depots


def execute(
    instance: Instance,
    algorithm: Algorithm,
    parameters: Any,
    seed: int,
    time_limit: float | None = None,
    iterations: int | None = None,
    start: Solution | None = None,
    shared: Shared | None = None,
    workers: int = 1,
    watcher: Watcher | None = None,
) -> Result:
    view, depots = _checked_view(instance, algorithm, iterations)
    begun = None if start is None else _starting(instance, algorithm, start, depots)
    arguments = [algorithm] if algorithm.command else []
    # The view does not charge for the depots that are forced open.
    sunk = sum(depot.opening_cost for depot in instance.depots if depot.force == "open")
    told = watcher and (lambda spent, cost: watcher(spent, cost + sunk))
    context = Context(view, seed, time_limit, iterations, begun, shared, workers, told)
    found = algorithm.module.search(view, parameters, context, *arguments)
    if not isinstance(found, Solution | None):
        raise TypeError(f"search returned {type(found).__name__}, not a Solution or None")
    reversible = view.symmetric and view.durations is None and "open routes" not in view.features
    solution = _restored(found or Solution([]), depots, reversible)
    verdict = verify(instance, solution)
    if start is not None and (given := verify(instance, start)).cost < verdict.cost:
        solution, verdict = start, given
    seconds = context.elapsed()

    curve = [(when, cost + sunk) for when, cost in context.curve]
    if verdict.cost < (curve[-1][1] * (1 - 1e-12) if curve else math.inf):
        curve.append((seconds, verdict.cost))
    facts = {k: v + sunk if k == "bound" else v for k, v in context.facts.items()}
    if isinstance(facts.get("nearest"), Solution):
        facts["nearest"] = _restored(facts["nearest"], depots, reversible)
    return Result(solution.routes, verdict, seconds, curve, facts)


def _anonymous(instance: Instance) -> tuple[Instance, list[int]]:
    """The instance without names or forced depots, and where each of its depots came from."""
    kept = instance.usable_depots
    places = [*kept, *range(len(instance.depots), len(instance.places))]
    matrix, durations = (
        table if table is None or len(places) == len(table) else table[np.ix_(places, places)]
        for table in (instance.matrix, instance.durations)
    )

    def rehomed(vehicle: VehicleType) -> VehicleType:
        if vehicle.depot in kept:
            return replace(vehicle, depot=kept.index(int(vehicle.depot)))
        return vehicle if vehicle.depot is None else replace(vehicle, depot=None, count=0)

    def unnamed(items: Sequence[Any]) -> list[Any]:
        return [replace(item, id="") if item.id else item for item in items]

    depots = [instance.depots[index] for index in kept]
    depots = [replace(d, force="", opening_cost=0) if d.force else d for d in depots]
    customers, fleet = (
        unnamed(instance.customers),
        unnamed(list(map(rehomed, instance.vehicle_types))),
    )
    parts = unnamed(depots), customers, fleet
    return Instance(*parts, instance.rounding, matrix, durations=durations), kept


def _starting(
    instance: Instance, algorithm: Algorithm, start: Solution, depots: list[int]
) -> Solution:
    if not getattr(algorithm.module, "TAKES_START", False):
        raise InputError(f"{algorithm.name} builds its own start; lns and exact take one")
    for violation in verify(instance, start).violations:
        if violation.kind in ("unknown index", "repeated visit"):
            raise InputError(f"the starting solution does not fit: {violation.message}")
    usable = [route for route in start.routes if route.depot in depots]
    return Solution([replace(route, depot=depots.index(route.depot)) for route in usable])


def _restored(solution: Solution, depots: list[int], reversible: bool) -> Solution:
    """In the instance's own depot numbers, and in one order for equal sets of routes."""
    routes = []
    for route in solution.routes:
        stops = tuple(route.customers)
        depot = depots[route.depot] if 0 <= route.depot < len(depots) else -1
        routes.append((depot, min(stops, stops[::-1]) if reversible else stops, route.vehicle_type))
    return Solution([Route(depot, kind, stops) for depot, stops, kind in sorted(routes) if stops])
