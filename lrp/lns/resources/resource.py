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
    totals: Mapping[str, type] = MappingProxyType({})  # further fields of a route, at first 0
    # (own, route, customer, sign): add a customer to the totals, or take it off if `sign` is -1.
    count_stop: Callable[..., None] | None = None
    # (own, route, tail, head, sign): the same for the leg from one place to another.
    count_leg: Callable[..., None] | None = None


@inlined
def above(amount: float, limit: float) -> float:
    """By how much the amount passes the limit; 0 if it does not."""
    return amount - limit if amount > limit else 0.0


def any_finite(limits: np.ndarray) -> bool:
    return bool(np.isfinite(limits).any())
