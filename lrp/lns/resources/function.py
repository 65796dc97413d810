"""A variant's function of a whole route, which replaces the route's cost and may add an excess.

No sum or summary foretells what it will return. So a record holds its last answer, and
`kernel/whole_routes` calls it again for a changed route. The functions here allow `own` to be None.
"""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lrp.lns.resources.resource import Measure, Resource
from lrp.toolkit.compiling.jit import inlined
from lrp.toolkit.compiling.numba_internals import JIT_DISABLED
from lrp.toolkit.compiling.users_code import call_entry
from lrp.toolkit.route_function import LEAST_EXCESS

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem


class Function(NamedTuple):
    """How the kernel calls the function, and converts to its numbers and units and back."""

    entry: Any  # see `CompiledFunction`; 0 if there is no function
    constants: int
    places: np.ndarray  # for each place of the network, the function's number for it
    scale: float  # of the network
    fixed_cost: np.ndarray  # for each vehicle type, the usual one
    rate: np.ndarray  # the same for the cost of a unit of distance
    per_excess: float  # the faults that a unit of the function's excess counts as


def _prepare(problem: "SearchProblem") -> Function:
    function = problem.function
    return Function(
        entry=function.entry if function else 0,
        constants=function.constants if function else 0,
        places=function.places[problem.order] if function else problem.order,
        scale=problem.network.scale,
        fixed_cost=problem.network.fleet["fixed_cost"].copy(),
        rate=problem.network.fleet["rate"].copy(),
        per_excess=1.0,
    )


@inlined
def _call_compiled(own: Function, stops: np.ndarray, calls: np.ndarray) -> None:
    call_entry(own.entry, own.constants, stops.ctypes.data, calls.ctypes.data)


def _call_interpreted(own: Function, stops: np.ndarray, calls: np.ndarray) -> None:
    own.entry(stops, calls)


_call = _call_interpreted if JIT_DISABLED else _call_compiled


@inlined
def number_of(own: Function | None, place: int) -> int:
    """The function's number for a place of the network."""
    if own is None:
        return place
    return own.places[np.uint64(place)]


@inlined
def call_function(
    own: Function | None, route: Any, stops: np.ndarray, calls: np.ndarray, added: float
) -> None:
    """Give the record the function's answer for these stops, whose number is in `calls`.

    The record's length must be the one that is driven. `added` is what resources add to its cost.
    """
    if own is not None:
        call = calls[0]
        usual = own.fixed_cost[route.vehicle] + own.rate[route.vehicle] * route.length + added
        call.depot = number_of(own, route.depot)
        call.vehicle = route.vehicle
        call.load = route.load
        call.length = route.length / own.scale
        call.usual_cost = usual / own.scale
        _call(own, stops, calls)
        route.price = call.cost * own.scale
        # Half of the verifier's tolerance, so that rounding cannot make the two disagree.
        route.faults = call.excess * own.per_excess if call.excess > LEAST_EXCESS / 2 else 0.0


@inlined
def copy_answer(own: Function | None, route: Any, source: np.record) -> None:
    """Give one record the answer that another holds."""
    if own is not None:
        route.price = source.price
        route.faults = source.faults


@inlined
def hope_for(own: Function | None, route: Any, saving: float) -> None:
    """Make a record hold the best answer that an insertion is likely to get."""
    if own is not None:
        route.price -= saving
        route.faults = 0.0


@inlined
def price_or(own: Function | None, route: np.record, usual: float) -> float:
    """The function's cost of the route or, if there is no function, the `usual` one."""
    if own is None:
        return usual
    return route.price


@inlined
def faults_of(own: Function | None, route: np.record) -> float:
    """By how much the route breaks the function's rules."""
    if own is None:
        return 0.0
    return route.faults


FUNCTION = Resource(
    name="function",
    features=(),
    prepare=_prepare,
    binds=lambda own: own.entry != 0,
    excess=faults_of,
    measure=Measure.COUNT,
    totals={"price": float, "faults": float},
)
