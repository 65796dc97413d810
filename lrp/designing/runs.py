"""Has the laboratory route networks on days, and keeps what the verifier says of each plan."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from lrp.designing.effort import Effort
from lrp.designing.needs import obstacle
from lrp.designing.progress import Progress
from lrp.lab.plan.options import Config
from lrp.lab.plan.planning import Job, keys_of, table_of
from lrp.lab.run.experiment import record
from lrp.lab.run.runners import Runner
from lrp.lab.run.tasks import FAILED, OK, Task
from lrp.lab.store.database import Store
from lrp.lab.store.runs import Cell, RunPlan, run_key, solution_from
from lrp.model.errors import SolverError
from lrp.model.instance import TABLES, Instance
from lrp.model.orders import Day
from lrp.model.period import Network, Period
from lrp.model.solution import Route, Solution
from lrp.model.verify import verify
from lrp.solving.anonymous import AnonymousCopy, anonymous_copy
from lrp.solving.registry import find

_BATCH_BYTES, _FEWEST_IN_BATCH = 150e6, 8  # of the instances that wait for a worker at one time
_CUSTOMER_BYTES = 2000
_RETRY_FACTOR = 6  # a run that finds no plan is made again with so many times the iterations
_MOST_IN_VAIN = 3  # a network gets no more such retries once so many have failed


class Finished(NamedTuple):
    """What is kept of a run."""

    routes: str | list[list] | None  # as the store has them; None if no plan was found
    cause: str
    wall_seconds: float


class Laboratory:
    """The store and the runner, for runs of `lns` whose default parameters `tuning` overrides.

    All of a study's runs are one experiment.
    """

    def __init__(
        self, name: str, tuning: Mapping[str, float], config: Config, store: Store, runner: Runner
    ) -> None:
        self._store, self._runner, self._algorithm = store, runner, find("lns")
        self._code = self._algorithm.code_digest()
        self._parameters = dict(vars(self._algorithm.parameters("default", tuning)))
        self._name = re.sub(r"[^\w.-]+", "-", f"design-{name}")[:80].strip("-")
        self._table, self._cells = table_of(config, []), dict[str, Cell]()
        method, _ = keys_of(self._algorithm.name, self._code, self._parameters, "", {})
        self.finished = {
            key: Finished(
                run["routes"] if run["status"] == OK else None, run["cause"], run["wall_seconds"]
            )
            for key, run in store.runs({method}).items()
            if run["status"] != FAILED
        }

    def job(self, instance: Instance, *, day: str, label: str, seed: int, iterations: int) -> Job:
        """The job of routing an instance. The `day` and the `label` name its run in the store."""
        algorithm, budget = self._algorithm, {"time_limit": None, "iterations": iterations}
        method, key = keys_of(algorithm.name, self._code, self._parameters, instance.digest, budget)
        names = {"set": self._name, "instance": day, "source": "", "label": label}
        cell = Cell(
            **names, algorithm=algorithm.name, published=None, swept={}, method=method, key=key,
            digest=instance.digest, reading={"rounding": None}, seeds=[],
        )  # fmt: skip
        cell = self._cells.setdefault(f"{label}\n{day}", cell)
        if cell.key == key and seed not in cell.seeds:
            cell.seeds.append(seed)
        task = Task(
            run_key(key, seed),
            instance,
            algorithm,
            self._code,
            self._parameters,
            seed,
            None,
            iterations,
        )
        return Job(cell, task)

    def run(self, jobs: Iterable[Job]) -> Iterator[str]:
        """Make the runs, store each as it ends, and yield its key."""
        waiting = {job.task.key: job for job in jobs}
        if waiting:
            RunPlan(self._name, self._table, list(self._cells.values())).save(self._store)
        for task, outcome in self._runner.run([job.task for job in waiting.values()]):
            job = waiting[task.key]
            if (outcome := record(self._store, self._name, job, outcome)).status == FAILED:
                raise SolverError(
                    f"routing {job.cell.label} on day {job.cell.instance} failed: {outcome.cause}"
                )
            routes = outcome.routes if outcome.status == OK else None
            self.finished[task.key] = Finished(
                routes, outcome.cause, outcome.measures["wall_seconds"]
            )
            yield task.key


class Request(NamedTuple):
    network: Network
    day: int
    repeat: int = 0  # further repeats of a day have further seeds


class Routed(NamedTuple):
    """A network on one day: its plan and the verifier's costs by kind, or why there is none."""

    solution: Solution | None
    costs: dict[str, float]
    failure: str = ""
    is_proved: bool = False  # whether the failure is certain
    wall_seconds: float = 0.0

    @property
    def cost(self) -> float:
        """The day's cost with the rent, but without that of owning the vehicles."""
        return sum(self.costs.values())

    @property
    def running_cost(self) -> float:
        """The part of the cost that depends on the routes."""
        return self.cost - self.costs["depots"]

    @property
    def routes(self) -> Sequence[Route]:
        """The routes of the plan; none if there is no plan."""
        return self.solution.routes if self.solution else ()

    @property
    def vehicles(self) -> Counter[tuple[int, int]]:
        """The number of vehicles that drive, by depot and type."""
        return Counter((route.depot, route.vehicle_type) for route in self.routes)


