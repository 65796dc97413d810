"""`lrp solve`."""

import re
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lrp.cli.files import inputs_of, instance_of
from lrp.cli.main import DONE, INTERRUPTED, NO_RESULT
from lrp.cli.progress import progress
from lrp.cli.proofs import distance_to_optimum, proof_of, prove
from lrp.cli.summary import describe, obstacles, plan_summary
from lrp.formats.plans import geojson, smio_solution, stop_lists
from lrp.formats.plans.solution_file import read_solution, render_solution
from lrp.formats.saving import check_target, render_csv, save_all
from lrp.formats.tables.finding import table_name
from lrp.formats.tables.workbook import render_workbook
from lrp.formats.text import located
from lrp.model.errors import InputError, SolverError
from lrp.model.instance import Instance
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.verify import Verdict

if TYPE_CHECKING:
    from lrp.solving.registry import Algorithm

_PLANS: dict[str, Callable[[Instance, Verdict], str | bytes]] = {
    ".csv": lambda *plan: render_csv(stop_lists.stops_table(*plan)),
    ".geojson": geojson.render_geojson,
    ".sol": smio_solution.render,
    ".xlsx": lambda *plan: render_workbook(
        {
            "stops": stop_lists.stops_table(*plan),
            "routes": stop_lists.routes_table(*plan),
            "depots": stop_lists.depots_table(*plan),
        }
    ),
}
_PICTURES = (".png", ".pdf", ".svg", ".html")
_FLAGS = ("algorithm", "seed", "time_limit", "iterations", "workers", "rounding", "encoding")
_DIAGNOSIS_SECONDS = 2


def solve(arguments: Namespace) -> int:
    from lrp.model.reach import out_of_reach
    from lrp.model.screening import screen
    from lrp.solving import execution
    from lrp.solving.registry import describe_additions, find

    values = _overrides(arguments)
    algorithm, instance = find(arguments.algorithm), instance_of(arguments)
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
            execution.check_budget(time_limit=arguments.bound)
    start = read_solution(arguments.start, instance)[0] if arguments.start else None
    targets = _targets(arguments, instance)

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
                **budget,
            )
    except (InputError, BrokenPipeError):
        raise
    except Exception as error:
        if not (algorithm.sources or algorithm.command or isinstance(error, SolverError)):
            raise
        print(f"error: {algorithm.name} failed: {algorithm.failure(error)}", file=sys.stderr)
        return NO_RESULT
    added = algorithm.additions(vars(parameters))
    method = f"{algorithm.name} {describe_additions(added)}" if added else algorithm.name
    crew = f" on {workers} workers" if workers > 1 else ""
    print(
        f"{method}, seed {budget['seed']}, "
        f"{result.cpu_seconds:.2f} s of CPU time{crew}{proof_of(result.facts)}"
    )
    if interrupted := result.facts.get("interrupted"):
        if not result.feasible:
            raise KeyboardInterrupt
        print("interrupted; this is the best plan so far")
    if not result.feasible:
        if result.routes:
            print(
                f"error: {algorithm.name} returned a wrong solution: "
                + result.verdict.violations[0].message,
                file=sys.stderr,
            )
        print(
            "no feasible solution "
            + ("exists" if result.facts.get("proved_infeasible") else "was found")
        )
        _explain(instance, algorithm, result.facts.get("nearest"))
        return NO_RESULT

    facts = {
        "cpu_seconds": round(result.cpu_seconds, 3),
        "algorithm": algorithm.name,
        "seed": budget["seed"],
    }
    facts |= {"not_in_paper": added} if added else {}
    proof = result.facts
    if arguments.bound and not (interrupted or proof.get("optimal")):
        proof = prove(instance, result, arguments.bound)
        interrupted = proof.get("interrupted")
    facts |= {name: proof[name] for name in ("bound", "optimal") if name in proof}
    files: dict[Path, str | bytes] = {}
    for path in targets:
        if (suffix := path.suffix.lower()) == ".html":
            from lrp.formats.plans.web_map import render_map

            files[path] = render_map(instance, result.verdict, arguments.tiles)
        elif suffix in _PICTURES:
            from lrp.formats.plans.route_map import picture, plot

            files[path] = picture(plot(instance, result), suffix[1:])
        else:
            files[path] = (
                render_solution(instance, result, **facts)
                if suffix == ".json"
                else _PLANS[suffix](instance, result.verdict)
            )
    try:
        save_all(files)
    finally:
        print(plan_summary(instance, result.verdict))
        if "bound" in proof and (arguments.bound or not proof.get("optimal")):
            print("", *distance_to_optimum(result.cost, proof), sep="\n")
    if files:
        print(f"\nWrote {', '.join(map(str, files))}")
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


def _targets(arguments: Namespace, instance: Instance) -> list[Path]:
    """Checked before the search, so that no result is lost to a slip in a file name."""
    wanted = [(path, (".json", *_PLANS)) for path in arguments.out]
    if arguments.plot is not None:
        wanted.append((Path(arguments.plot or f"{instance.name.split('/')[-1]}.png"), _PICTURES))
    page = any(path.suffix.lower() == ".html" for path, _ in wanted)
    if arguments.tiles and not (page and instance.rounding == GREAT_CIRCLE):
        raise InputError("--tiles goes with --plot NAME.html, and places in lat and lon")
    inputs = [*inputs_of(arguments), *([arguments.start] if arguments.start else [])]
    for path, suffixes in wanted:
        if path.suffix.lower() not in suffixes:
            raise InputError(f"{path}: the extension must be one of {', '.join(suffixes)}")
        if path.suffix.lower() in (".geojson", *_PICTURES):
            geojson.require_coordinates(instance)
        if path.suffix.lower() == ".sol":
            smio_solution.require_one_type(instance)
        check_target(path, inputs)
        if (
            path.suffix.lower() in (".csv", ".xlsx", ".json")
            and table_name(path.stem)
            and path.resolve().parent == Path(arguments.instance).resolve()
        ):
            raise InputError(
                f"{path} would be read as a table of the instance; choose another name"
            )
    return [path for path, _ in wanted]


def _explain(instance: Instance, algorithm: "Algorithm", nearest: Any) -> None:
    """Name what is in the way. Only lns keeps the plan that came closest, so ask it if need be."""
    from lrp.solving.execution import solve

    if algorithm.name != "lns":
        if (second := solve(instance, time_limit=_DIAGNOSIS_SECONDS)).feasible:
            print("lns finds one: leave out --algorithm")
        nearest = second.facts.get("nearest")
    if nearest:
        print("In the plan that came closest,", *obstacles(instance, nearest), sep="\n  ")
