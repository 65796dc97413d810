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
    """Remove those of the customers that are not removed yet, and return them shuffled."""
    shuffled = work.context.rng.permutation(customers).tolist()
    shuffled = [customer for customer in shuffled if customer not in work.removed]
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
    previous, following = state.nodes["prev"], state.nodes["next"]
    places = len(state.places)  # further nodes stand for depots
    first = place
    for _ in range(int(work.context.rng.random() * length)):
        if previous[first] < places:
            first = previous[first]
    string = [int(first)]
    while len(string) < length and following[string[-1]] < places:
        string.append(int(following[string[-1]]))
    # Where the route has ended too soon, the string grows at its front.
    while len(string) < length and previous[string[0]] < places:
        string.insert(0, int(previous[string[0]]))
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
    problem = work._search.problem
    _, _, opens, _ = problem.resources.windows.stops.T
    demands = routing.state.places["demand"]
    distances = np.fmod(problem.distances(seed, places), problem.roads.marker)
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
