"""What is on board on each leg, where pickups or reloads make that depend on the stops' order.

For the trip that is under way, a summary has what it delivers, what it collects and the most that
it has on board, in each kind of load. The trips that are complete leave only their `overload`.
"""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lrp.lns.resources.resource import Measure, Resource, Summary, above
from lrp.lns.resources.segments import larger
from lrp.model.fields import LOAD_KINDS
from lrp.toolkit.compiling.jit import inlined

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem


class Cargo(NamedTuple):
    """What customers receive and hand back, and what each vehicle type holds on one trip."""

    demands: np.ndarray  # for each place and kind of load, in units of the first kind
    pickups: np.ndarray
    capacity: np.ndarray  # for each vehicle type and kind of load
    kinds: int  # that the instance has; 0 if the sum of a route's demands tells all


def _prepare(problem: "SearchProblem") -> Cargo:
    loads = problem.loads
    order_matters = problem.instance.features & {"pickups", "several trips"}
    return Cargo(
        demands=loads.demands,
        pickups=loads.pickups,
        capacity=loads.vehicles,
        kinds=problem.instance.load_kinds if order_matters else 0,
    )


def _cargo(name: str, kinds: int, least: int, replaces: tuple[str, ...]) -> Resource:
    """The resource for instances that have from `least` up to so many `kinds` of load."""

    @inlined
    def empty(part: Any) -> None:
        for kind in range(kinds):
            part.delivered[kind] = part.collected[kind] = part.peak[kind] = 0.0

    @inlined
    def start(_: Cargo, route: np.record, head: Any) -> None:
        empty(head)
        head.overload = 0.0

    @inlined
    def end(own: Cargo, route: np.record, tail: np.record, _: bool) -> None:
        start(own, route, tail)

    @inlined
    def complete_trip(own: Cargo, route: np.record, part: Any) -> None:
        for kind in range(kinds):
            part.overload += above(part.peak[kind], own.capacity[route.vehicle, kind])
        empty(part)

    @inlined
    def extend(
        own: Cargo, route: np.record, head: Any, _: int, stop: int, __: float, reloading: bool
    ) -> None:
        if reloading:
            complete_trip(own, route, head)
            return
        for kind in range(kinds):
            demand = own.demands[np.uint64(stop), kind]
            head.delivered[kind] += demand
            head.collected[kind] += own.pickups[np.uint64(stop), kind]
            head.peak[kind] = larger(head.peak[kind] + demand, head.collected[kind])

    @inlined
    def prepend(
        own: Cargo, route: np.record, tail: Any, stop: int, _: int, __: float, reloading: bool
    ) -> None:
        if reloading:
            complete_trip(own, route, tail)
            return
        for kind in range(kinds):
            pickup = own.pickups[np.uint64(stop), kind]
            tail.delivered[kind] += own.demands[np.uint64(stop), kind]
            tail.collected[kind] += pickup
            tail.peak[kind] = larger(tail.peak[kind] + pickup, tail.delivered[kind])

    @inlined
    def join(own: Cargo, route: Any, head: Any, tail: Any, _: int, __: int, ___: float) -> None:
        route.overload = head.overload + tail.overload
        for kind in range(kinds):
            peak = larger(
                head.peak[kind] + tail.delivered[kind], head.collected[kind] + tail.peak[kind]
            )
            route.overload += above(peak, own.capacity[route.vehicle, kind])

    amounts = (float, (kinds,))
    fields = {"delivered": amounts, "collected": amounts, "peak": amounts, "overload": float}
    return Resource(
        name=name,
        features=("pickups",),
        prepare=_prepare,
        binds=lambda own: own.kinds >= least,
        excess=_overload,
        measure=Measure.LOAD,
        totals={"overload": float},
        summary=Summary(fields, start=start, extend=extend, end=end, prepend=prepend, join=join),
        replaces=replaces,
    )


@inlined
def _overload(_: Cargo, route: np.record) -> float:
    return route.overload


CARGO = _cargo("cargo", kinds=1, least=1, replaces=())
MIXED_CARGO = _cargo("mixed_cargo", kinds=len(LOAD_KINDS), least=2, replaces=("cargo",))
