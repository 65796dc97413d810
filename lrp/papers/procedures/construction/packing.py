"""Makes routes feasible where a construction could not."""

from collections.abc import Callable, Sequence

import numpy as np

from lrp.papers.granular.neighbourhoods import ALL
from lrp.papers.granular.state import Rules
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.routing.tours import length_of
from lrp.toolkit.network import Network, Tour, customers_of

_ROUNDS = 60


def overtime(network: Network, tour: Tour) -> float:
    length = length_of(network.distance, [tour.depot, *tour.stops])
    service = network.places["service"][list(tour.stops)].sum()
    return max(0.0, length + service - network.fleet["max_duration"][tour.vehicle])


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
    generator, everywhere = np.random.default_rng(0), range(len(network.depots))
    rules = Rules(all_edges=False, moving_threshold=False, penalty_period=1 << 60)
    walk = Walk(network, tours, generator, rules, everywhere, neighbours=40)
    missing = set(customers_of(network).tolist()) - {stop for tour in tours for stop in tour.stops}
    if not missing and walk.feasible:
        return list(tours)
    walk.tally.best_cost, walk.tally.best_routes = np.inf, 0
    for stop in (stop for tour in tours for stop in _out_of_reach(network, tour)):
        walk.take_out(stop)
        missing.add(stop)

    demands, fleet = network.places["demand"], network.fleet
    dearest = 2 * network.distance.max() * fleet["rate"].max() + fleet["fixed_cost"].max() + 1
    dearest += network.depots["opening_cost"].max()
    load_unit = demands.sum() / walk.size or 1.0
    time_unit = network.distance.mean() + network.places["service"].mean() or 1.0

    def charge(weight: float) -> None:
        walk.set_penalties(weight / load_unit, weight / load_unit, weight / time_unit)

    charge(1e4 * dearest)
    if not all(walk.put_back(stop) for stop in sorted(missing, key=lambda s: (-demands[s], s))):
        return []
    walk.note_best()
    edge = walk.tally.length / walk.size * fleet["rate"].max() or 1.0
    for attempt in range(_ROUNDS):
        if walk.tally.best_routes or remaining() <= 0:
            break
        # Heat and penalties rise with each failure; each round then cools.
        charge(edge * 2.0 ** min(attempt + 2, 40))
        for temperature in edge * 1.5 ** min(attempt, 50) * np.geomspace(0.3, 0.01, 10):
            walk.anneal(ALL, temperature, 100 * walk.size)
    return walk.best_tours()
