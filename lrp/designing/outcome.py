"""What the races of a study have found, before it is put into tables."""

from typing import NamedTuple

from lrp.designing.racing.comparing import Results
from lrp.designing.runs import Fleet
from lrp.model.period import Network


class Growth(NamedTuple):
    """What the race found when every order was `percent` larger."""

    percent: float
    results: Results  # of the days with that much more demand
    best: Network


class Outcome(NamedTuple):
    """The networks that a study reports, and the `results` of routing them."""

    results: Results
    ranking: list[Network]  # the winner, and the next best networks
    by_size: list[Network]  # the best for each number of depots
    today: Network | None
    screened: int  # networks that were estimated
    raced: int  # networks that were routed on some days
    growth: Growth | None = None

    @property
    def winner(self) -> Network:
        """The best network, which has been routed on every day."""
        return self.ranking[0]

    @property
    def served_weight(self) -> float:
        """The number of days for which the winner's plans stand."""
        return float(self.results.weights[list(self.results.plans(self.winner))].sum())

    @property
    def fleet(self) -> Fleet:
        """The vehicles that the winner's plans need, by depot and type."""
        return self.results.fleet(self.results.plans(self.winner).values())

    @property
    def networks(self) -> list[Network]:
        """The networks that are reported: the winner, and then the others by their rank."""
        reported = {*self.ranking, *self.by_size}
        if self.today:
            reported.add(self.today)
        return [self.winner, *self.results.ranked(reported - {self.winner}, self.winner)]

    def names(self, network: Network) -> tuple[str, ...]:
        """The ids of the network's depots."""
        return tuple(self.results.period.base.label("depots", depot) for depot in sorted(network))
