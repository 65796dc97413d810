"""Takes from one plan each group of routes that serves the same customers as another's for less."""

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from lrp.lns.outcomes import Outcome, joined, outcome_of, part_of, room_beside, routes_by_place
from lrp.toolkit.network import Network


def crossed(network: Network, host: Outcome, donor: Outcome, same_depots: bool) -> Outcome:
    """The feasible `host`, or a cheaper feasible plan; on other depots only if that is allowed."""
    own, other = host.plan.legs, donor.plan.legs
    m, split, routes = len(network.depots), len(own), len(own) + len(other)
    signs = np.r_[np.ones(split), -np.ones(len(other))]
    legs = joined(host.plan, donor.plan).legs

    # The nodes are the routes of both plans, and the depots. One that only one plan opens is paid
    # for once, so all its routes go together.
    opened = np.zeros(m)
    opened[list(host.depots - donor.depots)], opened[list(donor.depots - host.depots)] = 1, -1
    tied = np.flatnonzero(opened[legs["depot"]])
    tails = np.r_[routes_by_place(network, host.plan)[m:], tied]
    heads = np.r_[split + routes_by_place(network, donor.plan)[m:], routes + legs["depot"][tied]]
    graph = coo_matrix((np.ones(len(tails)), (tails, heads)), (routes + m, routes + m))
    count, labels = connected_components(graph, directed=False)
    groups = labels[:routes]

    savings = np.r_[signs * legs["cost"], opened * network.depots["opening_cost"]]
    gains = np.bincount(labels, savings, count)
    gains[groups[legs["fine"] > 0]] = 0
    if same_depots:
        gains[groups[tied]] = 0
    good = np.flatnonzero(gains > 1e-10 * host.cost)
    if not len(good):
        return host

    def needs(group: int) -> np.ndarray:
        part, sign = legs[groups == group], -signs[groups == group]
        return np.r_[
            np.bincount(part["depot"], sign * part["load"], m),
            np.bincount(part["depot"], sign, m),
            np.bincount(part["vehicle"], sign, len(network.fleet)),
        ]

    room, taken = np.concatenate(room_beside(network, own)), np.zeros(count, bool)
    wanted = {group: needs(group) for group in good[np.argsort(-gains[good], kind="stable")]}
    if (sum(wanted.values()) <= room).all():
        taken[good] = True
    for group in 2 * list(wanted):
        if not taken[group] and (wanted[group] <= room).all():
            room, taken[group] = room - wanted[group], True
    mask = taken[groups]
    plan = joined(part_of(host.plan, ~mask[:split]), part_of(donor.plan, mask[split:]))
    child = outcome_of(network, plan, host.penalties)
    return child if child and child.feasible and child.cost < host.cost else host
