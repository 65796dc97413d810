"""What a study has found, as tables."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from lrp.designing.answers.customers import moves_of
from lrp.designing.answers.fleet import fleet_of, vehicles_of
from lrp.designing.answers.networks import growth_of, networks_of, unserved_of, whole_cost
from lrp.designing.answers.operations import operations_of, verified_days
from lrp.designing.outcome import Outcome
from lrp.formats.plans.stop_lists import routes_table, stops_table

# The verifier's kinds of cost, under the names that a study gives them.
COST_NAMES = {
    "depots": "rent", "handling": "handling", "vehicles": "vehicles", "travel": "distance",
    "time": "drivers' time", "skipped": "skipped orders",
}  # fmt: skip


@dataclass(frozen=True, repr=False, eq=False)
class Answers:
    """The best network for a period, and how it compares. Costs are for the whole period."""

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

    def routes(self) -> pd.DataFrame:
        """The best network's routes on every day."""
        return self._daily(routes_table)

    def stops(self) -> pd.DataFrame:
        """The best network's stops on every day, in driving order."""
        return self._daily(stops_table)

    def _daily(self, tabulate: Any) -> pd.DataFrame:
        frames = []
        for day, instance, verdict in verified_days(self.outcome.results, self.outcome.winner):
            header, *rows = tabulate(instance, verdict)
            frames.append(
                pd.DataFrame([[day.label, *row] for row in rows], columns=["date", *header])
            )
        return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()


def answers_of(outcome: Outcome) -> Answers:
    """Put what the races have found into tables."""
    totals = outcome.results.total(outcome.winner)
    return Answers(
        best=outcome.names(outcome.winner),
        cost=whole_cost(outcome.results, outcome.winner),
        costs=pd.Series({COST_NAMES[kind]: own for kind, own in totals.items()}, name="cost"),
        networks=networks_of(outcome),
        unserved=unserved_of(outcome),
        growth=growth_of(outcome),
        moves=moves_of(outcome),
        vehicles=vehicles_of(outcome),
        fleet=fleet_of(outcome),
        outcome=outcome,
        **operations_of(outcome)._asdict(),
    )
