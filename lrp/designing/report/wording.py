"""A study's conclusions and assumptions, in sentences."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from lrp.designing.allocation import RULE
from lrp.designing.answers import ALIKE, FAILS, Study
from lrp.designing.comparing import FEW_DAYS

_MOST_NAMED = 6  # depots of a network that is always named in full


def listed(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def counted(count: float, noun: str) -> str:
    return f"{count:,.10g} {noun}{'' if count == 1 else 's'}"


def changes(depots: Sequence[str], best: Sequence[str]) -> str:
    """How a large network differs from the best, as in "with C in place of A".

    It is empty if the list of the network's depots is as easy to read.
    """
    more, fewer = [d for d in depots if d not in best], [d for d in best if d not in depots]
    if len(depots) <= _MOST_NAMED or not 0 < len(more) + len(fewer) < len(depots):
        return ""
    if more and fewer:
        return f"with {listed(more)} in place of {listed(fewer)}"
    return f"with {listed(more)} as well" if more else f"without {listed(fewer)}"


class Wording:
    def __init__(self, study: Study) -> None:
        self._study, self._results = study, study.outcome.results
        self._base = self._results.period.base
        self.currency = self._base.units.get("cost", "")
        self.title = f"Depots for {self._base.name or 'the orders'}"

    def figure(self, cost: float, sign: str = "") -> str:
        """A cost, with as many decimals as suit the study's total; nothing if it is not known."""
        decimals = 0 if self._study.cost >= 1e4 else 2 if self._study.cost >= 1 else 6
        return "" if math.isnan(cost) else f"{cost:{sign},.{decimals}f}"

    def money(self, cost: float, error: float = 0.0) -> str:
        margin = f" ± {self.figure(error)}" if error > 0 else ""
        return f"{self.figure(cost)}{margin} {self.currency}".strip()

    def percent(self, cost: float, sign: str = "") -> str:
        """As a share of the best network's cost."""
        return "" if math.isnan(cost) else f"{100 * cost / (self._study.cost or 1):{sign}.2f}%"

    def _difference(self, row: Any) -> str:
        more = abs(row.difference)
        return f"{self.money(more, row.difference_error)} ({self.percent(more)})"

    def recommendation(self) -> list[str]:
        """Two sentences: what to open, and how sure that is."""
        study, days = self._study, counted(self._results.weights.sum(), "day")
        best, *others = study.networks.itertuples()
        first = f"Open {listed(study.best)}, at a cost of {self.money(study.cost)} for {days}"
        if best.unserved_days:
            first += (
                f"; but neither this network nor any other that was tried serves every day, and "
                f"its cost has only the rent of the {counted(best.unserved_days, 'day')} it fails"
            )
        if not others:
            return [f"{first}.", "No other network was compared with it."]
        rival = others[0]
        if rival.verdict == FAILS:
            second = f"fails on {counted(rival.unserved_days, 'day')}"
        elif math.isnan(rival.difference):
            second = "serves none of the same days"
        elif rival.verdict == ALIKE:
            second = f"cannot be told apart from it: they differ by {self._difference(rival)}"
        else:
            second = f"costs {self._difference(rival)} {'less' if rival.difference < 0 else 'more'}"
        name = changes(rival.depots, study.best) or listed(rival.depots)
        return [f"{first}.", f"The next network, {name}, {second}."]

    def today(self) -> list[str]:
        """Nothing, unless today's depots were given."""
        return [
            text
            for row in self._study.networks.itertuples()
            if row.is_today
            for text in self._today(row)
        ]

    def _today(self, row: Any) -> Iterator[str]:
        if row.depots == self._study.best:
            yield "Today's depots are the best network that was found."
            return
        today = f"today's {listed(row.depots)}"
        if row.unserved_days:
            yield f"With {today}, {counted(row.unserved_days, 'day')} cannot be served."
        if math.isnan(row.difference):
            return
        basis = f"judged on {counted(row.days_compared, 'day')} that both serve"
        if row.verdict == ALIKE:
            gap = self._difference(row)
            yield f"The best network cannot be told apart from {today}: the gap is {gap}, {basis}."
        else:
            verb = "costs a further" if row.difference < 0 else "saves"
            yield f"Against {today}, the best network {verb} {self._difference(row)}, {basis}."
        moved = counted(len(self._study.moves), "customer")
        yield f"On those days, the usual depot changes for {moved}."

    def growth(self) -> list[str]:
        """Nothing, unless a growth was given."""
        if not (rows := list(self._study.growth.itertuples())):
            return []
        best, ours, more = rows[0], rows[-1], rows[0].percent
        name = listed(ours.depots) if len(ours.depots) <= _MOST_NAMED else "the recommended network"
        start = f"With {abs(more):g}% {'more' if more > 0 else 'less'} demand, {name}"
        if math.isnan(ours.cost):
            sentences = [f"{start} would serve none of the days that were tried."]
        else:
            change = self.percent(ours.cost - self._study.cost, "+")
            sentences = [f"{start} would cost {self.money(ours.cost, ours.cost_error)} ({change})."]
        if ours.unserved_days:
            sentences.append(
                f"It would fail on {counted(ours.unserved_days, 'day')}, such as {ours.reason}."
            )
        if (growth := self._study.outcome.growth) and growth.results.needs.hopeless:
            sentences.append("The days that no network could serve count only with their rent.")
        if best is ours:
            return [*sentences, "No other network would then be better."]
        change = changes(best.depots, ours.depots)
        rival = f"The network {change}" if change else listed(best.depots)
        if ours.verdict == FAILS:
            lead = (
                f"fails on {counted(best.unserved_days, 'day')}"
                if best.unserved_days
                else "serves every day"
            )
            return [
                *sentences,
                f"{rival} would then win: that network {lead}, "
                f"and costs {self.money(best.cost, best.cost_error)}.",
            ]
        doubt = ", which is too little to tell them apart" * (ours.verdict == ALIKE)
        return [*sentences, f"{rival} would then be cheaper by {self._difference(ours)}{doubt}."]

    def holding(self) -> str:
        """Whether the best network serves every day."""
        days, lost = len(self._results.period.days), self._study.networks["unserved_days"][0]
        if lost:
            return f"The best network cannot serve {lost} of the {counted(days, 'day')}."
        every = "the day" if days == 1 else f"each of the {days} days"
        return f"The best network has a verified plan for {every}."

    def assumptions(self) -> list[str]:
        outcome, effort = self._study.outcome, self._results.router.effort
        source = (
            "the scatter between repeated runs"
            if len(self._results.needs.servable) <= FEW_DAYS
            else "the scatter between the days compared"
        )
        return [
            "Depots are chosen once, and each is paid for on every day. Each day has its own "
            "routes, the whole fleet and each depot's whole capacity. A customer may be served "
            "from different depots on different days.",
            f"{outcome.screened:,} networks were ranked by an estimate, and {outcome.raced} were "
            "routed on a sample of days that includes the peaks. The best was routed on every day. "
            "A better network may exist.",
            f"Every run had about {effort.per_stop:,g} iterations for each stop, with seed "
            f"{effort.seed}. Longer runs would find somewhat cheaper routes for every network.",
            "A network is compared with the best on the same days, and the difference is carried "
            f"over to the period. The figure after ± is its standard error, from {source}. Two "
            "networks cannot be told apart if they differ by less than twice that.",
            "A network that cannot serve some day ranks after all that can.",
            *["Growth makes every order larger, and adds no orders."] * bool(outcome.growth),
            RULE,
        ]
