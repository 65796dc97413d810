"""Ways to choose the customers that leave their routes. Each returns them in random order."""

import numpy as np

from lrp.blocks.working import WorkingSolution
from lrp.toolkit.network import TINY

_BIAS = 4.0  # the power that favours the first of a ranking, as in Ropke and Pisinger (2006)
# The weights of relatedness, from the same paper.
_BY_DISTANCE = 9
_BY_TIME = 3
_BY_DEMAND = 2


def _removed(work: WorkingSolution, customers: np.ndarray | list[int]) -> list[int]:
    shuffled = work.context.rng.permutation(customers).tolist()
    work.remove(shuffled)
    return shuffled


def remove_strings(work: WorkingSolution, strings: int = 2, longest: int = 6) -> list[int]:
    """Remove a string of customers from each of so many routes near a random customer.

    Up to `longest` skipped customers who are as near come with them.
    """
    rng = work.context.rng
    routing = work._routing
    nodes = routing.state.nodes
    following, slots = nodes["next"], nodes["route"]
    seed = routing.places[rng.integers(len(routing.places))]
    removed: list[int] = []
    skipped: list[int] = []
    ruined: set[int] = set()
    for place in [seed, *routing.state.near[seed].tolist()]:
        if len(ruined) >= strings:
            break
        if following[place] == place:
            skipped.append(place)
        elif slots[place] not in ruined:
            ruined.add(slots[place])
            removed += _string_around(work, place, 1 + int(rng.random() * max(1, longest)))
    return _removed(work, routing.customers[removed + skipped[:longest]])


def _string_around(work: WorkingSolution, place: int, length: int) -> list[int]:
    """Up to so many places that follow each other on a route, with this one among them."""
    state = work._routing.state
    string = [place]
    before = int(work.context.rng.random() * length)
    # Where the route ends too soon on one side, the string grows on the other.
    for side, most in (("prev", before + 1), ("next", length), ("prev", length)):
        links = state.nodes[side]
        while len(string) < most:
            node = int(links[string[0] if side == "prev" else string[-1]])
            if node >= len(state.places):
                break
            string.insert(0 if side == "prev" else len(string), node)
    return string


def remove_random(work: WorkingSolution, count: int) -> list[int]:
    """Remove so many customers at random."""
    return _removed(work, work.context.rng.permutation(len(work.instance.customers))[:count])


def remove_worst(work: WorkingSolution, count: int, bias: float = _BIAS) -> list[int]:
    """Remove so many customers, most likely those whose removal alone lowers the value most."""
    return _removed(work, _favoured(work, np.argsort(-work.removal_savings()), count, bias))


def remove_related(work: WorkingSolution, count: int, bias: float = _BIAS) -> list[int]:
    """Remove so many customers, most likely those that are like a random one (Shaw 1998).

    Customers are alike if they lie together, and have similar windows and demands.
    """
    routing = work._routing
    places = routing.places
    seed = places[work.context.rng.integers(len(places))]
    opens = work._search.problem.resources.windows.stops[:, 2]
    demands = routing.state.places["demand"]
    distances = np.fmod(routing.state.distance[seed, places], work._search.problem.roads.marker)
    unlike = _BY_DISTANCE * distances / (distances.max() + TINY)
    for weight, values in ((_BY_TIME, opens), (_BY_DEMAND, demands)):
        differences = np.abs(values[places] - values[seed])
        unlike += weight * differences / (differences.max() + TINY)
    return _removed(work, _favoured(work, np.argsort(unlike), count, bias))


def _favoured(work: WorkingSolution, ranking: np.ndarray, count: int, bias: float) -> list[int]:
    """Draw so many of the ranking. The larger the `bias`, the likelier are its first."""
    left = ranking.tolist()
    draws = work.context.rng.random(max(0, min(count, len(left)))) ** bias
    return [left.pop(min(int(draw * len(left)), len(left) - 1)) for draw in draws.tolist()]
