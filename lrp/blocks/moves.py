"""The two shapes of a move. Routes and positions are those of `WorkingSolution.routes`."""

from typing import NamedTuple


class Exchange(NamedTuple):
    """Two stretches of customers change places. A stretch is a slice of a route, and may be empty.

    A relocation has one empty stretch, a swap two of one customer, and 2-opt* two that reach to the
    ends of their routes. Within one route, some customer must lie between the two stretches.
    """

    route: int
    start: int
    stop: int
    other_route: int
    other_start: int
    other_stop: int
    reverse: bool = False  # whether both stretches arrive in reverse order


class Reversal(NamedTuple):
    """A slice of a route is driven in reverse order, which is 2-opt."""

    route: int
    start: int
    stop: int
