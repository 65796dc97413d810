"""Finds the best network, the next best ones, and the best of each size.

In the heats, many networks are routed on a few days. The best go on to the final, which has as
many days as the budget allows. Then the routes that are known by now propose challengers, round
after round, until those bring nothing better. Spare runs go to the outsiders of each size.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from lrp.designing.choice import Choice, best_of_each_size
from lrp.designing.estimates.from_routes import RoutesEstimate
from lrp.designing.estimates.screening import Screening
from lrp.designing.racing.comparing import Results
from lrp.designing.racing.proposing import Proposer, Standings, challengers, outsiders
from lrp.designing.racing.stages import Stages
from lrp.designing.runs import Request
from lrp.model.period import Network

_FIRST_HEAT = 0.22  # the share of the race's runs for the first heat
_SECOND_HEAT = 0.1  # that for its survivors
_FINAL = 0.4  # that for the final
_MOST_ENTRANTS = 64  # in the first heat
_FEWEST_ENTRANTS = 2  # in any heat
_USUAL_FINALISTS = 8  # for which the final's share is to last
_USUAL_FINAL = 2  # the stage that the final has at least, unless time is short
_QUALIFIED = 3  # networks that go from the heats straight to the final
_OVERDRAFT = 1.4  # the share of the race's runs up to which a network that seems better is tried
_HEAD_START = 1.5  # stages by which the leader's rivals get further days before other networks
_MOST_ROUNDS = 6  # of challengers, and again of outsiders
_MOST_STEPS = 100  # of settling the order after a round
_PROBED = 12  # networks that try the days which the leader fails
_PROBED_LARGER = 4  # the most of those that are the leader with a further depot
_PROBE_DAYS = 3  # that each of them tries at a time
Pair = tuple[Network, Network]


class Brief(NamedTuple):
    """What a race is to find, and what it may spend."""

    alternatives: int  # how many of the next best networks are wanted
    wants_sizes: bool  # whether the best network of each size is wanted
    race_runs: int  # that may go into other networks than the winner
    whole_runs: int  # further runs, which route the finalists on more days
    reserve: int = 0  # the runs that must still be made afterwards
    mark: str = ""  # ends the name of each step


class Step(NamedTuple):
    """Networks that are to be routed up to a stage."""

    networks: list[Network]
    stage: int
    name: str


class Race:
    """A race among the networks of the `choice`. `screening` has ranked them by the orders."""

    def __init__(
        self, results: Results, choice: Choice, screening: Screening, brief: Brief
    ) -> None:
        self._results = results
        self._choice = choice
        self._by_orders = screening
        self._brief = brief
        runs = brief.race_runs + brief.whole_runs
        self._stages = Stages(results, runs=runs, reserve=brief.reserve, mark=brief.mark)
        self._reached = self._stages.reached
        self._is_exhaustive = choice.how_many() * len(results.sample.order) <= runs
        self._estimate = RoutesEstimate(results)
        self._final = 0  # the stage that makes a network a finalist
        self._probed_days: set[int] = set()
        self.screened = set(screening.merits)
        self.leader = screening.ranked[0]

    @property
    def raced(self) -> int:
        """The number of networks that have been routed."""
        return len(self._reached)

    def run(self, favourites: Sequence[Network] = (), known: Sequence[Network] = ()) -> None:
        """Find the `leader`, and route it on every day.

        The `favourites` enter whatever their estimate. The `known` networks are routed on every
        day too, even if they may not be chosen.
        """
        stages = self._stages
        stages.exempt.update(known)
        stages.advance(known, stages.whole, "routing the given network")
        qualified = self._heats([*favourites, *filter(self._choice.allows, known)])
        self._final = self._deepest_final()
        if not self._results.has_few_days:
            self._results.measure_noise(self.leader, stages.all[min(1, self._final)].days)
        stages.advance([*qualified, *known], self._final, "comparing the finalists")
        self._rounds(challengers, share=_OVERDRAFT)
        has_runs = stages.spare_runs >= stages.all[self._final].runs
        if self._brief.wants_sizes and self._final and has_runs:
            self._rounds(outsiders, share=1.0)

    def ranking(self) -> list[Network]:
        """The leader, and the next best networks."""
        ranked = dict.fromkeys([self.leader, *self._ranked(), *self._by_orders.ranked])
        return list(ranked)[: 1 + self._brief.alternatives]

    def by_size(self) -> list[Network]:
        """The best network for each number of depots that is wanted."""
        ranked = [self.leader, *self._ranked(), *self._by_orders.ranked]
        return best_of_each_size(ranked, self._sizes())

    def _sizes(self) -> list[int]:
        return self._choice.sizes_beside(self.leader) if self._brief.wants_sizes else []

    def _best_and_sizes(self) -> list[Network]:
        return [self.leader, *self.by_size()]

    def _is_finalist(self, network: Network) -> bool:
        return self._reached.get(network, -1) >= self._final

    def _ranked(self) -> list[Network]:
        """The allowed networks that have raced. Of those that lose as much, finalists go first."""
        ranked = self._results.ranked(filter(self._choice.allows, self._reached), self.leader)

        def standing(network: Network) -> tuple[float, bool]:
            return self._results.lost_weight(network), not self._is_finalist(network)

        return sorted(ranked, key=standing)

    def _heats(self, favourites: Sequence[Network]) -> list[Network]:
        """Route the likeliest networks on the first stages, and return the best of them."""
        stages = self._stages
        if self._is_exhaustive:
            field = list(self._choice.every())
            stages.advance(field, stages.whole, f"routing all {len(field)} networks")
            self._lead(field)
        else:
            field = self._first_heat(favourites)
            if stages.last > 0 and stages.has_time(field[:_FEWEST_ENTRANTS], 1):
                field = self._second_heat(field)
        return self._results.ranked(field, self.leader)[:_QUALIFIED]

    def _first_heat(self, favourites: Sequence[Network]) -> list[Network]:
        """Route as many networks on the first stage as its share allows, and return them."""
        ranked = self._by_orders.ranked
        affordable = int(_FIRST_HEAT * self._brief.race_runs / self._stages.all[0].runs)
        count = max(_FEWEST_ENTRANTS, min(affordable, _MOST_ENTRANTS))
        of_sizes = best_of_each_size(ranked, self._sizes())
        entrants = [*favourites, *ranked[:_FEWEST_ENTRANTS], *of_sizes, *ranked]
        field = list(dict.fromkeys(entrants))[:count]
        self._stages.advance(field, 0, f"racing {len(field)} networks")
        self._lead(field)
        return field

    def _second_heat(self, first_field: list[Network]) -> list[Network]:
        """Route the survivors and some challengers on the second stage, and return them.

        If there is no time for that, the first field stands.
        """
        stages = self._stages
        further_runs = stages.all[1].runs - stages.all[0].runs
        count = max(_FEWEST_ENTRANTS, int(_SECOND_HEAT * self._brief.race_runs / further_runs))
        survivors = self._results.ranked(first_field, self.leader)[:count]
        field = list(dict.fromkeys([*survivors, *self._proposals(challengers)]))
        if not stages.has_time(field, 1):
            return first_field
        stages.advance(field, 1, f"racing {len(field)} networks")
        self._lead(field)
        return field

    def _lead(self, field: Sequence[Network]) -> None:
        """Make the best of the field the leader. The one that serves most days is the measure."""
        reference = min(field, key=self._results.lost_weight)
        self.leader = self._results.ranked(field, reference)[0]

    def _deepest_final(self) -> int:
        """The last stage that the runs and the time allow for the usual number of finalists."""
        stages, brief = self._stages, self._brief
        each = (_FINAL * brief.race_runs + brief.whole_runs) / _USUAL_FINALISTS
        affordable = [number for number, stage in enumerate(stages.all) if stage.runs <= each]
        number = min(max([_USUAL_FINAL, *affordable]), stages.last)
        if self._is_exhaustive:
            number = max(number, stages.whole)
        while number and not stages.has_time_for(_USUAL_FINALISTS * stages.all[number].runs):
            number -= 1
        return number

    def _rounds(self, propose: Proposer, share: float) -> None:
        """Try proposed networks until they bring nothing better, within a `share` of the runs."""
        for _ in range(_MOST_ROUNDS):
            before = self._best_and_sizes()
            was_whole = self._results.is_whole(self.leader)
            self._challenge(propose, share)
            self._settle()
            self._crown()
            if was_whole and self._best_and_sizes() == before:
                return

    def _proposals(self, propose: Proposer) -> list[Network]:
        """The networks that are picked from a screening by the routes so far."""
        ranked = self._ranked()
        sizes = self._sizes()
        lenders = [self.leader, *best_of_each_size(ranked, sizes), *ranked, *self._reached]
        if not self._estimate.update(list(dict.fromkeys(lenders))):
            return []
        base = self._results.period.base
        screening = Screening(base, self._results.needs, self._choice, self._estimate)
        screening.search(ranked, self._results.router.effort.seed + self.raced, sizes)
        self.screened.update(screening.merits)
        finalists = []
        if self._final:  # the first stage has too few days to set a network apart
            finalists = list(filter(self._is_finalist, ranked))
        losses = {network: self._results.lost_weight(network) for network in ranked}
        standings = Standings(leader=self.leader, finalists=finalists, losses=losses, sizes=sizes)
        return propose(screening, standings)

    def _challenge(self, propose: Proposer, share: float) -> None:
        """Bring the proposed networks into the final, as far as the budget allows."""
        stages = self._stages
        if self._is_exhaustive or not stages.has_time_for(stages.all[self._final].runs):
            return
        afforded: list[Network] = []
        for network in self._proposals(propose):
            if stages.affords([*afforded, network], self._final, share):
                afforded.append(network)
        stages.advance(afforded, self._final, "trying the networks that the routes propose")

    def _settle(self) -> None:
        """Route further days wherever the order of the networks is in doubt."""
        for _ in range(_MOST_STEPS):
            self._probe()
            self._complete_reported()
            best = self._ranked()[0]
            if self._reached[best] >= self._reached[self.leader] and best != self.leader:
                self.leader = best
            elif step := next(self._steps(), None):
                self._stages.advance([*step.networks, self.leader], step.stage, step.name)
            else:
                return
        self._complete_reported()

    def _steps(self) -> Iterator[Step]:
        """Yield what could be routed next and the budget allows, the most urgent first."""
        stages = self._stages
        ranked = self._ranked()
        if ranked[0] != self.leader:
            step = self._further([ranked[0]], "checking a rival")
            if stages.has_time(step.networks, step.stage):
                yield step
        holders = {len(network): network for network in self.by_size()}
        for network in ranked:
            holder = holders.get(len(network), self.leader)
            if self._reached[network] < self._reached[holder] and self._beats(network, holder):
                step = self._further([network], "checking a rival")
                if stages.affords(step.networks, step.stage, _OVERDRAFT):
                    yield step
        for pair in self._pairs(ranked, holders.values()):
            step = self._further(pair, "telling two networks apart")
            if pair[0] == pair[1] or step.stage > stages.last:
                continue
            if stages.affords(set(pair) - {self.leader}, step.stage) and self._are_level(*pair):
                yield step

    def _are_level(self, network: Network, other: Network) -> bool:
        """Whether both lose as many days, and their costs cannot be told apart."""
        results = self._results
        if results.lost_weight(network) != results.lost_weight(other):
            return False
        return not results.difference(network, other).is_clear

    def _pairs(self, ranked: Sequence[Network], holders: Iterable[Network]) -> list[Pair]:
        """The networks whose order matters, those with the fewest days first.

        The `holders` are the best of their sizes. The leader's rivals get a head start on them.
        """
        finalists = list(filter(self._is_finalist, ranked))
        delays = {}
        for holder in holders:
            for runner_up in best_of_each_size(finalists, [len(holder)], count=2)[1:]:
                delays[runner_up, holder] = _HEAD_START
            delays[holder, self.leader] = _HEAD_START
        delays |= {(rival, self.leader): 0 for rival in self.ranking()[1:]}
        return sorted(delays, key=lambda pair: self._least_stage(pair) + delays[pair])

    def _further(self, networks: Sequence[Network], name: str) -> Step:
        """The step that brings the network which is furthest behind to its next stage."""
        return Step(list(networks), self._least_stage(networks) + 1, name)

    def _least_stage(self, networks: Iterable[Network]) -> int:
        return min(self._reached[network] for network in networks)

    def _beats(self, network: Network, other: Network) -> bool:
        return self._results.ranked([network, other], other)[0] != other

    def _complete_reported(self) -> None:
        """Give each reported network the final's days, and those that it is feared to fail.

        That may change who is reported, so it goes on until all have them.
        """
        stages = self._stages
        done: set[Network] = set()
        while fresh := [each for each in [*self.ranking(), *self.by_size()] if each not in done]:
            number = self._final if stages.has_time(fresh, self._final) else 0
            stages.advance(fresh, number, "comparing the alternatives")
            self._route({network: self._results.open_doubts(network) for network in fresh})
            done.update(fresh)

    def _route(self, days: Mapping[Network, Sequence[int]]) -> None:
        """Route each network on its own days, outside the stages."""
        self._results.router.route(
            Request(network, day) for network in days for day in days[network]
        )

    def _crown(self) -> None:
        """Route the leader on every day. If it then fails a day or loses its lead, settle anew."""
        stages = self._stages
        while self._reached[self.leader] < stages.whole:
            stages.advance([self.leader], stages.whole, "routing the best network")
            self._settle()

    def _probe(self) -> None:
        """Have other networks try the days that the leader has failed, until they fail one too."""
        results, stages = self._results, self._stages
        failed = results.failures(self.leader).keys() - results.needs.hopeless.keys()
        if failed <= self._probed_days:
            return
        self._probed_days |= failed
        results.suspect_days |= failed - results.needs.doubtful_days(self.leader)
        neighbours = self._by_orders.neighbours(self.leader)
        larger = [network for network in neighbours if len(network) > len(self.leader)]
        trying = list(dict.fromkeys([*larger[:_PROBED_LARGER], *self._ranked()]))[:_PROBED]
        while trying and stages.has_time_for(_PROBE_DAYS * len(trying)):
            days = {network: results.open_doubts(network)[:_PROBE_DAYS] for network in trying}
            self._route(days)
            trying = [
                network
                for network, tried in days.items()
                if tried and results.failures(network).keys().isdisjoint(tried)
            ]
            stages.advance(trying, 0, "trying larger networks")