class Router:
    """Routes networks on the days of one period. The `mark` ends the labels of its runs."""

    def __init__(
        self, period: Period, lab: Laboratory, progress: Progress, effort: Effort, mark: str = ""
    ) -> None:
        self.period, self.progress, self.effort = period, progress, effort
        self._lab, self._mark = lab, mark
        self.results: dict[Request, Routed] = {}
        self.runs = Counter[Network]()  # how many results each network has been given
        self._days: dict[Network, set[int]] = defaultdict(set)
        self._in_vain = Counter[Network]()
        self._latest: tuple[Day, Instance] | None = None

    def days_of(self, network: Network) -> set[int]:
        """The days on which the network has been tried."""
        return self._days[network]

    def instance(self, network: Network, day: int) -> Instance:
        """The network on that day. It is made faster if the last one was of the same day."""
        stops = self.period.stops(day, network)
        if self._latest is None or self._latest[0] is not stops:
            self._latest = stops, self.period.instance(day, network)
        return self.period.with_network(self._latest[1], network)

    def route(self, requests: Iterable[Request]) -> None:
        """Put a result for each request into `results`."""
        fresh = sorted(
            set(requests) - self.results.keys(), key=lambda r: (r.day, sorted(r.network), r.repeat)
        )
        self._route(fresh, 1)
        failed = [r for r in fresh if not (self.results[r].solution or self.results[r].is_proved)]
        while failed := [r for r in failed if self._in_vain[r.network] < _MOST_IN_VAIN]:
            again = list({request.network: request for request in failed[::-1]}.values())
            self._route(again, _RETRY_FACTOR)
            self._in_vain.update(r.network for r in again if not self.results[r].solution)
            failed = [request for request in failed if request not in again]

    def _route(self, requests: Iterable[Request], factor: int) -> None:
        """The instances are made a batch at a time, so that memory does not grow with the days."""
        batch: list[tuple[Request, Instance, AnonymousCopy, Job]] = []
        held = 0.0
        for request in requests:
            instance = self.instance(request.network, request.day)
            if reason := obstacle(instance):
                self._note(request, Routed(None, {}, reason, is_proved=True))
                self.progress.skip()
                continue
            # The copy has no rents and no closed sites, so a change in those voids no run.
            copy = anonymous_copy(self.period.with_ownership(instance))
            job = self._job(request, copy.instance, factor)
            if job.task.key in self._lab.finished:
                self._keep(request, instance, copy, job)
                self.progress.skip()
                continue
            batch.append((request, instance, copy, job))
            held += _bytes_of(instance) + _bytes_of(copy.instance)
            if held > _BATCH_BYTES and len(batch) >= _FEWEST_IN_BATCH:
                self._run(batch)
                batch, held = [], 0.0
        self._run(batch)

    def _job(self, request: Request, instance: Instance, factor: int) -> Job:
        names = (self.period.base.label("depots", depot) for depot in sorted(request.network))
        return self._lab.job(
            instance,
            day=self.period.days[request.day].label,
            label=" + ".join(names) + self._mark + " again" * (factor > 1),
            seed=self.effort.seed + 1000 * request.repeat,
            iterations=factor * self.effort.iterations(len(instance.customers)),
        )

    def _run(self, batch: list[tuple[Request, Instance, AnonymousCopy, Job]]) -> None:
        by_key = defaultdict(list)
        for entry in batch:
            by_key[entry[-1].task.key].append(entry)
        for key in self._lab.run(entry[-1] for entry in batch):
            for entry in by_key[key]:
                self._keep(*entry)
            self.progress.advance()

    def _keep(self, request: Request, instance: Instance, copy: AnonymousCopy, job: Job) -> None:
        routes, cause, seconds = self._lab.finished[job.task.key]
        if routes is None:
            self._note(request, Routed(None, {}, cause, wall_seconds=seconds))
            return
        solution = copy.restored(solution_from(routes))
        if not (verdict := verify(instance, solution)).feasible:
            raise SolverError(
                f"the stored run {job.task.key} is wrong: {verdict.violations[0].message}"
            )
        self._note(request, Routed(solution, verdict.costs, wall_seconds=seconds))

    def _note(self, request: Request, routed: Routed) -> None:
        self.results[request] = routed
        self.runs[request.network] += 1
        self._days[request.network].add(request.day)


def _bytes_of(instance: Instance) -> int:
    tables = (table for name in TABLES if (table := getattr(instance, name)) is not None)
    return _CUSTOMER_BYTES * len(instance.places) + sum(table.nbytes for table in tables)
