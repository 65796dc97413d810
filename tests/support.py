"""Random instances, slow and obvious solvers, and helpers for tests that start processes."""

import csv
import functools
import gzip
import itertools
import math
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import numpy as np

import lrp
from lrp import Customer, Depot, Instance, Route, Solution, VehicleType
from lrp.lab.plan.options import defaults
from lrp.lab.report.tables.comparison import Comparison
from lrp.lab.report.tables.details import details
from lrp.lab.store.runs import Cell, RunPlan, run_key, runs_frame
from lrp.lns.annealing.job import AnnealingJob
from lrp.lns.plans.priced import residual_beside
from lrp.lns.plans.routes import NO_ROUTES, arrays_of, solution_of
from lrp.lns.preparation.problem import problem_in_order
from lrp.lns.search import Search
from lrp.solving.parameter_sets import bundled
from lrp.solving.registry import find
from lrp.solving.variant import verify_under, view_of
from lrp.toolkit.context import Context

ROOT = Path(__file__).parent.parent
ALGORITHMS = bundled("algorithm")
KINDS = ("clrp", "lrph", "mdvrp", "hfvrp", "everything")


def random_instance(kind, seed, customers=8):
    """Tight enough that limits often bind. "everything" has all features, and a lopsided matrix."""
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    sited, timed = kind in ("clrp", "lrph", "everything"), kind in ("mdvrp", "everything")

    def place():
        return rng.uniform(0, 50, 2).tolist()

    visits = [
        Customer(*place(), int(rng.integers(0, 10)), timed * rng.uniform(0, 5))
        for _ in range(customers)
    ]
    total = sum(customer.demand for customer in visits)
    depots = [
        Depot(
            *place(),
            0.7 * total + 9 if sited else None,
            sited * rng.uniform(5, 40),
            1 + customers // 3 if timed else None,
        )
        for _ in range(1 if kind == "hfvrp" else 2 + (customers > 5))
    ]
    longest = 150 if timed else None
    fleet = [VehicleType(16, 8 * sited, max_duration=longest)]
    if kind not in ("clrp", "mdvrp"):
        fleet = [VehicleType(11, 4, 0.8, customers, longest), VehicleType(22, 9, 1.3, 1, longest)]
    instance = Instance(depots, visits, fleet)
    if kind != "everything":
        return instance
    matrix = instance.distance_matrix()
    return Instance(depots, visits, fleet, matrix=matrix * rng.uniform(0.7, 1.2, matrix.shape))


def partitions(items):
    if not items:
        yield []
        return
    for rest in partitions(items[1:]):
        yield [[items[0]], *rest]
        for index, group in enumerate(rest):
            yield [*rest[:index], [items[0], *group], *rest[index + 1 :]]


def subsets(items):
    return (part for size in range(len(items) + 1) for part in itertools.combinations(items, size))


def brute_force(instance, variant=None):
    """The optimal cost, by trying every partition, depot and vehicle with its best order."""
    function = variant.route_function(instance) if variant else None
    m, everyone = len(instance.depots), range(len(instance.customers))

    @functools.cache
    def best(depot, vehicle, group):
        def merit(route):
            verdict = lrp.verify(instance, Solution([route]))
            broken = {each.kind for each in verdict.violations} - {
                "missing visit",
                "limit on depots",
            }
            if broken or not function:
                return bool(broken), verdict.trips[0].cost
            cost, excess = function(view_of(instance, verdict.trips[0]))
            return excess > 1e-9, cost

        single = instance.vehicle_types[vehicle].max_trips == 1
        reloads = [()] if single else subsets(range(1, len(group)))
        ways = itertools.product(itertools.permutations(group), reloads)
        route = min((Route(depot, vehicle, *way) for way in ways), key=merit)
        return [] if merit(route)[0] else [route]

    least, kinds = math.inf, range(len(instance.vehicle_types))
    for skipped in subsets([c for c in everyone if instance.customers[c].skip_cost < math.inf]):
        for groups in partitions([c for c in everyone if c not in skipped]):
            options = [
                [route for d in range(m) for v in kinds for route in best(d, v, tuple(group))]
                for group in groups
            ]
            for routes in itertools.product(*options):
                least = min(least, verify_under(variant, instance, Solution(routes)).cost)
    return least


def solve_if_able(instance, algorithm, **options):
    """The result of a short run, or None if the algorithm refuses the instance."""
    if algorithm in ("lns", "pyvrp"):
        options.setdefault("iterations", 3000 if algorithm == "lns" else 200)
    try:
        return lrp.solve(instance, algorithm, **options)
    except lrp.InputError as error:
        if "cannot handle" not in str(error):
            raise
        return None


