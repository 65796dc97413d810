"""`lrp solve`."""

import math
import re
import sys
from argparse import Namespace
from typing import TYPE_CHECKING, Any

from lrp.cli.files import instance_and_variant
from lrp.cli.main import DONE, INTERRUPTED, NO_RESULT, TERMINATED
from lrp.cli.outputs import Outputs
from lrp.cli.progress import progress
from lrp.cli.proofs import distance_to_optimum, proof_of, prove
from lrp.cli.summary import describe, obstacles, plan_summary
from lrp.formats.plans.solution_file import Origin, read_solution
from lrp.formats.text import located
from lrp.model.errors import InputError, SolverError
from lrp.model.instance import Instance
from lrp.model.screening import PARTIAL_PLAN, screen
from lrp.model.solution import Solution
from lrp.toolkit.signals import deferred_signals, sigterm_as_ctrl_c

if TYPE_CHECKING:
    from lrp.solving.registry import Algorithm

_FLAGS = (
    "algorithm",
    "seed",
    "time_limit",
    "iterations",
    "workers",
    "rounding",
    "encoding",
    "problem",
)
_DIAGNOSIS_SECONDS = 2


def solve(arguments: Namespace) -> int:
    """SIGTERM, as a batch system sends it, keeps the plan as Ctrl-C does."""
    with sigterm_as_ctrl_c() as terminated:
        try:
            status = _solve(arguments)
        except KeyboardInterrupt:
            if not terminated:
                raise
            print("\nterminated", file=sys.stderr)
    return TERMINATED if terminated else status


def _solve(arguments: Namespace) -> int:
    from lrp.model.reach import out_of_reach
    from lrp.solving import execution
    from lrp.solving.registry import describe_additions, find

    values = _overrides(arguments)
    algorithm, (instance, variant) = find(arguments.algorithm), instance_and_variant(arguments)
    screen(instance)
    if reason := out_of_reach(instance):
        raise InputError(f"{instance.name or arguments.instance}: {reason}")
    parameters = algorithm.parameters(instance.problem, _chosen(algorithm, values))
    budget = execution.check_budget(
        seed=arguments.seed, time_limit=arguments.time_limit, iterations=arguments.iterations
    )
    execution.check(instance, algorithm, budget["iterations"])
    workers = execution.workers_for(algorithm, arguments.workers)
    if arguments.bound is not None:
        with located("--bound"):
            if variant:
                raise InputError("a bound on the usual cost says nothing of a variant's")
            from lrp.solving import bounds

            execution.check_budget(time_limit=arguments.bound)
            execution.check(bounds.relaxed(instance)[0], bounds.METHOD)
    start = read_solution(arguments.start, instance, True)[0] if arguments.start else None
    outputs = Outputs(arguments, instance)

    print(describe(instance), flush=True)
    try:
        with progress() as watcher:
            result = execution.execute(
                instance,
                algorithm,
                parameters,
                start=start,
                workers=workers,
                watcher=watcher,
                variant=variant,
                **budget,
            )
    except (InputError, BrokenPipeError, MemoryError):
        raise
    except Exception as error:
        if not (algorithm.is_users_code or isinstance(error, SolverError)):
            raise
        print(f"error: {algorithm.name} failed: {algorithm.own.failure(error)}", file=sys.stderr)
        return NO_RESULT
    added = algorithm.additions(vars(parameters))
    method = f"{algorithm.name} {describe_additions(added)}" if added else algorithm.name
    if variant and not algorithm.is_users_code:
        method += f", blind to the variant {variant.name}"
    threads = f" on {workers} workers" if workers > 1 else ""
    print(
        f"{method}, seed {budget['seed']}, "
        f"{result.cpu_seconds:.2f} s of CPU time{threads}{proof_of(result.findings.bound)}"
    )
    if result.findings.interrupted:
        if not result.feasible:
            raise KeyboardInterrupt
        print("interrupted; this is the best plan so far")
    if result.findings.cut_off:
        print("the time limit ended the construction, before the search began")
    if not result.feasible:
        if result.routes:
            print(
                f"error: {algorithm.name} returned a wrong solution: "
                + result.verdict.violations[0].message,
                file=sys.stderr,
            )
        proved = result.findings.bound and result.findings.bound.value == math.inf
        print(f"no feasible solution {'exists' if proved else 'was found'}")
        if not (variant and result.routes):
            _explain(instance, algorithm, result.findings.nearest)
        return NO_RESULT

    bound, interrupted, cheaper = prove(instance, result, arguments.bound)
    origin = Origin(
        round(result.cpu_seconds, 3),
        algorithm.name,
        budget["seed"],
        not_in_paper=added or None,
        bound=bound.value if bound else None,
        optimal=bound.optimal if bound else None,
        variant_cost=result.cost if variant else None,
    )
    with deferred_signals():
        written, problems = outputs.write(result, origin)
        print(plan_summary(instance, result.verdict))
        if bound and (arguments.bound or not bound.optimal):
            print("", *distance_to_optimum(result.cost, bound, cheaper), sep="\n")
        if written:
            print(f"\nWrote {', '.join(map(str, written))}")
    if problems:
        raise InputError("\n  ".join(problems))
    return INTERRUPTED if interrupted else DONE


def _overrides(arguments: Namespace) -> dict[str, Any]:
    """Those that are not another spelling of a flag."""
    if not arguments.overrides:
        return {}
    from lrp.lab.plan.overrides import single

    values = single(arguments.overrides)
    for key in values.keys() & set(_FLAGS):
        setattr(arguments, key, values.pop(key))
    return values


def _chosen(algorithm: "Algorithm", values: dict[str, Any]) -> dict[str, Any]:
    from lrp.solving.execution import section

    chosen = section(str(values.pop("params")), algorithm) if "params" in values else {}
    prefix = re.compile(rf"^(params\.|algorithm\.)?({re.escape(algorithm.name)}\.)?")
    return chosen | {prefix.sub("", key): value for key, value in values.items()}


def _explain(instance: Instance, algorithm: "Algorithm", nearest: Solution | None) -> None:
    """Name what is in the way. Only lns keeps the plan that came closest, so ask it if need be."""
    from lrp.solving.execution import solve

    if algorithm.name != "lns":
        if (second := solve(instance, time_limit=_DIAGNOSIS_SECONDS)).feasible:
            print("lns finds one: leave out --algorithm")
        nearest = second.findings.nearest
    if nearest:
        print("In the plan that came closest,", *obstacles(instance, nearest), sep="\n  ")
        print(f"{PARTIAL_PLAN}.")
