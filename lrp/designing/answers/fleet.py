"""The vehicles that the winner needs. Each stays at its depot, so they are counted by depot."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from lrp.designing.outcome import Outcome

ALL_TYPES = "all types"


class _Figures(NamedTuple):
    """The columns that describe some vehicles together."""

    usual: int  # that drive on the median day
    peak: int  # the sum of each depot's most
    peak_date: str
    ownership_cost: float  # for the period


class _Use:
    """How many vehicles of each type drive from each depot, day by day."""

    def __init__(self, outcome: Outcome) -> None:
        results = outcome.results
        plans = results.plans(outcome.winner)
        self.needed = outcome.fleet
        self._daily = [plan.vehicles for plan in plans.values()]
        self._weights = results.needs.urgencies[list(plans)]
        self._labels = [results.period.days[day].label for day in plans]
        self._costs = results.period.ownership_costs * outcome.served_weight

    def of(self, vehicles: Sequence[tuple[int, int]]) -> _Figures:
        """The figures of the vehicles with these depots and types together."""
        counts = [sum(day[each] for each in vehicles) for day in self._daily]
        costs = (self.needed[depot, kind] * self._costs[kind] for depot, kind in vehicles)
        return _Figures(
            usual=int(np.quantile(counts, 0.5, weights=self._weights, method="inverted_cdf")),
            peak=sum(self.needed[each] for each in vehicles),
            peak_date=self._labels[int(np.argmax(counts))],
            ownership_cost=sum(costs),
        )


def fleet_of(outcome: Outcome) -> pd.DataFrame:
    """A row for each depot and each type of vehicle that drives from it."""
    use = _Use(outcome)
    label = outcome.results.period.base.label
    rows = [
        (label("depots", depot), label("vehicle_types", kind), *use.of([(depot, kind)]))
        for depot, kind in sorted(use.needed)
    ]
    return pd.DataFrame(rows, columns=["depot", "vehicle", *_Figures._fields])


def vehicles_of(outcome: Outcome) -> pd.DataFrame:
    """A row for each type of vehicle, and a last one for all. A peak is the sum of the depots'."""
    use = _Use(outcome)
    label = outcome.results.period.base.label
    rows = []
    for kind in sorted({kind for _, kind in use.needed}):
        vehicles = [(depot, own) for depot, own in use.needed if own == kind]
        rows.append((label("vehicle_types", kind), *use.of(vehicles)))
    if rows:
        rows.append((ALL_TYPES, *use.of(list(use.needed))))
    return pd.DataFrame(rows, columns=["vehicle", *_Figures._fields])
