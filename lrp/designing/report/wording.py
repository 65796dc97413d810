"""A study's conclusions, in sentences."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from lrp.designing.answers.answers import Answers
from lrp.designing.answers.networks import ALIKE
from lrp.designing.choice import Choice
from lrp.showing.wording import counted

_MOST_NAMED = 6  # depots of a network that is always named in full
_WHOLE_FROM = 10_000  # from this total on, costs are shown with no decimals


def with_and(names: Sequence[str]) -> str:
    """The names as a list in a sentence, such as "A, B and C"."""
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def changes(depots: Sequence[str], best: Sequence[str]) -> str:
    """How a large network differs from the best, as in "with C in place of A".

    It is empty if the list of the network's depots is as easy to read.
    """
    more = [depot for depot in depots if depot not in best]
    fewer = [depot for depot in best if depot not in depots]
    changed = len(more) + len(fewer)
    if len(depots) <= _MOST_NAMED or not changed or changed >= len(depots):
        return ""
    if more and fewer:
        return f"with {with_and(more)} in place of {with_and(fewer)}"
    return f"with {with_and(more)} as well" if more else f"without {with_and(fewer)}"


class Wording:
    """Puts one study's figures into words. A `row` is one of its `networks` or its `growth`."""

    def __init__(self, study: Answers) -> None:
        self._study, self._results = study, study.outcome.results
        self._base = self._results.period.base
        self.served_cost = math.fsum(study.costs)  # of the days that the best network serves
        self.currency = self._base.units.get("cost", "")
        self.title = f"Depots for {self._base.name or 'the orders'}"

    def total_name(self, name: str) -> str:
        """The `name` for the sum of the best network's costs, and its days if it fails some."""
        if math.isnan(self._study.cost):
            return f"{name} of {counted(self._study.outcome.served_weight, 'day')} served"
        return name

    def figure(self, cost: float) -> str:
        """A cost, with as many decimals as suit the study's total; nothing if it is not known."""
        if math.isnan(cost):
            return ""
        if self.served_cost >= _WHOLE_FROM:
            return f"{cost:,.0f}"
        return f"{cost:.6f}" if 0 < self.served_cost < 1 else f"{cost:,.2f}"

    def money(self, cost: float, error: float = 0.0) -> str:
        """A cost with the currency, and with its error unless that rounds to nothing."""
        shows_error = error > 0 and self.figure(error) != self.figure(0)
        margin = f" ± {self.figure(error)}" if shows_error else ""
        return f"{self.figure(cost)}{margin} {self.currency}".strip()

    def percent(self, cost: float, sign: str = "", of: float | None = None) -> str:
        """The cost as a share `of` another, which is by default that of the best network."""
        whole = self.served_cost if of is None else of
        share = 100 * cost / whole if whole else math.nan
        return "" if math.isnan(share) else f"{share:{sign}.2f}%"

    def _gap(self, row: Any, of: float | None = None) -> str:
        """The size of a row's difference, in money and as a share."""
        gap = abs(row.difference)
        money = self.money(gap, row.difference_error)
        share = self.percent(gap, of=of)
        return f"{money} ({share})" if share else money

    def recommendation(self) -> list[str]:
        """The sentences that say what to open, and how the next network compares."""
        return [*self._what_to_open(), self._next_network()]

    def _what_to_open(self) -> list[str]:
        study = self._study
        days = counted(self._results.weights.sum(), "day")
        best = next(study.networks.itertuples())
        if best.unserved_days:
            served = counted(study.outcome.served_weight, "day")
            return [
                f"No network that was tried serves every day, so there is no cost for all {days}.",
                f"The best is {with_and(study.best)}: it fails on {self.failing(best)}, and costs "
                f"{self.money(self.served_cost)} for the {served} that it serves.",
            ]
        titles = [self._base.title("depots", depot) for depot in sorted(study.outcome.winner)]
        network = f"{with_and(titles)}, at a cost of {self.money(study.cost)} for {days}."
        skipping = self._cost_of_no_depot()
        if skipping < study.cost:
            return [
                f"Open no depot: to skip every order costs {self.money(skipping)}.",
                f"The best network with a depot is {network}",
            ]
        return [f"Open {network}"]

    def _next_network(self) -> str:
        study = self._study
        choice = Choice.of(self._base)  # today's network may be one that cannot be chosen
        for network, row in zip(study.outcome.networks, study.networks.itertuples()):
            if network != study.outcome.winner and choice.allows(network):
                name = changes(row.depots, study.best) or with_and(row.depots)
                return f"The next network, {name}, {self._beside_the_best(row)}."
        return "No other network was compared with it."

    def _cost_of_no_depot(self) -> float:
        """The cost of skipping every order; infinite if one must be served or a depot be open."""
        base, period = self._base, self._results.period
        if base.min_depots or any(depot.force == "open" for depot in base.depots):
            return math.inf
        skip_costs = np.array([customer.skip_cost for customer in base.customers])
        daily = np.array([skip_costs[np.unique(day.customers)].sum() for day in period.orders])
        return float(period.weights @ daily) if np.isfinite(daily).all() else math.inf

    def failing(self, row: Any) -> str:
        """On how many days a network fails. One that was not tried on all may fail on more."""
        networks = self._study.outcome.networks
        is_whole = self._results.is_whole(networks[row.Index])
        days = counted(row.unserved_days, "day")
        return days if is_whole else f"at least {days}"

    def _beside_the_best(self, row: Any) -> str:
        if math.isnan(row.difference):
            return f"fails on {self.failing(row)}" if row.unserved_days else "serves every day"
        if row.verdict == ALIKE:
            return f"cannot be told apart from it: they differ by {self._gap(row)}"
        return f"costs {self._gap(row)} {'less' if row.difference < 0 else 'more'}"

    def sampling(self) -> list[str]:
        """A sentence if some network of the ranking was routed on only a sample of the days."""
        if all(map(self._results.is_whole, self._study.outcome.networks)):
            return []
        return [
            f"Some networks were routed on only a sample of the {len(self._results.period.days):,} "
            "days, and their cost is carried over from it. They were not tried on the other days."
        ]

    def today(self) -> list[str]:
        """The sentences that compare the best network with today's; none if that was not given."""
        rows = [row for row in self._study.networks.itertuples() if row.is_today]
        return list(self._today(rows[0])) if rows else []

    def _today(self, row: Any) -> Iterator[str]:
        best = "best network"
        if self._cost_of_no_depot() < self._study.cost:
            best = "best network with a depot"
        if row.depots == self._study.best:
            yield f"Today's depots are the {best} that was found."
            return
        today = f"today's {with_and(row.depots)}"
        if row.unserved_days:
            yield f"With {today}, {counted(row.unserved_days, 'day')} cannot be served."
        # A saving is a share of the cost that it is saved from.
        gap = self._gap(row, of=self.served_cost + row.difference)
        if math.isnan(row.difference):
            yield "The two networks have no costs for the same days, so they cannot be compared."
        elif row.verdict == ALIKE:
            yield f"The {best} cannot be told apart from {today}: the gap is {gap}."
        else:
            verb = "costs a further" if row.difference < 0 else "saves"
            yield f"Against {today}, the {best} {verb} {gap}."
        moved = counted(len(self._study.moves), "customer")
        days = "day that the sites on offer can serve" if self._results.needs.hopeless else "day"
        yield f"Both were tried on every {days}. The usual depot changes for {moved}."

    def growth(self) -> list[str]:
        """The sentences on what other demand would change; none if no growth was given."""
        rows = list(self._study.growth.itertuples())
        if not rows:
            return []
        best, ours = rows[0], rows[-1]
        return [self._under_growth(ours), self._best_under_growth(best, ours)]

    def _under_growth(self, row: Any) -> str:
        name = with_and(row.depots) if len(row.depots) <= _MOST_NAMED else "the recommended network"
        start = f"With {abs(row.percent):g}% {'more' if row.percent > 0 else 'less'} demand, {name}"
        if row.unserved_days:
            return (
                f"{start} would fail on {counted(row.unserved_days, 'day')}, so the period has no "
                f"cost. The first such day is {row.reason}."
            )
        change = self.percent(row.cost - self._study.cost, "+")
        cost = f"{start} would cost {self.money(row.cost)}"
        return f"{cost} ({change})." if change else f"{cost}."

    def _best_under_growth(self, best: Any, ours: Any) -> str:
        if best.depots == ours.depots:
            return "No better network was found for that demand."
        change = changes(best.depots, ours.depots)
        rival = f"The network {change}" if change else with_and(best.depots)
        if best.unserved_days:
            lost = counted(best.unserved_days, "day")
            return f"No network was found for all of that demand. {rival} fails on {lost}."
        if not math.isnan(ours.difference):
            doubt = ", which is too little to tell them apart" if ours.verdict == ALIKE else ""
            return f"{rival} would then be cheaper by {self._gap(ours, of=ours.cost)}{doubt}."
        return f"{rival} would then win: it serves every day, and costs {self.money(best.cost)}."

    def holding(self) -> list[str]:
        """The sentences on whether the best network serves every day, and has the vehicles."""
        days = len(self._results.period.days)
        lost = self._study.networks["unserved_days"][0]
        if lost:
            first = f"The best network cannot serve {lost} of the {counted(days, 'day')}."
        else:
            every = "the day" if days == 1 else f"each of the {days} days"
            first = f"The best network has a verified plan for {every}."
        return [first, *self._short_fleets()]

    def _short_fleets(self) -> Iterator[str]:
        fleet = self._study.outcome.fleet
        for number, vehicle in enumerate(self._base.vehicle_types):
            needed = sum(count for (_, kind), count in fleet.items() if kind == number)
            if vehicle.count is not None and needed > vehicle.count:
                yield (
                    f"Its depots together need {needed} of the vehicle "
                    f"'{self._base.label('vehicle_types', number)}', whose count is "
                    f"{vehicle.count}. No day takes more than that, but some would have to move "
                    "between depots."
                )
