"""Which depots can serve which customers at all, under windows and lists of who is allowed."""

import numpy as np

from lrp.lns.preparation.problem import SearchProblem
from lrp.model.reach import Reach

_LIMITING = {"time windows", "release times", "allowed vehicles", "allowed depots"}
_MOST_COVERS = 200


def reach_of(problem: SearchProblem) -> np.ndarray:
    """For each depot and customer, whether some vehicle could drive there and back alone.

    A customer that no depot reaches so may still be served by a detour, and counts as reached.
    """
    instance, m = problem.instance, len(problem.network.depots)
    if not instance.features & _LIMITING:
        return np.ones((m, len(instance.customers)), bool)
    table, reach = np.zeros((m, len(instance.customers)), bool), Reach(instance)
    for vehicle in (each for each in instance.vehicle_types if each.count != 0):
        for depot in reach.depots_of(vehicle):
            if not table[depot].all():
                table[depot] |= reach.servable(vehicle, depot)
    return (table | ~table.any(axis=0))[:, problem.order[m:] - m]


def covers_of(reach: np.ndarray, needed: np.ndarray) -> np.ndarray:
    """The least sets of depots, as masks, of each of which a plan must open one.

    `needed` is a mask of the customers that must be served.
    """
    rows = np.unique(reach[:, needed & ~reach.all(axis=0)].T, axis=0)
    covers = np.zeros((0, len(reach)), bool)
    for row in rows[np.argsort(rows.sum(axis=1), kind="stable")]:
        if len(covers) < _MOST_COVERS and (covers & ~row).any(axis=1).all():
            covers = np.r_[covers, [row]]
    return covers
