"""The tables that compare networks.

A cost that lacks a day is never given as the period's, and is compared only with one that lacks the
same days.
"""

import math
from typing import NamedTuple

import pandas as pd

from lrp.designing.outcome import Outcome
from lrp.designing.racing.comparing import Difference, Results
from lrp.model.period import Network

# The verdicts on a network, beside the best.
BEST = "best"
DEARER = "dearer"
CHEAPER = "cheaper"
ALIKE = "cannot be told apart"
FAILS = "fails on more days"
OTHER_DAYS = "serves other days"
NO_DAY = "serves no day"


class _Comparison(NamedTuple):
    """The columns that compare a network with the best. An unknown figure is not a number."""

    cost: float
    cost_error: float
    difference: float
    difference_error: float
    verdict: str
    days_compared: int
    unserved_days: int


def whole_cost(results: Results, network: Network) -> float:
    """The period's cost of a network that was tried on every day; not a number if it fails one."""
    return math.nan if results.lost_days(network) else math.fsum(results.total(network).values())


def networks_of(outcome: Outcome) -> pd.DataFrame:
    """A row for each reported network, the best first."""
    rows = [
        {"depots": outcome.names(network), "size": len(network)}
        | _compared(outcome.results, network, outcome.winner)._asdict()
        | {"best_of_size": network in outcome.by_size, "is_today": network == outcome.today}
        for network in outcome.networks
    ]
    return pd.DataFrame(rows)


def unserved_of(outcome: Outcome) -> pd.DataFrame:
    """A row for each day that a reported network is known to fail."""
    results = outcome.results
    rows = []
    for network in outcome.networks:
        untried = results.untried(network)
        for day, reason in results.failures(network).items():
            if day not in untried:
                rows.append((outcome.names(network), results.period.days[day].label, reason))
    return pd.DataFrame(rows, columns=["depots", "date", "reason"])


def growth_of(outcome: Outcome) -> pd.DataFrame:
    """The best network under growth, and then the winner if that is another."""
    rows = []
    if growth := outcome.growth:
        days = growth.results.period.days
        for network in dict.fromkeys([growth.best, outcome.winner]):
            failures = growth.results.failures(network).items()
            reason = next((f"{days[day].label}: {why}" for day, why in failures), None)
            rows.append(
                {"depots": outcome.names(network), "percent": growth.percent, "reason": reason}
                | _compared(growth.results, network, growth.best)._asdict()
            )
    columns = ["depots", "percent", *_Comparison._fields, "reason"]
    return pd.DataFrame(rows, columns=columns)


def _compared(results: Results, network: Network, best: Network) -> _Comparison:
    """The cost of a network, and how it compares with the `best`, which was tried on every day."""
    lost = results.lost_days(network)
    days_compared = len(results.common_days(network, best))
    difference = Difference(math.nan, math.nan)
    if network == best:
        difference = Difference(0.0, 0.0)
        verdict = BEST
    elif lost != results.lost_days(best):
        loses_more = results.lost_weight(network) > results.lost_weight(best)
        verdict = FAILS if loses_more else OTHER_DAYS
    elif not days_compared:
        verdict = NO_DAY
    else:
        difference = results.difference(network, best)
        verdict = _verdict(difference)
    if results.is_whole(network) or lost:
        cost = whole_cost(results, network)
        cost_error = math.nan
    else:
        cost = whole_cost(results, best) + difference.value
        cost_error = difference.error
    return _Comparison(
        cost=cost,
        cost_error=cost_error,
        difference=difference.value,
        difference_error=difference.error,
        verdict=verdict,
        days_compared=days_compared,
        unserved_days=len(set(lost) - results.untried(network)),
    )


def _verdict(difference: Difference) -> str:
    if not difference.is_clear:
        return ALIKE
    return DEARER if difference.value > 0 else CHEAPER
