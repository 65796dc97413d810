"""The vehicles that the winner needs. Each stays at its depot, so they are counted by depot."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from lrp.designing.outcome import Outcome

ALL_TYPES = "all types"
_COLUMNS = ["vehicle", "usual", "peak", "peak_date", "ownership_cost"]
Place = tuple[int, int]  # of a vehicle in the fleet: its depot and its type


class _Use:
    """How many vehicles of each type drive from each depot, day by day."""

    def __init__(self, outcome: Outcome) -> None:
        results = outcome.results
        plans = results.plans(outcome.winner)
        self.needed = results.fleet(plans.values())
        self._daily = [plan.vehicles for plan in plans.values()]
        self._weights = results.needs.urgencies[list(plans)]
        self._labels = [results.period.days[day].label for day in plans]
        self._costs = results.period.ownership_costs * outcome.served_weight

    def of(self, places: Sequence[Place]) -> dict[str, Any]:
        """The figures of these vehicles together. A usual day is the median one."""
        counts = [sum(day[place] for place in places) for day in self._daily]
        return {
            "usual": int(np.quantile(counts, 0.5, weights=self._weights, method="inverted_cdf")),
            "peak": sum(self.needed[place] for place in places),
            "peak_date": self._labels[int(np.argmax(counts))],
            "ownership_cost": sum(self.needed[place] * self._costs[place[1]] for place in places),
        }


def fleet_of(outcome: Outcome) -> pd.DataFrame:
    """A row for each depot and each type of vehicle that drives from it."""
    use, label = _Use(outcome), outcome.results.period.base.label
    rows = [
        {"depot": label("depots", depot), "vehicle": label("vehicle_types", kind)}
        | use.of([(depot, kind)])
        for depot, kind in sorted(use.needed)
    ]
    return pd.DataFrame(rows, columns=["depot", *_COLUMNS])


def vehicles_of(outcome: Outcome) -> pd.DataFrame:
    """A row for each type of vehicle, and a last one for all. A peak is the sum of the depots'."""
    use, label = _Use(outcome), outcome.results.period.base.label
    rows = [
        {"vehicle": label("vehicle_types", kind)} | use.of([p for p in use.needed if p[1] == kind])
        for kind in sorted({kind for _, kind in use.needed})
    ]
    if rows:
        rows.append({"vehicle": ALL_TYPES} | use.of(list(use.needed)))
    return pd.DataFrame(rows, columns=_COLUMNS)
