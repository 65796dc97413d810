"""Lists the customers of a route in `scratch`, and builds a route from such a list."""

from lrp.lns.kernel.edits import insert
from lrp.lns.kernel.state import State, anchor
from lrp.toolkit.compiling.jit import inlined, subroutine


@subroutine
def append(s: State, number: int, start: int, stop: int) -> None:
    """Add `scratch[start:stop]` to the end of a withdrawn route. Their reloads stay."""
    for index in range(start, stop):
        customer = s.scratch[index]
        insert(s, number, customer, s.nodes[anchor(s, number)].prev, s.nodes[customer].reloads)


@inlined
def list_customers(s: State, first: int, forward: bool, count: int) -> int:
    """Continue `scratch[:count]` with the customers from `first` up to the depot; count them."""
    while first < len(s.places):
        s.scratch[count] = first
        count += 1
        first = s.nodes[first].next if forward else s.nodes[first].prev
    return count
