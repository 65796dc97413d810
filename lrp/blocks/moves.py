"""The shapes of a move. Routes and positions are those of `WorkingSolution.routes`."""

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


class NewRoute(NamedTuple):
    """A slice of a route becomes a route of its own, from this depot and with this vehicle."""

    route: int
    start: int
    stop: int
    depot: int
    vehicle_type: int


class Reassignment(NamedTuple):
    """A whole route gets another depot, another type of vehicle, or both. None keeps its own."""

    route: int
    depot: int | None = None
    vehicle_type: int | None = None


Move = Exchange | Reversal | NewRoute | Reassignment
