"""Crosses two plans.

The routes of both fall into groups that serve the same customers. For each group, the child takes
the routes of whichever plan serves them for less, as far as the depots and the fleet allow.
"""

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from lrp.lns.plans.cutting import routes_by_place
from lrp.lns.plans.priced import PricedPlan, priced, residual_beside, used_by
from lrp.lns.plans.routes import (
    joined,
    part_of,
)
from lrp.lns.preparation.problem import SearchProblem


def crossed(
    problem: SearchProblem, host: PricedPlan, donor: PricedPlan, same_depots: bool
) -> PricedPlan:
    """Return a feasible child that is cheaper than the feasible `host`, or else the host.

    If `same_depots`, the child opens and closes no depot.
    """
    network = problem.network
    own, other = host.plan.routes, donor.plan.routes
    m, split, routes = len(network.depots), len(own), len(own) + len(other)
    signs = np.r_[np.ones(split), -np.ones(len(other))]
    headers = joined(host.plan, donor.plan).routes

    # The nodes are the routes of both plans, and the depots. One that only one plan opens is paid
    # for once, so all its routes go together.
    opened = np.zeros(m)
    opened[list(host.depots - donor.depots)], opened[list(donor.depots - host.depots)] = 1, -1
    tied = np.flatnonzero(opened[headers["depot"]] * ~headers["skipped"])
    tails = np.r_[routes_by_place(network, host.plan)[m:], tied]
    heads = np.r_[split + routes_by_place(network, donor.plan)[m:], routes + headers["depot"][tied]]
    graph = coo_matrix((np.ones(len(tails)), (tails, heads)), (routes + m, routes + m))
    count, labels = connected_components(graph, directed=False)
    groups = labels[:routes]

    savings = np.r_[signs * headers["cost"], opened * network.depots["opening_cost"]]
    gains = np.bincount(labels, savings, count)
    gains[groups[headers["penalty"] > 0]] = 0
    if same_depots:
        gains[groups[tied]] = 0
    good = np.flatnonzero(gains > 1e-10 * host.cost)
    if not len(good):
        return host

    def needs(group: int) -> np.ndarray:
        """How much more of each shared limit the donor's routes use, in the order of `Residual`."""
        hosts, donors = (
            part_of(host.plan, groups[:split] == group),
            part_of(donor.plan, groups[split:] == group),
        )
        return np.concatenate(used_by(problem, donors)) - np.concatenate(used_by(problem, hosts))

    room, taken = np.concatenate(residual_beside(problem, host.plan)), np.zeros(count, bool)
    wanted = {group: needs(group) for group in good[np.argsort(-gains[good], kind="stable")]}
    if (sum(wanted.values()) <= room).all():
        taken[good] = True
    for group in 2 * list(wanted):
        if not taken[group] and (wanted[group] <= room).all():
            room, taken[group] = room - wanted[group], True
    mask = taken[groups]
    plan = joined(part_of(host.plan, ~mask[:split]), part_of(donor.plan, mask[split:]))
    child = priced(problem, plan, host.penalties)
    return child if child and child.feasible and child.cost < host.cost else host