def lns_search(instance, seed, **values):
    """The state of a search in which the customers keep their numbers."""
    problem = problem_in_order(instance, np.arange(len(instance.places)))
    parameters, context = find("lns").parameters("clrp", values), Context(instance, seed)
    return Search(problem, parameters, context, lambda _: None)


def lns_job(search, **changes):
    """New routes for all customers from all depots, with no iterations, but for the `changes`."""
    job = AnnealingJob(
        plan=NO_ROUTES,
        customers=search.customers,
        residual=residual_beside(search.problem, NO_ROUTES),
        depots=frozenset(range(len(search.network.depots))),
        penalties=search.annealer.penalties.first,
        seed=search.seed(),
        hot=5.0,
        cold=0.5,
        infeasible_share=0.1,
    )
    return job._replace(**changes)


def lns_arrays(search, routes):
    return arrays_of(list(routes), search.customers)


def lns_solution(search, plan):
    return solution_of(plan, search.problem.order - len(search.network.depots))


def write_files(folder, **tables):
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in tables.items():
        (folder / f"{name}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


def read_csv(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def plugin(folder, name, body, **parameters):
    """An algorithm that runs `body` and then gives each customer a route from the first depot."""
    lines = "".join(f"    {line}\n" for line in body.strip().splitlines())
    (folder / f"{name}.py").write_text(
        "import os, pathlib, signal, time\nimport lrp\n\n"
        f"def search(instance, parameters, context):\n{lines}"
        "    return lrp.Solution([lrp.Route(0, 0, [c]) for c in range(len(instance.customers))])\n"
    )
    (folder / f"{name}.yaml").write_text(f"target: {name}.py\nparameters: {parameters}\n")
    return folder / f"{name}.yaml"


def two_customers(folder):
    """A route for each costs 2 x 5 + 2 x 10 = 30; one route for both costs 20."""
    customers = "id,x,y,demand\na,3,4,1\nb,6,8,1\n"
    return write_files(
        folder, customers=customers, depots="id,x,y\nd,0,0\n", vehicles="capacity\n5\n"
    )


def start(*words, module="lrp", **options):
    command = [sys.executable, "-m", module, *map(str, words)]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.Popen(command, text=True, start_new_session=True, **options)


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def restore(dump, folder):
    folder.mkdir()
    with closing(sqlite3.connect(folder / "mlflow.db")) as database:
        database.executescript(gzip.decompress(dump.read_bytes()).decode())


def experiment(costs, **settings):
    """`costs` has, for each instance name and variant, a cost for each seed; None is a failure."""
    cells, stored = [], {}
    for (name, label), each in costs.items():
        key = f"{name}{label}"
        cells.append(
            Cell(
                *name.split("/"),
                name,
                label,
                label,
                label,
                {},
                "",
                key,
                "",
                {"rounding": None},
                list(range(len(each))),
            )
        )
        for seed, cost in enumerate(each):
            run = (
                {"status": "ok", "cost": cost, "cpu_seconds": 2.0, "cpu": "A CPU"}
                if cost
                else {"status": "failed"}
            )
            stored[run_key(key, seed)] = run
    plan = RunPlan(
        "study",
        defaults()["table"] | {"reference": "published", "cpu_index": None} | settings,
        cells,
    )
    return plan, runs_frame(plan, stored)


def detailed(plan, runs, ratings=None):
    """The tables with every figure, by name."""
    return details(Comparison(plan, runs, ratings or {}))


def columns_of(table):
    """Each column's values, by its headings joined into one."""
    names = (name if isinstance(name, tuple) else [name] for name in table.frame)
    titles = (" ".join(filter(None, name)) for name in names)
    return {title: own.tolist() for title, (_, own) in zip(titles, table.frame.items())}


def latex_log(folder, name):
    """Compile a document, which must fit its pages, and return what pdfLaTeX says."""
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", name]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-900:]
    assert "Overfull" not in done.stdout and "too large" not in done.stdout, done.stdout[-900:]
    return done.stdout


def paper_with(folder, *fragments):
    """Compile an article that has only booktabs and these fragments."""
    body = "".join(rf"\input{{journal/{name}.tex}}\clearpage" for name in fragments)
    head = r"\documentclass{article}\usepackage{booktabs}"
    (folder / "paper.tex").write_text(rf"{head}\begin{{document}}{body}\end{{document}}")
    return latex_log(folder, "paper.tex")
