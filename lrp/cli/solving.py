"""`lrp solve`: checks what is asked, searches, and then shows and writes the plan."""

import math
import re
import sys
from argparse import Namespace
from typing import TYPE_CHECKING, Any, NamedTuple

from lrp.cli.inputs import instance_and_variant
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
from lrp.solving.variant import VIOLATION, ProblemVariant, is_blind
from lrp.toolkit.findings import LowerBound
from lrp.toolkit.signals import deferred_signals, sigterm_as_ctrl_c

if TYPE_CHECKING:
    from lrp.solving.execution import Result
    from lrp.solving.registry import Algorithm

# The flags that may be given as KEY=VALUE too.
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
_DIAGNOSIS_SECONDS = 2  # that lns gets if another algorithm has found no plan


class _Request(NamedTuple):
    """What the command asks for, read and checked."""

    instance: Instance
    variant: ProblemVariant | None
    algorithm: "Algorithm"
    parameters: Any
    budget: dict[str, Any]  # the seed, the time limit and the iterations
    workers: int
    start: Solution | None


def solve(arguments: Namespace) -> int:
    """Solve one instance. SIGTERM, as a batch system sends it, keeps the plan as Ctrl-C does."""
    with sigterm_as_ctrl_c() as terminated:
        try:
            status = _solve(arguments)
        except KeyboardInterrupt:
            if not terminated:
                raise
            print("\nterminated", file=sys.stderr)
    return TERMINATED if terminated else status


def _solve(arguments: Namespace) -> int:
    request = _request(arguments)
    outputs = Outputs(arguments, request.instance)
    print(describe(request.instance), flush=True)
    result = _search(request)
    if result is None:
        return NO_RESULT
    print(_headline(request, result))
    if result.findings.interrupted:
        if not result.feasible:
            raise KeyboardInterrupt
        print("interrupted; this is the best plan so far")
    if result.findings.cut_off:
        print("the time limit ended the construction, before the search began")
    if not result.feasible:
        _say_that_none_was_found(request, result)
        return NO_RESULT

    proof = prove(request.instance, result, arguments.bound)
    origin = _origin(request, result, proof.bound)
    with deferred_signals():
        written = outputs.write(result, origin)
        print(plan_summary(request.instance, result.verdict))
        if proof.bound and (arguments.bound or not proof.bound.optimal):
            print("", *distance_to_optimum(result.cost, proof.bound, proof.cheaper), sep="\n")
        if written.paths:
            print(f"\nWrote {', '.join(map(str, written.paths))}")
    if written.problems:
        raise InputError("\n  ".join(written.problems))
    return INTERRUPTED if proof.interrupted else DONE


def _request(arguments: Namespace) -> _Request:
    """Read the inputs, and refuse all that can be refused before the search."""
    from lrp.model.reach import out_of_reach
    from lrp.solving import execution
    from lrp.solving.registry import find

    values = _overrides(arguments)
    algorithm = find(arguments.algorithm)
    instance, variant = instance_and_variant(arguments)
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
        _check_bound(instance, variant, arguments.bound)
    start = None
    if arguments.start:
        start, _ = read_solution(arguments.start, instance, lenient=True)
    return _Request(
        instance=instance,
        variant=variant,
        algorithm=algorithm,
        parameters=parameters,
        budget=budget,
        workers=workers,
        start=start,
    )


def _check_bound(instance: Instance, variant: ProblemVariant | None, seconds: float) -> None:
    from lrp.solving import bounds, execution

    with located("--bound"):
        if variant:
            raise InputError("a bound on the usual cost says nothing of a variant's")
        execution.check_budget(time_limit=seconds)
        execution.check(bounds.relaxed(instance)[0], bounds.METHOD)


def _search(request: _Request) -> "Result | None":
    """Run the algorithm. If a solver or the user's own code fails, say so and return None."""
    from lrp.solving.execution import execute

    algorithm = request.algorithm
    try:
        with progress() as watcher:
            return execute(
                request.instance,
                algorithm,
                request.parameters,
                start=request.start,
                workers=request.workers,
                watcher=watcher,
                variant=request.variant,
                **request.budget,
            )
    except (InputError, BrokenPipeError, MemoryError):
        raise
    except Exception as error:
        if not (algorithm.is_users_code or isinstance(error, SolverError)):
            raise
        print(f"error: {algorithm.name} failed: {algorithm.own.failure(error)}", file=sys.stderr)
        return None


def _headline(request: _Request, result: "Result") -> str:
    """The line that names the method, its seed and its time."""
    from lrp.solving.registry import describe_additions

    method = request.algorithm.name
    if added := request.algorithm.additions(vars(request.parameters)):
        method += f" {describe_additions(added)}"
    if request.variant and is_blind(request.algorithm, request.variant):
        method += f", blind to the variant {request.variant.name}"
    threads = f" on {request.workers} workers" if request.workers > 1 else ""
    return (
        f"{method}, seed {request.budget['seed']}, "
        f"{result.cpu_seconds:.2f} s of CPU time{threads}{proof_of(result.findings.bound)}"
    )


def _origin(request: _Request, result: "Result", bound: LowerBound | None) -> Origin:
    return Origin(
        cpu_seconds=round(result.cpu_seconds, 3),
        algorithm=request.algorithm.name,
        seed=request.budget["seed"],
        not_in_paper=request.algorithm.additions(vars(request.parameters)) or None,
        bound=bound.value if bound else None,
        optimal=bound.optimal if bound else None,
        variant_cost=result.cost if request.variant else None,
    )


def _say_that_none_was_found(request: _Request, result: "Result") -> None:
    if result.routes:
        name = request.algorithm.name
        fault = result.verdict.violations[0]
        what = "returned a wrong solution"
        if fault.kind == VIOLATION:
            what = "found no plan that keeps the variant's rules; in its last"
        print(f"error: {name} {what}: {fault.message}", file=sys.stderr)
    bound = result.findings.bound
    if bound and bound.value == math.inf:
        print("no feasible solution exists")
    else:
        print("no feasible solution was found")
    if not (request.variant and result.routes):
        _explain(request.instance, request.algorithm, result.findings.nearest)


def _overrides(arguments: Namespace) -> dict[str, Any]:
    """Move the settings that spell a flag into the `arguments`, and return the others."""
    if not arguments.overrides:
        return {}
    from lrp.lab.plan.overrides import single

    values = single(arguments.overrides)
    for key in values.keys() & set(_FLAGS):
        setattr(arguments, key, values.pop(key))
    return values


def _chosen(algorithm: "Algorithm", values: dict[str, Any]) -> dict[str, Any]:
    """The parameters that the settings give: those of any named set, and then single ones."""
    from lrp.solving.execution import section

    chosen = section(str(values.pop("params")), algorithm) if "params" in values else {}
    prefix = re.compile(rf"^(params\.|algorithm\.)?({re.escape(algorithm.name)}\.)?")
    typed = {prefix.sub("", key): value for key, value in values.items()}
    return algorithm.overlaid(chosen, typed)


def _explain(instance: Instance, algorithm: "Algorithm", nearest: Solution | None) -> None:
    """Name what is in the way. Only lns keeps the plan that came closest, so ask it if need be."""
    from lrp.solving.execution import solve

    if algorithm.name != "lns":
        second = solve(instance, time_limit=_DIAGNOSIS_SECONDS)
        if second.feasible:
            print("lns finds one: leave out --algorithm")
        nearest = second.findings.nearest
    if nearest:
        print("In the plan that came closest,", *obstacles(instance, nearest), sep="\n  ")
        print(f"{PARTIAL_PLAN}.")
