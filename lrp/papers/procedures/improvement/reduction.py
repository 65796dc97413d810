"""Route reduction, which comes before the tabu search (thesis, section 2.4)."""

import math

from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.routing.vrph import Vrph


def reduce_routes(walk: Walk, vrph: Vrph) -> None:
    """Dissolve routes of one or two customers while there are more routes than the load needs."""
    network, tours = walk.network, walk.tours()
    demands = network.places["demand"]
    needed = max(1, math.ceil(demands.sum() / max(network.fleet["capacity"].max(), 1e-300)))
    short = sorted(
        (t for t in tours if len(t.stops) <= 2), key=lambda t: demands[list(t.stops)].sum()
    )
    loose = [stop for tour in short[: max(0, len(tours) - needed)] for stop in tour.stops]
    for stop in loose:
        walk.take_out(stop)
    for stop in loose:
        walk.put_back(stop, may_add_route=False)
    if loose:
        sites, changed = walk.state.depots, {t.depot for t in set(tours) ^ set(walk.tours())}
        walk.load(vrph(walk.tours(), {d for d in changed if sites[d].load <= sites[d].capacity}))
