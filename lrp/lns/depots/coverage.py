"""Which depots can serve which customers at all, under windows and lists of who is allowed."""

import numpy as np

from lrp.lns.preparation.problem import SearchProblem
from lrp.model.reach import Reach

_LIMITING = {"time windows", "release times", "allowed vehicles", "allowed depots"}
_MOST_COVERS = 200  # each is checked for every set of depots that is priced


def reach_of(problem: SearchProblem) -> np.ndarray:
    """Return a table that says for each depot and customer whether a route could serve it alone.

    A customer that no depot reaches so may still be served by a detour, and counts as reached.
    """
    instance = problem.instance
    depots = len(problem.network.depots)
    if not instance.features & _LIMITING:
        return np.ones((depots, len(instance.customers)), bool)
    table = np.zeros((depots, len(instance.customers)), bool)
    reach = Reach(instance)
    usable = [vehicle for vehicle in instance.vehicle_types if vehicle.count != 0]
    for vehicle in usable:
        for depot in reach.depots_of(vehicle):
            if not table[depot].all():
                table[depot] |= reach.servable(vehicle, depot)
    table[:, ~table.any(axis=0)] = True
    return table[:, problem.order[depots:] - depots]


def covers_of(reach: np.ndarray, needed: np.ndarray) -> np.ndarray:
    """The least sets of depots, as masks, of each of which a plan must open one.

    `needed` is a mask of the customers that must be served.
    """
    rows = np.unique(reach[:, needed & ~reach.all(axis=0)].T, axis=0)
    covers = np.zeros((0, len(reach)), bool)
    for row in rows[np.argsort(rows.sum(axis=1), kind="stable")]:
        if len(covers) == _MOST_COVERS:
            break
        holds_a_cover = (covers <= row).all(axis=1).any()
        if not holds_a_cover:
            covers = np.r_[covers, [row]]
    return covers
