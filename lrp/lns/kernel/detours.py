"""Finds a customer's shortest detour in a route, for kernels in which that is the cheapest."""

import math
from typing import Any

import numpy as np

from lrp.lns.kernel.costs import missing_road_penalty
from lrp.lns.kernel.state import State, anchor, arriving, leaving
from lrp.lns.resources.missing_roads import marker_of
from lrp.toolkit.compiling.jit import inlined
from lrp.toolkit.network import TINY

_LONG_ROUTE = 20  # in a route with more customers, not all edges are tried
_NEAR_CUSTOMERS = 12  # but those at the depot, and at so many nearest customers


@inlined
def shortest_detour(s: State, customer: int, number: int) -> tuple[float, int]:
    """The least length that the customer adds to the route, and the node that it then follows."""
    route = s.routes[number]
    marker = marker_of(s.resources.missing_roads)
    discount = 0.0
    if marker:
        # Positions are compared with each missing road as long as its penalty is dear.
        toll = missing_road_penalty(s, route) / (s.fleet[route.vehicle].rate + TINY)
        discount = max(0.0, marker - toll)
    if route.size <= _LONG_ROUTE:
        shortest, after = _among_all_edges(s, customer, number, discount)
    else:
        shortest, after = _among_near_edges(s, customer, number, discount)
    if marker:
        node = s.nodes[after]
        onward = leaving(s, customer, s.nodes[node.next].place)
        shortest = arriving(s, customer, node.place) + onward - node.edge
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
    size = s.routes[number].size
    shortest, chosen = math.inf, -1
    after: Any = np.uint32(anchor(s, number))  # unsigned: numba need not check for a negative index
    for _ in range(size + 1):
        node = s.nodes[after]
        onward = leaving(s, customer, s.nodes[node.next].place)
        detour = _detour(s, arriving(s, customer, node.place), onward, node.edge, discount)
        # Keep these two apart: one joint update compiles to an often mispredicted branch.
        chosen = int(after) if detour < shortest else chosen
        shortest = min(shortest, detour)
        after = node.next
    return shortest, chosen


@inlined
def _among_near_edges(s: State, customer: int, number: int, discount: float) -> tuple[float, int]:
    """The same as `_among_all_edges`, for the edges on both sides of the `list_near_nodes`."""
    count = list_near_nodes(s, customer, number, _NEAR_CUSTOMERS)
    beside = s.visits
    shortest, chosen = math.inf, -1
    for index in range(count):
        node = s.nodes[beside[index]]
        before = s.nodes[node.prev]
        onward = leaving(s, customer, s.nodes[node.next].place)
        detour = _detour(s, arriving(s, customer, node.place), onward, node.edge, discount)
        chosen = int(beside[index]) if detour < shortest else chosen
        shortest = min(shortest, detour)
        onward = leaving(s, customer, node.place)
        detour = _detour(s, arriving(s, customer, before.place), onward, before.edge, discount)
        chosen = int(node.prev) if detour < shortest else chosen
        shortest = min(shortest, detour)
    return shortest, chosen


@inlined
def list_near_nodes(s: State, customer: int, number: int, neighbours: int) -> int:
    """Put into `visits` the nodes of a long route beside which the customer may fit; count them.

    They are the node that it last followed, those of its nearest `neighbours`, and the anchor.
    """
    # Each is written always and counted if it is in the route, which spares a branch.
    former = s.nodes[customer].prev
    s.visits[0] = former
    count = int(_is_in(s, former, number))
    for rank in range(min(neighbours, s.near.shape[1])):
        other = s.near[customer, rank]
        s.visits[np.uint64(count)] = other
        count += _is_in(s, other, number)
    s.visits[np.uint64(count)] = anchor(s, number)
    return count + 1


@inlined
def _is_in(s: State, customer: int, number: int) -> bool:
    """Whether the customer is in this route now."""
    node = s.nodes[np.uint64(customer)]
    return (node.route == number) & (node.next != customer)
