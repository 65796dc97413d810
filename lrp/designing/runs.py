"""Has the laboratory route networks on days, and keeps what the verifier says of each plan."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from lrp.designing.effort import Effort
from lrp.designing.needs import obstacle
from lrp.designing.progress import Progress
from lrp.lab.run.on_request import Answer, OpenExperiment, RunRequest, runs_for
from lrp.model.errors import SolverError
from lrp.model.instance import TABLES, Instance
from lrp.model.orders import Day
from lrp.model.period import Network, Period
from lrp.model.solution import Route, Solution
from lrp.model.verify import verify
from lrp.solving.anonymous import AnonymousCopy, anonymous_copy

_PLACE_BYTES = 2000  # of an instance for each of its places, beside its tables
_SEEDS_APART = 1000  # between two repeats of a day
_RETRY_FACTOR = 6  # a run that finds no plan is made again with so many times the iterations
_MOST_IN_VAIN = 3  # a network gets no more such retries once so many have failed
Fleet = Counter[tuple[int, int]]  # the number of vehicles, by depot and type


class Request(NamedTuple):
    """A network that is to be routed on the day with this number."""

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


class _Latest(NamedTuple):
    """The stops that were last asked for, and their instance with all sites."""

    stops: Day
    instance: Instance


class Router:
    """Routes networks on the days of one period. The `mark` ends the labels of its runs."""

    def __init__(
        self,
        period: Period,
        lab: OpenExperiment,
        progress: Progress,
        effort: Effort,
        mark: str = "",
    ) -> None:
        self.period = period
        self.progress = progress
        self.effort = effort
        self._lab = lab
        self._mark = mark
        self.results: dict[Request, Routed] = {}
        self.runs = Counter[Network]()  # how many results each network has been given
        self._days: dict[Network, set[int]] = defaultdict(set)
        self._in_vain = Counter[Network]()
        self._latest: _Latest | None = None

    def days_of(self, network: Network) -> set[int]:
        """The days on which the network has been tried."""
        return self._days[network]

    def instance(self, network: Network, stops: Day) -> Instance:
        """The network with these stops. It is made faster if the last one had the same stops."""
        if self._latest is None or self._latest.stops is not stops:
            self._latest = _Latest(stops, self.period.instance_of(stops))
        return self.period.with_network(self._latest.instance, network)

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
        fresh = sorted(set(requests) - self.results.keys(), key=_day_by_day)
        self._route({each: self.period.stops(each.day, each.network) for each in fresh})
        self._route_apart([each for each in fresh if not self.results[each].serves_all])
        self._route_longer([each for each in fresh if self._may_yet_succeed(each)])

    def _may_yet_succeed(self, request: Request) -> bool:
        """Whether its run found no plan, although nothing proves that there is none."""
        routed = self.results[request]
        return routed.solution is None and not routed.is_proved

    def _route_longer(self, failed: Sequence[Request]) -> None:
        """Give these requests longer runs, one of each network at a time, while that helps."""
        while failed := [each for each in failed if self._in_vain[each.network] < _MOST_IN_VAIN]:
            again = _first_of_each_network(failed)
            self._route({each: self.results[each].stops for each in again}, " again", _RETRY_FACTOR)
            self._in_vain.update(each.network for each in again if not self.results[each].solution)
            failed = [each for each in failed if each not in again]

    def _route_apart(self, requests: Sequence[Request]) -> None:
        """Route these requests with a stop for each order, and keep the better result of each."""
        firsts = {request: self.results[request] for request in requests}
        apart = {}
        for request in requests:
            if stops := self.period.stops_apart(request.day, request.network):
                apart[request] = stops
        self._route(apart, " apart")
        for request in apart:
            first = firsts[request]
            second = self.results[request]
            if first.solution and second.solution:
                self.results[request] = min(first, second, key=self.cost_with_ownership)
            elif not second.solution and not first.is_proved:  # it may yet get a longer run
                self.results[request] = first

    def _route(self, requests: Mapping[Request, Day], mark: str = "", factor: int = 1) -> None:
        """Route each request with its stops, and with so many times the usual iterations."""
        waiting: dict[RunRequest, _Run] = {}

        # A generator, so that only the instances of the laboratory's present batch are in memory.
        def asked() -> Iterator[RunRequest]:
            for request, stops in requests.items():
                instance = self.instance(request.network, stops)
                if reason := obstacle(instance):
                    self._note(request, Routed(stops, None, {}, failure=reason, is_proved=True))
                    self.progress.skip()
                    continue
                # The copy has no rents and no closed sites, so a change in those voids no run.
                copy = anonymous_copy(self.period.with_ownership(instance))
                run = _Run(request=request, stops=stops, instance=instance, copy=copy)
                run_request = self._run_request(run, mark, factor)
                waiting[run_request] = run
                yield run_request

        for answer in runs_for(self._lab, asked()):
            run = waiting.pop(answer.request)
            self._note(run.request, _verified(run, answer))
            if answer.is_new:
                self.progress.advance()
            else:
                self.progress.skip()

    def _run_request(self, run: _Run, mark: str, factor: int) -> RunRequest:
        depots = (run.instance.label("depots", depot) for depot in sorted(run.request.network))
        return RunRequest(
            instance=run.copy.instance,
            seed=self.effort.seed + _SEEDS_APART * run.request.repeat,
            iterations=factor * self.effort.iterations(len(run.instance.customers)),
            label=" + ".join(depots) + self._mark + mark,
            day=run.stops.label,
            held_bytes=_bytes_of(run.instance) + _bytes_of(run.copy.instance),
        )

    def _note(self, request: Request, routed: Routed) -> None:
        self.results[request] = routed
        self.runs[request.network] += 1
        self._days[request.network].add(request.day)


def _day_by_day(request: Request) -> tuple[int, list[int], int]:
    return request.day, sorted(request.network), request.repeat


def _verified(run: _Run, answer: Answer) -> Routed:
    """Return the laboratory's answer in the terms of the run's own instance, with its costs."""
    seconds = answer.wall_seconds
    if answer.solution is None:
        return Routed(run.stops, None, {}, failure=answer.cause, wall_seconds=seconds)
    solution = run.copy.restored(answer.solution)
    verdict = verify(run.instance, solution)
    if not verdict.feasible:
        raise SolverError(f"the stored run {answer.key} is wrong: {verdict.violations[0].message}")
    return Routed(run.stops, solution, verdict.costs, wall_seconds=seconds)


def _first_of_each_network(requests: Sequence[Request]) -> list[Request]:
    firsts: dict[Network, Request] = {}
    for request in requests:
        firsts.setdefault(request.network, request)
    return list(firsts.values())


def _bytes_of(instance: Instance) -> int:
    tables = [getattr(instance, name) for name in TABLES]
    table_bytes = sum(table.nbytes for table in tables if table is not None)
    return _PLACE_BYTES * len(instance.places) + table_bytes
