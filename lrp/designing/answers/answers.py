"""What a study has found, as tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import pandas as pd

from lrp.designing.answers.customers import moves_of
from lrp.designing.answers.fleet import fleet_of, vehicles_of
from lrp.designing.answers.networks import growth_of, networks_of, unserved_of, whole_cost
from lrp.designing.answers.operations import operations_of, verified_days
from lrp.designing.outcome import Outcome
from lrp.formats.plans.stop_lists import routes_table, stops_table
from lrp.model.instance import Instance
from lrp.model.verify import Verdict

# The verifier's kinds of cost, under the names that a study gives them.
COST_NAMES = {
    "depots": "rent",
    "handling": "handling",
    "vehicles": "vehicles",
    "travel": "distance",
    "time": "drivers' time",
    "skipped": "skipped orders",
}


@dataclass(frozen=True, repr=False, eq=False)
class Answers:
    """The tables of a study. docs/design.md lists their rows and columns."""

    best: tuple[str, ...]  # the ids of its depots
    cost: float  # not a number if it fails on some day
    costs: pd.Series  # by kind, of the days that it serves
    networks: pd.DataFrame  # the best first
    unserved: pd.DataFrame  # for each of those networks, the days that it cannot serve
    growth: pd.DataFrame
    moves: pd.DataFrame
    days: pd.DataFrame
    depot_days: pd.DataFrame
    depots: pd.DataFrame
    vehicles: pd.DataFrame
    fleet: pd.DataFrame
    customers: pd.DataFrame
    outcome: Outcome = field(compare=False)  # it is not public

    @classmethod
    def of(cls, outcome: Outcome) -> Self:
        """Put what the races have found into tables."""
        totals = outcome.results.total(outcome.winner)
        operations = operations_of(outcome)
        return cls(
            best=outcome.names(outcome.winner),
            cost=whole_cost(outcome.results, outcome.winner),
            costs=pd.Series({COST_NAMES[kind]: own for kind, own in totals.items()}, name="cost"),
            networks=networks_of(outcome),
            unserved=unserved_of(outcome),
            growth=growth_of(outcome),
            moves=moves_of(outcome),
            days=operations.days,
            depot_days=operations.depot_days,
            depots=operations.depots,
            vehicles=vehicles_of(outcome),
            fleet=fleet_of(outcome),
            customers=operations.customers,
            outcome=outcome,
        )

    def routes(self) -> pd.DataFrame:
        """The best network's routes on every day."""
        return self._daily(routes_table)

    def stops(self) -> pd.DataFrame:
        """The best network's stops on every day, in driving order."""
        return self._daily(stops_table)

    def _daily(self, tabulate: Callable[[Instance, Verdict], Sequence[Any]]) -> pd.DataFrame:
        frames = []
        for day, instance, verdict in verified_days(self.outcome.results, self.outcome.winner):
            header, *rows = tabulate(instance, verdict)
            dated = [[day.label, *row] for row in rows]
            frames.append(pd.DataFrame(dated, columns=["date", *header]))
        return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()
