"""Route reduction, which comes before the tabu search (thesis, section 2.4)."""

import math

from lrp.papers.granular.tolerances import TINY
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.routing.routes import load_of
from lrp.papers.procedures.routing.vrph import Vrph

_SHORT = 2  # the most customers of a route that is dissolved


def reduce_routes(walk: Walk, vrph: Vrph) -> None:
    """Dissolve routes of one or two customers while there are more routes than the load needs."""
    network = walk.network
    tours = walk.tours()
    largest = max(network.fleet["capacity"].max(), TINY)
    needed = max(1, math.ceil(network.places["demand"].sum() / largest))
    surplus = max(0, len(tours) - needed)
    short = [tour for tour in tours if len(tour.stops) <= _SHORT]
    short.sort(key=lambda tour: load_of(network, tour.stops))
    loose = [stop for tour in short[:surplus] for stop in tour.stops]
    if not loose:
        return
    for stop in loose:
        walk.take_out(stop)
    for stop in loose:
        walk.put_back(stop, may_add_route=False)
    reduced = walk.tours()
    depots = walk.state.depots
    changed = {tour.depot for tour in set(tours) ^ set(reduced)}
    within_capacity = {depot for depot in changed if depots[depot].load <= depots[depot].capacity}
    walk.load(vrph(reduced, within_capacity))
