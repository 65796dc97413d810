"""Lists the customers of a route in `scratch`, and builds a route from such a list."""

from lrp.lns.kernel.edits import clear, insert, restore, withdraw
from lrp.lns.kernel.state import State, anchor
from lrp.toolkit.compiling.jit import inlined, subroutine


@subroutine
def append(s: State, number: int, start: int, stop: int) -> None:
    """Add `scratch[start:stop]` to the end of a withdrawn route. Their reloads stay."""
    for index in range(start, stop):
        customer = s.scratch[index]
        insert(s, number, customer, s.nodes[anchor(s, number)].prev, s.nodes[customer].reloads)


@subroutine
def rebuild(s: State, number: int, pieces: tuple[tuple[int, int], ...]) -> None:
    """Replace a route's customers by pieces of `scratch`, each given by its start and its stop."""
    withdraw(s, number)
    clear(s, number, s.routes[number].depot, s.routes[number].vehicle)
    for start, stop in pieces:
        append(s, number, start, stop)
    restore(s, number)


@inlined
def list_customers(s: State, first: int, forward: bool, count: int) -> int:
    """Continue `scratch[:count]` with the customers from `first` up to the depot; count them."""
    while first < len(s.places):
        s.scratch[count] = first
        count += 1
        first = s.nodes[first].next if forward else s.nodes[first].prev
    return count


@inlined
def turn_listed(s: State, start: int, stop: int) -> None:
    """Reverse `scratch[start:stop]`."""
    for index in range((stop - start) // 2):
        left = start + index
        right = stop - 1 - index
        s.scratch[left], s.scratch[right] = s.scratch[right], s.scratch[left]
