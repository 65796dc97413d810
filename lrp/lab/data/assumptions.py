"""Other readings of an instance, which test explanations of a paper's costs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from lrp.model.errors import unknown
from lrp.model.instance import Instance
from lrp.solving.execution import solve


def _fleet_at_each_depot(instance: Instance) -> Instance:
    """The listed fleet once for each depot. Any depot may use any vehicle: a relaxation."""
    copies = len(instance.depots)
    fleet = [
        kind if kind.count is None else replace(kind, count=kind.count * copies)
        for kind in instance.vehicle_types
    ]
    return replace(instance, vehicle_types=fleet, listed_vehicles=())


def _paid(instance: Instance, depots: Iterable[int]) -> Instance:
    usable = (depot for depot in depots if not instance.depots[depot].force)
    return instance.forcing({instance.label("depots", depot): "open" for depot in usable})


def _all_depots_paid(instance: Instance) -> Instance:
    return _paid(instance, range(len(instance.depots)))


def _assigned_depots_paid(instance: Instance) -> Instance:
    """Those that an assignment without opening costs uses stay paid for, whatever follows."""
    start = solve(instance, "hybrid", params={"assign_opening_costs": False})
    return _paid(instance, start.verdict.depot_loads)


ASSUMPTIONS: dict[str, Callable[[Instance], Instance]] = {
    "fleet-at-each-depot": _fleet_at_each_depot,
    "all-depots-paid": _all_depots_paid,
    "assigned-depots-paid": _assigned_depots_paid,
}


def assuming(instance: Instance, assume: Sequence[str]) -> Instance:
    """The instance under the named assumptions."""
    for name in assume:
        if name not in ASSUMPTIONS:
            raise unknown("assumption", name, ASSUMPTIONS)
        instance = ASSUMPTIONS[name](instance)
    return instance
