"""Races networks on a growing sample of days. After each stage, the dearer ones drop out."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from lrp.designing.comparing import FEW_DAYS, Results
from lrp.designing.needs import Network
from lrp.designing.runs import Request
from lrp.designing.sampling import order_of_days
from lrp.designing.screening import Screening, best_of_each_size

_SAMPLES = (3, 7, 15, 31, 63)  # the days of each stage, beside the peaks
_REPEATS = (1, 2, 4)  # the seeds of each stage, if there are few days
# The share of the race's runs for each stage. The rest is for the networks that are reported.
_SHARES = (0.25, 0.14, 0.14, 0.12, 0.1)
_FEW_SHARES = (0.55, 0.15, 0.15)
_MOST_ENTRANTS = 64
_NEIGHBOURS = 0.25  # so many of the leader's join after the second stage, as a share of the field
_CLEARLY = 3  # errors by which a network must trail to drop out while there are runs to spare
_REPORTED_STAGE = 2  # the stage that each reported network reaches
_PROBED, _PROBE = 12, 3  # networks that try the days which the leader fails; days at a time
_MOST_CHALLENGES = 40


class Stage(NamedTuple):
    days: Sequence[int]
    repeats: int

    @property
    def runs(self) -> int:
        return len(self.days) * self.repeats


class Race:
    """`runs` may go into it, beside the `reserve` that must still be made afterwards."""

    def __init__(self, results: Results, screening: Screening, *, runs: int, reserve: int) -> None:
        self._results, self._screening, self._router = results, screening, results.router
        self._runs, self._reserve, self._before = runs, reserve, len(results.router.results)
        order = order_of_days(results.needs, results.weights, self._router.effort.seed)
        self._is_exhaustive = screening.choice.how_many() * len(order) <= runs
        if len(order) <= FEW_DAYS:
            self._stages = [Stage(order, repeats) for repeats in _REPEATS]
        else:
            sizes = (len(results.needs.peaks()) + sample for sample in _SAMPLES)
            sizes = (len(order) if self._is_exhaustive else min(size, len(order)) for size in sizes)
            self._stages = [Stage(order[:size], 1) for size in dict.fromkeys(sizes)]
        self._shares = _FEW_SHARES if len(order) <= FEW_DAYS else _SHARES
        self.reached: dict[Network, int] = {}  # the last stage of each network
        self.leader = screening.ranked()[0]

    def run(self, step: str, favourites: Sequence[Network] = ()) -> None:
        """Find the `leader`. The `favourites` enter whatever their estimate."""
        field = self._entrants(favourites)
        for number in range(len(self._stages)):
            if number:
                field = self._survivors(field, number)
            if number and (len(field) == 1 or not self._has_time(field, number)):
                break
            self._advance(field, number, f"{step} {len(field)} networks")
            if number == 1 and not self._is_exhaustive:
                fresh = [
                    n
                    for n in self._screening.neighbours(self.ranked(field)[0])
                    if n not in self.reached
                ]
                fresh = [n for n in fresh if not self._results.needs.doubtful_days(n)]
                if self._has_time(fresh := fresh[: int(_NEIGHBOURS * len(field))], number):
                    self._advance(fresh, number, f"{step} the leader's neighbours")
                    field += fresh
            self.leader = self.ranked(field)[0]

    def ranked(self, networks: Iterable[Network] | None = None) -> list[Network]:
        """Of these networks, or of all allowed ones that have raced."""
        allowed = filter(self._screening.choice.allows, self.reached)
        return self._results.ranked(allowed if networks is None else networks, self.leader)

    def crown(self) -> None:
        """Route the leader on every day. If it then fails a day or loses its lead, try the next."""
        results, every_day = self._results, self._results.needs.servable.tolist()
        for _ in range(_MOST_CHALLENGES):
            self._router.progress.begin(
                "routing the best network on every day", self._still_reserved()
            )
            self._router.route(Request(self.leader, day) for day in every_day)
            if failed := results.failures(self.leader).keys() - results.needs.hopeless.keys():
                results.suspect_days |= failed - results.needs.doubtful_days(self.leader)
                self._probe()
            former = self.leader
            if not self._router.progress.has_time_for(len(every_day)):
                return
            self.settle()
            if self.leader == former:
                return
        self._router.route(Request(self.leader, day) for day in every_day)

    def settle(self) -> None:
        """Give further stages to any network that seems to beat the leader on fewer days."""
        for _ in range(_MOST_CHALLENGES):
            if (first := self.ranked()[0]) == self.leader:
                return
            if self.reached[first] >= self.reached[self.leader]:
                self.leader = first
            elif self._has_time([first], self.reached[first] + 1):
                self._advance([first], self.reached[first] + 1, "checking a rival")
            else:
                return

    def report(self, networks: Iterable[Network], further: int = 0) -> None:
        """Route these on enough days for a comparison, and on those that they are feared to fail.

        They get so many `further` stages than is usual.
        """
        networks, number = (
            [*networks, self.leader],
            min(_REPORTED_STAGE + further, len(self._stages) - 1),
        )
        while number and not self._has_time(networks, number):
            number -= 1
        self._advance(networks, number, "comparing the alternatives")
        self._router.route(
            Request(n, day) for n in networks for day in self._results.open_doubts(n)
        )

    def _entrants(self, favourites: Sequence[Network]) -> list[Network]:
        ranked, first = self._screening.ranked(), self._stages[0].runs
        if self._is_exhaustive:
            return ranked
        count = max(2, min(int(self._shares[0] * self._runs / first), _MOST_ENTRANTS))
        sizes = self._screening.sizes()
        each_size = best_of_each_size(ranked, sizes, min(2, count // len(sizes) // 2))
        return list(
            dict.fromkeys([*favourites, *ranked[: count - len(each_size) // 2], *each_size])
        )

    def _survivors(self, field: Sequence[Network], number: int) -> list[Network]:
        """As many of the best as the stage's runs allow, but none that is clearly worse."""
        results, further = self._results, self._stages[number].runs - self._stages[number - 1].runs
        # The leader's runs are needed anyway.
        ranked = self.ranked(field)[: 1 + max(1, int(self._shares[number] * self._runs / further))]

        def is_close(network: Network) -> bool:
            more, error = results.difference(network, self.leader)
            lost = results.lost_weight(network) > results.lost_weight(self.leader)
            return not (lost or (number > 1 and more > _CLEARLY * error))

        return list(filter(is_close, ranked))

    def _probe(self) -> None:
        """Have other networks try the days that the leader has failed, until they fail one too."""
        results = self._results
        larger = [n for n in self._screening.neighbours(self.leader) if len(n) > len(self.leader)]
        trying = list(dict.fromkeys([*larger[: _PROBED // 3], *self.ranked()]))[:_PROBED]
        while trying and self._router.progress.has_time_for(_PROBE * len(trying)):
            days = {n: own[:_PROBE] for n in trying if (own := results.open_doubts(n))}
            self._router.route(Request(n, day) for n, own in days.items() for day in own)
            trying = [n for n, own in days.items() if not results.failures(n).keys() & own]
            self._advance([n for n in trying if n not in self.reached], 0, "trying larger networks")

    def _requests(self, networks: Iterable[Network], number: int) -> set[Request]:
        days, repeats = self._stages[number]
        wanted = {Request(n, day, r) for n in networks for day in days for r in range(repeats)}
        return wanted - self._router.results.keys()

    def _has_time(self, networks: Iterable[Network], number: int) -> bool:
        return self._router.progress.has_time_for(
            len(self._requests(networks, number)) + self._still_reserved()
        )

    def _still_reserved(self) -> int:
        return max(0, self._reserve - len(self._results.plans(self.leader)))

    def _advance(self, networks: Sequence[Network], number: int, step: str) -> None:
        requests, left = (
            self._requests(networks, number),
            self._runs + self._before - len(self._router.results),
        )
        days = len(self._stages[number].days)
        to_come = max(len(requests), 0 if self._is_exhaustive else left) + self._still_reserved()
        self._router.progress.begin(f"{step} on {days} day{'s' * (days > 1)}", to_come)
        self._router.route(requests)
        self.reached |= {n: max(number, self.reached.get(n, 0)) for n in networks}
