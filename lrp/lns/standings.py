"""The best plan for each set of depots. Plans that come in are crossed with those at hand."""

from collections.abc import Callable
from dataclasses import replace

from lrp.lns.crossing import crossed
from lrp.lns.outcomes import DepotSet, Outcome
from lrp.toolkit.network import Network


class Standings:
    def __init__(self, network: Network, report: Callable[[Outcome], None]) -> None:
        """`report` is told of each plan that is the best so far."""
        self._network, self._report = network, report
        self.outcomes: dict[DepotSet, Outcome] = {}
        self.best: Outcome | None = None  # of the feasible ones

    @property
    def leader(self) -> Outcome:
        return self.best or self.ranked()[0]

    def ranked(self) -> list[Outcome]:
        return sorted(self.outcomes.values(), key=lambda outcome: outcome.cost)

    def enter(self, outcome: Outcome) -> None:
        known = self.outcomes.get(outcome.depots)
        if known and known.feasible:
            better = outcome.feasible and outcome.cost <= known.cost
            host, donor = (outcome, known) if better else (known, outcome)
            child = crossed(self._network, host, donor, True)
            self._keep(replace(child, penalties=outcome.penalties) if outcome.feasible else child)
        else:
            # Penalties rise while a set stays infeasible, so the latest cost is the truest.
            self.outcomes[outcome.depots] = outcome
            self._keep(outcome)
        self.refresh(outcome.depots)

    def refresh(self, depots: DepotSet) -> None:
        """Let this set and the best one each take what the other does better."""
        best, rival = self.best, self.outcomes[depots]
        if best and best.depots != depots:
            if rival.feasible:
                self._keep(crossed(self._network, rival, best, True))
            self._keep(crossed(self._network, best, rival, False))

    def _keep(self, outcome: Outcome) -> None:
        known = self.outcomes.get(outcome.depots)
        if known is None or not known.feasible or outcome.cost <= known.cost:
            self.outcomes[outcome.depots] = outcome
            if outcome.feasible and (self.best is None or outcome.cost <= self.best.cost):
                self.best = outcome
                self._report(outcome)
