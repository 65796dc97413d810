"""The kinds of load after the first, on vehicles and at depots. Each is in units of the first.

The functions for depots may be given None for `own`. A depot's record has the `further` loads that
it ships, and its `further_capacity`.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lrp.lns.resources.resource import Measure, Resource, above
from lrp.model.fields import LOAD_KINDS
from lrp.toolkit.compiling.jit import inlined

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem

_KINDS = len(LOAD_KINDS) - 1
FURTHER = (float, (_KINDS,))  # as a field of a record


class FurtherLoads(NamedTuple):
    """The demands and the vehicles' capacities in the kinds of load after the first."""

    demands: np.ndarray  # for each place and further kind
    capacity: np.ndarray  # for each vehicle type and further kind, over all its trips


def _prepare(problem: "SearchProblem") -> FurtherLoads:
    return FurtherLoads(
        demands=problem.loads.demands[:, 1:].copy(),
        capacity=problem.loads.vehicles[:, 1:] * problem.trips[:, None],
    )


@inlined
def _count_demands(own: FurtherLoads, route: np.record, customer: int, sign: int) -> None:
    for kind in range(_KINDS):
        route.further[kind] += sign * own.demands[np.uint64(customer), kind]


@inlined
def _excess_loads(own: FurtherLoads, route: np.record) -> float:
    excess = 0.0
    for kind in range(_KINDS):
        excess += above(route.further[kind], own.capacity[route.vehicle, kind])
    return excess


@inlined
def ship(own: FurtherLoads | None, site: np.record, route: np.record, sign: int) -> None:
    """Add the route's further loads to those of its depot, or take them off."""
    if own is not None:
        for kind in range(_KINDS):
            shipped = site.further[kind] + sign * route.further[kind]
            site.further[kind] = shipped if site.routes else 0.0


@inlined
def is_overfull(own: FurtherLoads | None, site: np.record) -> bool:
    """Whether the depot ships more than its capacity in any further kind of load."""
    overfull = False
    if own is not None:
        for kind in range(_KINDS):
            overfull |= site.further[kind] > site.further_capacity[kind]
    return overfull


@inlined
def excess_at(own: FurtherLoads | None, site: np.record) -> float:
    """By how much the depot passes its capacities in the further kinds of load."""
    excess = 0.0
    if own is not None:
        for kind in range(_KINDS):
            excess += above(site.further[kind], site.further_capacity[kind])
    return excess


@inlined
def _added_excess(site: np.record, amounts: np.ndarray, sign: int) -> float:
    added = 0.0
    for kind in range(_KINDS):
        shipped, capacity = site.further[kind], site.further_capacity[kind]
        added += above(shipped + sign * amounts[kind], capacity) - above(shipped, capacity)
    return added


@inlined
def excess_by_route(
    own: FurtherLoads | None, site: np.record, route: np.record, sign: int
) -> float:
    """The growth of the depot's excess if it gains this route; if `sign` is -1, if it loses it."""
    if own is None:
        return 0.0
    return _added_excess(site, route.further, sign)


@inlined
def excess_by_customer(own: FurtherLoads | None, site: np.record, customer: int) -> float:
    """The growth of the depot's excess if it serves this customer too."""
    if own is None:
        return 0.0
    return _added_excess(site, own.demands[np.uint64(customer)], 1)


FURTHER_LOADS = Resource(
    name="further_loads",
    features=("several kinds of load",),
    prepare=_prepare,
    binds=lambda own: bool(own.demands.any()),
    excess=_excess_loads,
    measure=Measure.LOAD,
    totals={"further": FURTHER},
    count_stop=_count_demands,
)
