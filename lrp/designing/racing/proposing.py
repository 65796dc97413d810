"""Picks the networks that are worth routing, from a screening by the routes known so far."""

from collections.abc import Callable, Collection, Sequence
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
    raced: Collection[Network]  # of those that may be chosen
    sizes: Sequence[int]  # the numbers of depots whose best network is wanted


Proposer = Callable[[Screening, Standings], list[Network]]


def challengers(screening: Screening, standings: Standings) -> list[Network]:
    """The networks that the estimate puts ahead of the leader or of the best of a size."""
    leader, finalists, raced, sizes = standings
    fresh = [network for network in screening.ranked if network not in finalists]
    proposed = fresh[:_PROPOSED]
    if finalists:
        proposed = [n for n in proposed if _is_within(_DOUBT, screening, n, leader)]
        # An estimate favours networks like the finalists, since it borrows their routes.
        beaten = next((n for n in fresh if n in raced and n not in proposed), None)
        if beaten and _is_within(_SECOND_CHANCE, screening, beaten, leader):
            proposed.append(beaten)
    for network in best_of_each_size(fresh, sizes):
        holders = best_of_each_size(finalists, [len(network)])
        if all(_is_within(0, screening, network, holder) for holder in holders):
            proposed.append(network)
    return list(dict.fromkeys(proposed))


def outsiders(screening: Screening, standings: Standings) -> list[Network]:
    """For the best network of each size, the likeliest rival and the likeliest that was put out."""
    fresh = sorted({*screening.ranked, *standings.raced} - {*standings.finalists}, key=sorted)
    found = []
    for holder in best_of_each_size(standings.finalists, standings.sizes):
        rivals = sorted((n for n in fresh if len(n) == len(holder)), key=screening.merit)
        rivals = [n for n in rivals if _is_within(_SECOND_CHANCE, screening, n, holder)]
        beaten = [n for n in rivals if n in standings.raced]
        found += [*rivals[:1], *beaten[:1]]
    return list(dict.fromkeys(found))


def _is_within(share: float, screening: Screening, network: Network, other: Network) -> bool:
    """Whether the network's estimate is less than this share above that of the `other`."""
    doubtful, cost = screening.merit(other)
    return screening.merit(network) < (doubtful, cost * (1 + share))
