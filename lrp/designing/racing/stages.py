"""The stages of a race, how far each network has come, and whether the budget allows more."""

from collections.abc import Iterable, Sequence
from itertools import product, starmap
from typing import NamedTuple

from lrp.designing.racing.comparing import Results
from lrp.designing.runs import Request
from lrp.model.period import Network

_FIRST_SAMPLE = 3  # days beside the peaks; each later sample has twice as many and one more
_REPEATS = (1, 2, 4)  # the seeds of each stage, if there are few days


class Stage(NamedTuple):
    """The days on which a network is routed, each with so many seeds."""

    days: Sequence[int]
    repeats: int

    @property
    def runs(self) -> int:
        """The runs that a network needs for this stage."""
        return len(self.days) * self.repeats


def _stages_of(results: Results) -> list[Stage]:
    """Few days are routed with more and more seeds, and many on a sample that grows to all."""
    order = results.sample.order
    if results.has_few_days:
        return [Stage(order, repeats) for repeats in _REPEATS]
    stages: list[Stage] = []
    size = _FIRST_SAMPLE
    while not stages or len(stages[-1].days) < len(order):
        stages.append(Stage(order[: len(results.sample.peaks) + size], repeats=1))
        size = 2 * size + 1
    return stages


class Stages:
    """Takes networks through the stages of a race, within its budget.

    So many `runs` may go into the race, beside those that route its leader on every day. The time
    for `reserve` further runs must be left. Each step's name ends with the `mark`.
    """

    def __init__(self, results: Results, *, runs: int, reserve: int, mark: str) -> None:
        self._results = results
        self._router = results.router
        self._runs = runs
        self._reserve = reserve
        self._mark = mark
        self.exempt: set[Network] = set()  # those whose runs do not count against the `runs`
        self.reached: dict[Network, int] = {}  # the last stage of each network
        self.all = _stages_of(results)
        self.last = len(self.all) - 1
        self.whole = 0 if results.has_few_days else self.last  # the first stage with every day

    @property
    def spare_runs(self) -> int:
        """How many of the race's runs are left."""
        return self._runs - self._spent()

    def advance(self, networks: Iterable[Network], number: int, step: str) -> None:
        """Route the networks up to this stage. `step` says why, for the line of progress."""
        networks = list(networks)
        if not networks:
            return
        requests = self._requests(networks, number)
        days = len(self.all[number].days)
        to_come = max(len(requests), self.spare_runs) + self._still_reserved()
        noun = "day" if days == 1 else "days"
        self._router.progress.begin(f"{step} on {days} {noun}{self._mark}", to_come)
        self._router.route(requests)
        for network in networks:
            self.reached[network] = max(number, self.reached.get(network, 0))

    def has_time(self, networks: Iterable[Network], number: int) -> bool:
        """Whether the time limit allows routing the networks up to this stage."""
        return self.has_time_for(len(self._requests(networks, number)))

    def has_time_for(self, runs: int) -> bool:
        """Whether the time limit allows so many runs, beside those that cannot be left out."""
        return not runs or self._router.progress.has_time_for(runs + self._still_reserved())

    def affords(self, networks: Iterable[Network], number: int, share: float = 1.0) -> bool:
        """Whether that stage fits the time limit, and this `share` of the race's runs."""
        runs = len(self._requests(networks, number))
        return self._spent() + runs <= share * self._runs and self.has_time_for(runs)

    def _requests(self, networks: Iterable[Network], number: int) -> set[Request]:
        """The runs that the networks still lack for this stage."""
        stage = self.all[number]
        wanted = set(starmap(Request, product(networks, stage.days, range(stage.repeats))))
        return wanted - self._router.results.keys()

    def _most_days(self) -> int:
        """The most days that a network has had, of those that are not exempt."""
        days = (self._router.days_of(network) for network in self.reached.keys() - self.exempt)
        return max(map(len, days), default=0)

    def _spent(self) -> int:
        """The runs that count against the race's. The leader's days and the exempt ones do not."""
        exempt = sum(len(self._router.days_of(network)) for network in self.exempt)
        return len(self._router.results) - self._most_days() - exempt

    def _still_reserved(self) -> int:
        """The runs that cannot be left out: the reserve, and the days that the leader lacks."""
        return self._reserve + len(self._results.needs.servable) - self._most_days()
