"""Makes routes feasible where a construction could not."""

from collections.abc import Callable, Sequence

import numpy as np

from lrp.papers.granular.neighbourhoods import ALL
from lrp.papers.granular.state import Rules
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.routing.routes import overtime
from lrp.toolkit.network import Network, Tour, customers_of

_RULES = Rules(all_edges=False, moving_threshold=False, penalty_period=1 << 60)  # fixed penalties
_NEIGHBOURS = 40  # of a customer in the graph
_INSERTION_PENALTY = 1e4  # for a mean customer's excess, in costs of the dearest new route
_ROUNDS = 60  # of annealing
_TEMPERATURES = np.geomspace(0.3, 0.01, 10)  # of the first round, in mean edge costs
_MOVES = 100  # at one temperature, for each customer
_HEATING = 1.5  # the factor on the temperatures from one round to the next
_MOST_HEATINGS = 50
_FIRST_PENALTY = 4  # for a mean customer's excess, in mean edge costs; each round doubles it
_MOST_DOUBLINGS = 38


def _out_of_reach(network: Network, tour: Tour) -> list[int]:
    """The customers whom even a route of their own from this depot could not serve in time."""
    return [stop for stop in tour.stops if overtime(network, tour._replace(stops=(stop,)))]


def make_feasible(
    network: Network, tours: Sequence[Tour], remaining: Callable[[], float]
) -> list[Tour]:
    """Feasible routes for all customers, from whatever `tours` give; none if that fails.

    Customers that are missing or out of their depot's reach are inserted, the largest demand
    first. If a limit is still broken, annealing under heavy penalties packs them again.
    """
    walk = Walk(
        network,
        tours,
        generator=np.random.default_rng(0),
        rules=_RULES,
        depots=range(len(network.depots)),
        neighbours=_NEIGHBOURS,
    )
    missing = set(customers_of(network).tolist()) - {stop for tour in tours for stop in tour.stops}
    if not missing and walk.feasible:
        return list(tours)
    # Routes that lack customers may have passed for a best solution.
    walk.tally.best_cost = np.inf
    walk.tally.best_routes = 0
    for tour in tours:
        for stop in _out_of_reach(network, tour):
            walk.take_out(stop)
            missing.add(stop)
    if not _insert_all(walk, missing):
        return []
    walk.note_best()
    _anneal_until_feasible(walk, remaining)
    return walk.best_tours()


def _charge(walk: Walk, price: float) -> None:
    """Set the penalties so that an excess of a mean customer's load, or time, has this price."""
    network = walk.network
    mean_load = (network.places["demand"].sum() / walk.size) or 1.0
    mean_time = (network.distance.mean() + network.places["service"].mean()) or 1.0
    walk.set_penalties(route=price / mean_load, depot=price / mean_load, duration=price / mean_time)


def _insert_all(walk: Walk, customers: set[int]) -> bool:
    """Insert the customers with as little excess as can be. Return False if one finds no route."""
    network, fleet = walk.network, walk.network.fleet
    dearest = 2 * network.distance.max() * fleet["rate"].max() + fleet["fixed_cost"].max() + 1
    dearest += network.depots["opening_cost"].max()
    _charge(walk, _INSERTION_PENALTY * dearest)
    demands = network.places["demand"]
    heaviest_first = sorted(customers, key=lambda stop: (-demands[stop], stop))
    return all(walk.put_back(stop) for stop in heaviest_first)


def _anneal_until_feasible(walk: Walk, remaining: Callable[[], float]) -> None:
    """Anneal in rounds, with more heat and heavier penalties after each one that fails."""
    edge = (walk.tally.length / walk.size * walk.network.fleet["rate"].max()) or 1.0
    for failures in range(_ROUNDS):
        if walk.tally.best_routes or remaining() <= 0:
            break
        _charge(walk, edge * _FIRST_PENALTY * 2.0 ** min(failures, _MOST_DOUBLINGS))
        for temperature in edge * _HEATING ** min(failures, _MOST_HEATINGS) * _TEMPERATURES:
            walk.anneal(ALL, temperature, _MOVES * walk.size)
