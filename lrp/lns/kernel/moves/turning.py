"""Moves that turn a route or a part of it round. A variant's function may price the two apart."""

from lrp.lns.kernel.costs import penalised_cost
from lrp.lns.kernel.edits import journal
from lrp.lns.kernel.moves.rebuilding import list_customers, rebuild, turn_listed
from lrp.lns.kernel.state import State, anchor, has_trips
from lrp.toolkit.compiling.jit import inlined, subroutine
from lrp.toolkit.compiling.random_numbers import below, uniform

_TO_AN_END = 0.5  # the chance that a part reaches to the end of the route, and so for its start


@inlined
def turn_stretch(s: State, start: int, stop: int) -> None:
    """Reverse `scratch[start:stop]`, so that its reloads stay between the same customers."""
    turn_listed(s, start, stop)
    if has_trips(s) and start < stop:
        carried = s.nodes[s.scratch[stop - 1]].reloads
        for customer in s.scratch[start:stop]:
            journal(s, customer)
            s.nodes[customer].reloads, carried = carried, s.nodes[customer].reloads


@subroutine
def _turn(s: State, number: int, start: int, stop: int) -> None:
    """Reverse the route's customers from the position `start` to the one before `stop`."""
    size = list_customers(s, s.nodes[anchor(s, number)].next, True, 0)
    turn_stretch(s, start, stop)
    rebuild(s, number, ((0, size),))


@subroutine
def turn_part(s: State, seed: int) -> None:
    """Reverse a random part of the seed's route, which may be all of it."""
    number = s.nodes[seed].route
    size = s.routes[number].size
    start = 0 if uniform(s.random) < _TO_AN_END else below(s.random, size)
    stop = size if uniform(s.random) < _TO_AN_END else start + 1 + below(s.random, size - start)
    _turn(s, number, start, stop)


@subroutine
def face_cheaper_way(s: State, number: int) -> None:
    """Reverse the whole route if that makes it cheaper."""
    route = s.routes[number]
    if route.size > 1:
        before = penalised_cost(s, route)
        _turn(s, number, 0, route.size)
        if penalised_cost(s, route) > before:
            _turn(s, number, 0, route.size)
