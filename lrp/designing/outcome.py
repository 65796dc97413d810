"""What the races of a study have found, before it is put into tables."""

from typing import NamedTuple

from lrp.designing.racing.comparing import Results
from lrp.model.period import Network


class Growth(NamedTuple):
    percent: float
    results: Results  # of the days with that much more demand
    best: Network


class Outcome(NamedTuple):
    results: Results
    ranking: list[Network]  # the winner, and the next best networks
    by_size: list[Network]  # the best for each number of depots
    today: Network | None
    screened: int  # networks that were estimated
    raced: int  # networks that were routed on some days
    growth: Growth | None = None

    @property
    def winner(self) -> Network:
        """It has been routed on every day."""
        return self.ranking[0]

    @property
    def served_weight(self) -> float:
        """The number of days for which the winner's plans stand."""
        return float(self.results.weights[list(self.results.plans(self.winner))].sum())

    @property
    def networks(self) -> list[Network]:
        """All that are reported: the winner first, and then the others by their rank."""
        others = {*self.ranking, *self.by_size, *filter(None, [self.today])} - {self.winner}
        return [self.winner, *self.results.ranked(others, self.winner)]

    def names(self, network: Network) -> tuple[str, ...]:
        """The ids of the network's depots."""
        return tuple(self.results.period.base.label("depots", depot) for depot in sorted(network))
