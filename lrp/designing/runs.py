"""Has the laboratory route networks on days, and keeps what the verifier says of each plan."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from lrp.designing.effort import Effort
from lrp.designing.laboratory import Laboratory
from lrp.designing.needs import obstacle
from lrp.designing.progress import Progress
from lrp.lab.plan.planning import Job
from lrp.lab.store.runs import solution_from
from lrp.model.errors import SolverError
from lrp.model.instance import TABLES, Instance
from lrp.model.orders import Day
from lrp.model.period import Network, Period
from lrp.model.solution import Route, Solution
from lrp.model.verify import verify
from lrp.solving.anonymous import AnonymousCopy, anonymous_copy

_BATCH_BYTES = 150e6  # of the instances that wait for a worker at one time
_FEWEST_IN_BATCH = 8  # instances, however large they are
_CUSTOMER_BYTES = 2000
_RETRY_FACTOR = 6  # a run that finds no plan is made again with so many times the iterations
_MOST_IN_VAIN = 3  # a network gets no more such retries once so many have failed
Fleet = Counter[tuple[int, int]]  # the number of vehicles, by depot and type


class Request(NamedTuple):
    network: Network
    day: int
    repeat: int = 0  # further repeats of a day have further seeds


class Routed(NamedTuple):
    """A network on one day: its plan and the verifier's costs by kind, or why there is none."""

    stops: Day  # the customers of the solution are the rows of this day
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
        """The cost of the routes. Skip costs are left out, since one may dwarf all the rest."""
        return sum(cost for kind, cost in self.costs.items() if kind not in ("depots", "skipped"))

    @property
    def routes(self) -> Sequence[Route]:
        """The routes of the plan; none if there is no plan."""
        return self.solution.routes if self.solution else ()

    @property
    def serves_all(self) -> bool:
        """Whether there is a plan that skips no stop."""
        return sum(len(route.customers) for route in self.routes) == len(self.stops.customers)

    @property
    def vehicles(self) -> Fleet:
        """The number of vehicles that drive, by depot and type."""
        return Counter((route.depot, route.vehicle_type) for route in self.routes)


class _Run(NamedTuple):
    """A request on its way through the laboratory."""

    request: Request
    stops: Day
    instance: Instance
    copy: AnonymousCopy  # what the solver gets
    job: Job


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

    def instance(self, network: Network, stops: Day) -> Instance:
        """The network with these stops. It is made faster if the last one had the same stops."""
        if self._latest is None or self._latest[0] is not stops:
            self._latest = stops, self.period.instance_of(stops)
        return self.period.with_network(self._latest[1], network)

    def ownership(self, fleet: Fleet) -> float:
        """What it costs for one day to have these vehicles."""
        costs = self.period.ownership_costs
        return math.fsum(costs[kind] * count for (_, kind), count in fleet.items())

    def cost_with_ownership(self, plan: Routed) -> float:
        """The day's cost, if its vehicles were had for that day alone."""
        return plan.cost + self.ownership(plan.vehicles)

    def route(self, requests: Iterable[Request]) -> None:
        """Put a result for each request into `results`.

        A day that fails, or skips a customer, is tried with a stop for each order. One that still
        fails gets a longer run.
        """
        fresh = sorted(
            set(requests) - self.results.keys(), key=lambda r: (r.day, sorted(r.network), r.repeat)
        )
        self._route({r: self.period.stops(r.day, r.network) for r in fresh})
        self._route_apart({r: self.results[r] for r in fresh if not self.results[r].serves_all})
        failed = [r for r in fresh if not (self.results[r].solution or self.results[r].is_proved)]
        while failed := [r for r in failed if self._in_vain[r.network] < _MOST_IN_VAIN]:
            again = _first_of_each_network(failed)
            self._route({r: self.results[r].stops for r in again}, " again", _RETRY_FACTOR)
            self._in_vain.update(r.network for r in again if not self.results[r].solution)
            failed = [request for request in failed if request not in again]

    def _route_apart(self, firsts: Mapping[Request, Routed]) -> None:
        """Route these requests with a stop for each order, and keep the better result of each."""
        apart = {r: stops for r in firsts if (stops := self.period.stops_apart(r.day, r.network))}
        self._route(apart, " apart")
        for request in apart:
            first, second = firsts[request], self.results[request]
            if first.solution and second.solution:
                self.results[request] = min(first, second, key=self.cost_with_ownership)
            elif not second.solution and not first.is_proved:  # it may yet get a longer run
                self.results[request] = first

    def _route(self, requests: Mapping[Request, Day], mark: str = "", factor: int = 1) -> None:
        """Route each request with its stops, and with so many times the usual iterations.

        The instances are made a batch at a time, so that memory does not grow with the days.
        """
        batch: list[_Run] = []
        held = 0.0
        for request, stops in requests.items():
            instance = self.instance(request.network, stops)
            if reason := obstacle(instance):
                self._note(request, Routed(stops, None, {}, reason, is_proved=True))
                self.progress.skip()
                continue
            # The copy has no rents and no closed sites, so a change in those voids no run.
            copy = anonymous_copy(self.period.with_ownership(instance))
            names = (instance.label("depots", depot) for depot in sorted(request.network))
            job = self._lab.job(
                copy.instance,
                day=stops.label,
                label=" + ".join(names) + self._mark + mark,
                seed=self.effort.seed + 1000 * request.repeat,
                iterations=factor * self.effort.iterations(len(instance.customers)),
            )
            run = _Run(request, stops, instance, copy, job)
            if job.task.key in self._lab.finished:
                self._keep(run)
                self.progress.skip()
                continue
            batch.append(run)
            held += _bytes_of(instance) + _bytes_of(copy.instance)
            if held > _BATCH_BYTES and len(batch) >= _FEWEST_IN_BATCH:
                self._run(batch)
                batch, held = [], 0.0
        self._run(batch)

    def _run(self, batch: list[_Run]) -> None:
        by_key = defaultdict(list)
        for run in batch:
            by_key[run.job.task.key].append(run)
        for key in self._lab.run(run.job for run in batch):
            for run in by_key[key]:
                self._keep(run)
            self.progress.advance()

    def _keep(self, run: _Run) -> None:
        key = run.job.task.key
        routes, cause, seconds = self._lab.finished[key]
        if routes is None:
            self._note(run.request, Routed(run.stops, None, {}, cause, wall_seconds=seconds))
            return
        solution = run.copy.restored(solution_from(routes))
        if not (verdict := verify(run.instance, solution)).feasible:
            raise SolverError(f"the stored run {key} is wrong: {verdict.violations[0].message}")
        self._note(run.request, Routed(run.stops, solution, verdict.costs, wall_seconds=seconds))

    def _note(self, request: Request, routed: Routed) -> None:
        self.results[request] = routed
        self.runs[request.network] += 1
        self._days[request.network].add(request.day)


def _first_of_each_network(requests: Sequence[Request]) -> list[Request]:
    firsts: dict[Network, Request] = {}
    for request in requests:
        firsts.setdefault(request.network, request)
    return list(firsts.values())


def _bytes_of(instance: Instance) -> int:
    tables = (table for name in TABLES if (table := getattr(instance, name)) is not None)
    return _CUSTOMER_BYTES * len(instance.places) + sum(table.nbytes for table in tables)
