"""A study's answers, as pandas tables. docs/design.md lists their columns."""

import math
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from lrp.designing.comparing import Results
from lrp.designing.needs import Network
from lrp.designing.operations import moves_of, operations_of, verified_days
from lrp.designing.outcome import Outcome
from lrp.formats.plans.stop_lists import routes_table, stops_table

# The verifier's kinds of cost, under the names that a study gives them.
COST_NAMES = {
    "depots": "rent", "handling": "handling", "vehicles": "vehicles", "travel": "distance",
    "time": "drivers' time", "skipped": "skipped orders",
}  # fmt: skip
_DISTINCT = 2  # errors by which two costs must differ to be told apart
BEST, DEARER, CHEAPER, FAILS = "best", "dearer", "cheaper", "fails on more days"
ALIKE = "cannot be told apart"


@dataclass(frozen=True, repr=False, eq=False)
class Study:
    """The best network for a period, and how it compares. Costs are for the whole period."""

    best: tuple[str, ...]  # the ids of its depots
    cost: float
    costs: pd.Series  # by kind
    networks: pd.DataFrame  # the best first
    unserved: pd.DataFrame  # for each of those networks, the days that it cannot serve
    growth: pd.DataFrame
    moves: pd.DataFrame
    days: pd.DataFrame
    depot_days: pd.DataFrame
    depots: pd.DataFrame
    vehicles: pd.DataFrame
    customers: pd.DataFrame
    outcome: Outcome = field(compare=False)  # it is not public

    def __repr__(self) -> str:
        return f"Study(best={self.best}, cost={self.cost:.10g}, {len(self.networks)} networks)"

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

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the report as .html, the workbook as .xlsx, or the networks and routes as .json."""
        from lrp.designing.report.files import save_study

        save_study(self, Path(path))


def answers_of(outcome: Outcome) -> Study:
    totals = outcome.results.total(outcome.winner)
    cost = math.fsum(totals.values())
    unserved = [
        (outcome.names(network), outcome.results.period.days[day].label, reason)
        for network in outcome.networks
        for day, reason in outcome.results.failures(network).items()
    ]
    return Study(
        best=outcome.names(outcome.winner),
        cost=cost,
        costs=pd.Series({COST_NAMES[kind]: own for kind, own in totals.items()}, name="cost"),
        networks=_networks(outcome, cost),
        unserved=pd.DataFrame(unserved, columns=["depots", "date", "reason"]),
        growth=_growth(outcome, cost),
        moves=moves_of(outcome),
        outcome=outcome,
        **operations_of(outcome)._asdict(),
    )


def _compared(results: Results, network: Network, reference: Network) -> dict[str, Any]:
    """The columns that set a network beside the `reference`."""
    more, error = results.difference(network, reference) if network != reference else (0.0, 0.0)
    if network == reference:
        verdict = BEST
    elif results.lost_weight(network) > results.lost_weight(reference):
        verdict = FAILS
    elif abs(more) > _DISTINCT * error + 1e-9 * abs(results.rent(reference)) + 1e-9:
        verdict = DEARER if more > 0 else CHEAPER
    else:
        verdict = ALIKE
    if not (days := results.common_days(network, reference)):
        more = math.nan
    return {
        "difference": more,
        "difference_error": error,
        "verdict": verdict,
        "days_compared": len(days),
        "unserved_days": len(results.failures(network)) + len(results.open_doubts(network)),
    }


def _networks(outcome: Outcome, cost: float) -> pd.DataFrame:
    results, rows = outcome.results, []
    for network in outcome.networks:
        own = _compared(results, network, outcome.winner)
        total, error = cost + own["difference"], own["difference_error"]
        if len(results.plans(network)) == len(results.needs.servable):
            total, error = math.fsum(results.total(network).values()), math.nan
        rows.append(
            {
                "depots": outcome.names(network),
                "size": len(network),
                "cost": total,
                "cost_error": error,
                **own,
                "best_of_size": network in outcome.by_size,
                "is_today": network == outcome.today,
            }
        )
    return pd.DataFrame(rows)


def _growth(outcome: Outcome, cost: float) -> pd.DataFrame:
    """The best network with more demand, and then the winner if that is another."""
    columns = "depots percent cost cost_error difference difference_error verdict days_compared"
    growth, rows = outcome.growth, []
    for network in dict.fromkeys([growth.best, outcome.winner]) if growth else ():
        assert growth
        more, error = growth.results.difference(network, outcome.winner, outcome.results)
        failures, days = growth.results.failures(network), growth.results.period.days
        # A day that no network can serve any longer is left out, but for its rent.
        plans = outcome.results.plans(outcome.winner)
        gone = sum(
            outcome.results.weights[day] * (plans[day].cost - plans[day].costs["depots"])
            for day in plans.keys() & growth.results.needs.hopeless.keys()
        )
        total = cost + more - gone if growth.results.plans(network) else math.nan
        rows.append(
            {
                "depots": outcome.names(network),
                "percent": growth.percent,
                "cost": total,
                "cost_error": error,
                **_compared(growth.results, network, growth.best),
                "reason": next(
                    (f"{days[day].label}: {why}" for day, why in failures.items()), None
                ),
            }
        )
    return pd.DataFrame(rows, columns=[*columns.split(), "unserved_days", "reason"])
