"""Picks the networks that are worth routing, from a screening by the routes known so far."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from lrp.designing.choice import best_of_each_size
from lrp.designing.estimates.screening import Screening
from lrp.model.period import Network

_PROPOSED = 3  # the most challengers of the leader in a round, beside those for each size
_DOUBT = 0.005  # the share by which a challenger's estimate may be above the leader's
_SECOND_CHANCE = 0.02  # the same for an outsider, and for the best that the heats have put out


class Standings(NamedTuple):
    """How far a race has come."""

    leader: Network
    finalists: Sequence[Network]  # the best first
    # For each network that may be chosen and has raced, the weight of the days that it loses.
    losses: Mapping[Network, float]
    sizes: Sequence[int]  # the numbers of depots whose best network is wanted


Proposer = Callable[[Screening, Standings], list[Network]]


def challengers(screening: Screening, standings: Standings) -> list[Network]:
    """The networks that the estimate puts ahead of the leader or of the best of a size."""
    finalists = standings.finalists
    fresh = [network for network in screening.ranked if network not in finalists]

    def near_the_leader(networks: Sequence[Network], share: float) -> list[Network]:
        return [each for each in networks if _is_within(share, screening, each, standings.leader)]

    proposed = fresh[:_PROPOSED]
    if finalists:
        proposed = near_the_leader(proposed, _DOUBT)
        # An estimate favours networks like the finalists, since it borrows their routes.
        beaten = [each for each in fresh if each in standings.losses and each not in proposed]
        proposed += near_the_leader(beaten[:1], _SECOND_CHANCE)
    for network in best_of_each_size(fresh, standings.sizes):
        holders = best_of_each_size(finalists, [len(network)])
        if not holders or _is_within(0, screening, network, holders[0]):
            proposed.append(network)
    return list(dict.fromkeys(proposed))


def outsiders(screening: Screening, standings: Standings) -> list[Network]:
    """Two rivals for the best of each size: the likeliest untried one, and one that was put out."""
    losses = standings.losses
    fresh = sorted({*screening.ranked, *losses} - {*standings.finalists}, key=sorted)
    found = []
    for holder in best_of_each_size(standings.finalists, standings.sizes):
        same_size = sorted(
            (each for each in fresh if len(each) == len(holder)), key=screening.merit
        )
        rivals = [each for each in same_size if _is_within(_SECOND_CHANCE, screening, each, holder)]
        untried = [rival for rival in rivals if rival not in losses]
        beaten = [rival for rival in rivals if rival in losses and losses[rival] <= losses[holder]]
        found += [*untried[:1], *beaten[:1]]
    return found


def _is_within(share: float, screening: Screening, network: Network, other: Network) -> bool:
    """Whether the network's estimate is less than this share above that of the `other`."""
    doubtful, cost = screening.merit(other)
    return screening.merit(network) < (doubtful, cost * (1 + share))
