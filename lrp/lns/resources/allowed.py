"""Counts the customers of a route whom its vehicle or its depot may not serve."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lrp.lns.resources.resource import Measure, Resource
from lrp.toolkit.compiling.jit import inlined

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem


class Allowed(NamedTuple):
    """Each table has a column for each place, with 1 where that customer may not be served."""

    by_vehicle: np.ndarray  # a row for each vehicle type
    by_depot: np.ndarray
    barred_types: np.ndarray  # for each place, the sum of its column in `by_vehicle`


def _prepare(problem: "SearchProblem") -> Allowed:
    def barred(field: str, rows: int) -> np.ndarray:
        table = np.zeros((rows, len(problem.order)), np.uint8)
        for place, original in enumerate(problem.order.tolist()):
            allowed = getattr(problem.instance.places[original], field, None)
            if allowed is not None:
                table[:, place] = 1
                table[list(allowed), place] = 0
        return table

    by_vehicle = barred("allowed_vehicles", len(problem.network.fleet))
    by_depot = barred("allowed_depots", len(problem.network.depots))
    return Allowed(by_vehicle, by_depot, by_vehicle.sum(axis=0, dtype=float))


@inlined
def is_barred(own: Allowed | None, route: np.record, customer: int) -> bool:
    """Whether the route's vehicle may not serve the customer."""
    if own is None:
        return False
    return own.by_vehicle[route.vehicle, np.uint64(customer)] != 0


@inlined
def count_barred_types(own: Allowed | None, customer: int) -> float:
    """How many vehicle types may not serve the customer."""
    if own is None:
        return 0.0
    return own.barred_types[np.uint64(customer)]


@inlined
def _count_barred(own: Allowed, route: Any, customer: int, sign: int) -> None:
    place = np.uint64(customer)
    faults = own.by_vehicle[route.vehicle, place] + own.by_depot[route.depot, place]
    route.barred += sign * float(faults)


@inlined
def _barred(_: Allowed, route: np.record) -> float:
    return route.barred


ALLOWED = Resource(
    name="allowed",
    features=("allowed vehicles", "allowed depots"),
    prepare=_prepare,
    binds=lambda own: bool(own.by_vehicle.any() or own.by_depot.any()),
    excess=_barred,
    measure=Measure.COUNT,
    totals={"barred": float},
    count_stop=_count_barred,
    by_vehicle=True,
)
