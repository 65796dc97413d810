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
    leader, finalists, losses, sizes = standings
    fresh = [network for network in screening.ranked if network not in finalists]
    proposed = fresh[:_PROPOSED]
    if finalists:
        proposed = [n for n in proposed if _is_within(_DOUBT, screening, n, leader)]
        # An estimate favours networks like the finalists, since it borrows their routes.
        beaten = [n for n in fresh if n in losses and n not in proposed]
        proposed += [n for n in beaten[:1] if _is_within(_SECOND_CHANCE, screening, n, leader)]
    for network in best_of_each_size(fresh, sizes):
        holders = best_of_each_size(finalists, [len(network)])
        if not holders or _is_within(0, screening, network, holders[0]):
            proposed.append(network)
    return list(dict.fromkeys(proposed))


def outsiders(screening: Screening, standings: Standings) -> list[Network]:
    """Two rivals for the best of each size: the likeliest untried one, and one that was put out."""
    _, finalists, losses, sizes = standings
    fresh = sorted({*screening.ranked, *losses} - {*finalists}, key=sorted)
    found = []
    for holder in best_of_each_size(finalists, sizes):
        rivals = sorted((n for n in fresh if len(n) == len(holder)), key=screening.merit)
        rivals = [n for n in rivals if _is_within(_SECOND_CHANCE, screening, n, holder)]
        untried = [n for n in rivals if n not in losses]
        beaten = [n for n in rivals if n in losses and losses[n] <= losses[holder]]
        found += [*untried[:1], *beaten[:1]]
    return found


def _is_within(share: float, screening: Screening, network: Network, other: Network) -> bool:
    """Whether the network's estimate is less than this share above that of the `other`."""
    doubtful, cost = screening.merit(other)
    return screening.merit(network) < (doubtful, cost * (1 + share))
