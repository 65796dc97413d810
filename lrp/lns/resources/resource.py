"""What the kernel needs to know of a resource."""

from collections.abc import Callable, Mapping
from enum import Enum
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lrp.toolkit.compiling.jit import inlined

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem


class Measure(Enum):
    """What an excess is counted in. The first value and the range of its penalty follow from it."""

    LOAD = "a unit of demand"
    LENGTH = "a unit of distance, or the time that it takes to drive one"
    COUNT = "a number of faults, each about as bad as a further customer"


class Summary(NamedTuple):
    """How a resource that depends on the order of the stops sums up a part of a route.

    The kernel keeps two summaries at each stop: the head, of the route up to and with that stop,
    and the tail, from that stop to the end. An insertion is then priced in constant time, by
    extending a head and joining it to a tail (Vidal et al. 2013). Each function takes the prepared
    tuple and the route's record first. A leg is given by its two places and its length, and
    `reloading` says that the stop which is added is the depot, between two trips.
    """

    fields: Mapping[str, Any]  # of a head and of a tail
    start: Callable[..., None]  # (head): make the head of a route that has not left yet
    extend: Callable[..., None]  # (head, last, stop, length, reloading): add a stop behind it
    end: Callable[..., None]  # (tail, returns): make the tail of a route that is over
    prepend: Callable[..., None]  # (tail, stop, first, length, reloading): add a stop before it
    join: Callable[..., None]  # (head, tail, last, first, length): set the route's totals
    # These two are optional, take no route, and spare the kernel the positions that are hopeless.
    # (head, customer): the least excess if the customer comes anywhere behind this head
    excess_behind: Callable[..., float] | None = None
    # (tail, customer): the same if it comes anywhere before this tail
    excess_before: Callable[..., float] | None = None


class Resource(NamedTuple):
    """The functions of one resource. All but `prepare` and `binds` are `inlined`.

    Each of those takes first the named tuple that `prepare` made, and then a route's record. The
    record has the fields `depot`, `vehicle`, `size`, `load` and `length`, and the `totals`.
    """

    name: str  # of its penalty, and of its entry in `Resources`
    features: tuple[str, ...]  # the features of the model that it brings to `lns`
    prepare: Callable[["SearchProblem"], Any]
    binds: Callable[[Any], bool]  # whether the instance needs it, told from what was prepared
    # (own, route): by how much the route breaks the limit. An open route's way home is off.
    excess: Callable[..., float] | None = None
    measure: Measure = Measure.LENGTH
    totals: Mapping[str, Any] = MappingProxyType({})  # further fields of a route, at first 0
    # (own, route, customer, sign): add a customer to the totals, or take it off if `sign` is -1.
    count_stop: Callable[..., None] | None = None
    # (own, route, start, end, sign): the same for the leg from one place to another.
    count_leg: Callable[..., None] | None = None
    cost: Callable[..., float] | None = None  # (own, route): what it adds to the route's true cost
    summary: Summary | None = None  # if the totals depend on the order of the stops
    by_vehicle: bool = False  # whether they must be counted again when the vehicle changes
    replaces: tuple[str, ...] = ()  # the resources whose work it does too


@inlined
def above(amount: float, limit: float) -> float:
    """The part of the amount that passes the limit; 0 if there is none."""
    return amount - limit if amount > limit else 0.0


def any_finite(limits: np.ndarray) -> bool:
    """Whether there is a real limit among these, where infinity stands for none."""
    return bool(np.isfinite(limits).any())
