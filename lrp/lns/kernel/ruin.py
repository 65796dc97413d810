"""Removes strings of customers from routes that lie next to each other."""

from lrp.lns.kernel.edits import remove, restore, withdraw
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.state import State, anchor
from lrp.lns.resources.allowed import is_barred
from lrp.toolkit.compiling.jit import inlined
from lrp.toolkit.compiling.random_numbers import below, uniform

_SPARING = 0.8  # the chance that a near route is spared if it cannot trade with the seed's
_SPLIT_GROWTH = 0.9  # the chance that the stretch which a split string spares grows by one more


@inlined
def ruin(s: State, settings: Settings, seed: int) -> None:
    """Remove one string from each of a few routes, beginning with those nearest to the seed."""
    counters = s.counters[0]
    longest = min(settings.longest_string, counters.served / max(1, counters.settled))
    # A string has (1 + longest) / 2 customers in the mean, so these remove `mean_removed`.
    most_strings = max(1.0, 4 * settings.mean_removed / (1 + longest) - 1)
    strings = 1 + int(uniform(s.random) * most_strings)
    for rank in range(-1, s.near.shape[1]):
        customer = seed if rank < 0 else s.near[seed, rank]
        node = s.nodes[customer]
        if s.marks[node.route].ruined != counters.iteration and node.next != customer:
            s.marks[node.route].ruined = counters.iteration
            if rank >= 0 and _cannot_trade(s, seed, customer) and uniform(s.random) < _SPARING:
                continue
            _remove_string(s, settings, customer, longest)
            strings -= 1
            if strings == 0:
                break


@inlined
def _cannot_trade(s: State, one: int, other: int) -> bool:
    """Whether each of two customers is barred to the vehicle of the other's route."""
    allowed = s.resources.allowed
    first, second = s.nodes[one].route, s.nodes[other].route
    return is_barred(allowed, s.routes[first], other) and is_barred(allowed, s.routes[second], one)


@inlined
def _remove_string(s: State, settings: Settings, customer: int, longest: float) -> None:
    """Remove a string with this customer. It may pass the depot, and may spare its middle."""
    number = s.nodes[customer].route
    size = s.routes[number].size
    home = anchor(s, number)
    length = 1 + int(uniform(s.random) * min(size, longest))
    spared = cut = 0  # so many customers stay in the route, after `cut` have been removed
    if 1 < length < size and uniform(s.random) < settings.split_rate:
        spared = 1
        cut = 1 + below(s.random, length - 1)
        while length + spared < size and uniform(s.random) < _SPLIT_GROWTH:
            spared += 1
    for _ in range(below(s.random, length + spared)):
        customer = s.nodes[customer].prev
        if customer == home:
            customer = s.nodes[home].prev
    withdraw(s, number)
    for step in range(length + spared):
        if customer == home:
            customer = s.nodes[home].next
        following = s.nodes[customer].next
        if not cut <= step < cut + spared:
            remove(s, number, customer)
        customer = following
    restore(s, number)
