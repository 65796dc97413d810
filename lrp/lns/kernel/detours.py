"""Finds a customer's shortest detour in a route, for kernels in which that is the cheapest."""

import math
from typing import Any

import numpy as np

from lrp.lns.kernel.state import State, anchor
from lrp.lns.resources.missing_roads import marker_of
from lrp.toolkit.compiling.jit import inlined
from lrp.toolkit.network import TINY

_LONG_ROUTE = 64  # in a route with more customers, not all edges are tried
_NEAR_CUSTOMERS = 32  # but those at the depot, and at so many nearest customers


@inlined
def shortest_detour(s: State, customer: int, number: int) -> tuple[float, int]:
    """The least length that the customer adds to the route, and the node that it then follows."""
    route = s.routes[number]
    marker = marker_of(s.resources.missing_roads)
    discount = 0.0
    if marker:
        # Positions are compared with each missing road as long as its penalty is dear.
        toll = s.penalties[route.depot].missing_roads / (s.fleet[route.vehicle].rate + TINY)
        discount = max(0.0, marker - toll)
    if route.size <= _LONG_ROUTE:
        shortest, after = _among_all_edges(s, customer, number, discount)
    else:
        shortest, after = _among_near_edges(s, customer, number, discount)
    if marker:
        node = s.nodes[after]
        onward = s.distance[customer, s.nodes[node.next].place]
        shortest = s.arriving[customer, node.place] + onward - node.edge
    return shortest, after


@inlined
def _detour(s: State, there: float, onward: float, direct: float, discount: float) -> float:
    """The length that a visit adds. `discount` is taken off the length of each missing road."""
    if s.resources.missing_roads is None:
        return there + onward - direct
    marker = marker_of(s.resources.missing_roads)
    # This runs for every edge, so the comparisons are summed and not branched on.
    missing = int(there >= marker) + int(onward >= marker) - int(direct >= marker)
    return there + onward - direct - discount * missing


@inlined
def _among_all_edges(s: State, customer: int, number: int, discount: float) -> tuple[float, int]:
    """The least `_detour` among the route's edges, and the node at which that edge starts."""
    leaving, arriving = s.distance[customer], s.arriving[customer]
    size = s.routes[number].size
    shortest, chosen = math.inf, -1
    after: Any = np.uint32(anchor(s, number))  # unsigned: numba need not check for a negative index
    for _ in range(size + 1):
        node = s.nodes[after]
        onward = leaving[s.nodes[node.next].place]
        detour = _detour(s, arriving[node.place], onward, node.edge, discount)
        # Keep these two apart: one joint update compiles to an often mispredicted branch.
        chosen = int(after) if detour < shortest else chosen
        shortest = min(shortest, detour)
        after = node.next
    return shortest, chosen


@inlined
def _among_near_edges(s: State, customer: int, number: int, discount: float) -> tuple[float, int]:
    """The same as `_among_all_edges`, for the edges at the depot and at near customers."""
    leaving, arriving = s.distance[customer], s.arriving[customer]
    shortest, chosen = math.inf, -1
    for rank in range(-1, _NEAR_CUSTOMERS):
        beside = anchor(s, number) if rank < 0 else s.near[customer, rank]
        if s.nodes[beside].route == number and s.nodes[beside].next != beside:
            for side in range(2):
                after = s.nodes[beside].prev if side else beside
                node = s.nodes[after]
                onward = leaving[s.nodes[node.next].place]
                detour = _detour(s, arriving[node.place], onward, node.edge, discount)
                if detour < shortest:
                    shortest, chosen = detour, after
    return shortest, chosen
