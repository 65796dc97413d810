"""Crosses two plans.

The routes of both fall into groups that serve the same customers. For each group, the child takes
the routes of whichever plan serves them for less, as far as the depots and the fleet allow.
"""

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from lrp.lns.plans.cutting import routes_by_place
from lrp.lns.plans.priced import PricedPlan, priced, residual_beside, used_by
from lrp.lns.plans.routes import joined, part_of
from lrp.lns.preparation.problem import SearchProblem

_LEAST_GAIN = 1e-10  # the share of the host's cost below which a gain is only rounding
_PASSES = 2  # a group that does not fit at first may fit in the room that a later one frees


def crossed(problem: SearchProblem, host: PricedPlan, donor: PricedPlan) -> PricedPlan:
    """Return a feasible child that is cheaper than the feasible `host`, or else the host.

    Both plans have the same depots.
    """
    groups, gains = _groups_and_gains(problem, host, donor)
    good = np.flatnonzero(gains > _LEAST_GAIN * host.cost)
    if not len(good):
        return host
    host_groups, donor_groups = np.split(groups, [len(host.plan.routes)])

    needs = {}  # how much more of each shared limit the donor's routes of a group use
    for group in good[np.argsort(-gains[good], kind="stable")]:
        old = used_by(problem, part_of(host.plan, host_groups == group))
        new = used_by(problem, part_of(donor.plan, donor_groups == group))
        needs[group] = np.concatenate(new) - np.concatenate(old)
    taken = _fitting(needs, room=np.concatenate(residual_beside(problem, host.plan)))

    kept = part_of(host.plan, ~np.isin(host_groups, taken))
    given = part_of(donor.plan, np.isin(donor_groups, taken))
    child = priced(problem, joined(kept, given), host.penalties)
    return child if child and child.feasible and child.cost < host.cost else host


def _groups_and_gains(
    problem: SearchProblem, host: PricedPlan, donor: PricedPlan
) -> tuple[np.ndarray, np.ndarray]:
    """The group of each route of the host and then of the donor, and what taking each group saves.

    A group that must not be taken saves nothing.
    """
    network = problem.network
    depots = len(network.depots)
    headers = joined(host.plan, donor.plan).routes
    routes = len(headers)
    hosts = len(host.plan.routes)
    # The host's costs are saved, and the donor's are paid.
    route_signs = np.where(np.arange(routes) < hosts, 1.0, -1.0)

    # The nodes are the routes of both plans. A customer joins its two routes.
    in_host = routes_by_place(network, host.plan)[depots:]
    in_donor = hosts + routes_by_place(network, donor.plan)[depots:]
    graph = coo_matrix((np.ones(len(in_host)), (in_host, in_donor)), (routes, routes))
    count, groups = connected_components(graph, directed=False)
    gains = np.bincount(groups, route_signs * headers["cost"], count)
    gains[groups[headers["penalty"] > 0]] = 0
    return groups, gains


def _fitting(needs: dict[int, np.ndarray], room: np.ndarray) -> list[int]:
    """The groups to take: all if they fit together, or else each in turn that still fits."""
    if np.all(sum(needs.values()) <= room):
        return list(needs)
    taken = []
    for _ in range(_PASSES):
        for group, need in needs.items():
            if group not in taken and np.all(need <= room):
                room = room - need
                taken.append(group)
    return taken
