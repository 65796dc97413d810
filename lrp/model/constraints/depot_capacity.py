"""The routes from a depot deliver no more than its capacity."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation, over
from lrp.model.fields import Field, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import DrivenRoute


class DepotCapacity(Undirected):
    """The limit on what a depot delivers, in each kind of load."""

    feature = "depot capacities"
    fields = (
        Field(
            part="depots",
            name="capacity",
            default=math.inf,
            values=Values.LIMIT,
            unit="load",
            meaning="The most that all its routes deliver together.",
            classic=True,
        ),
    )

    def is_used(self, instance: Instance) -> bool:
        demand = sum(customer.demand for customer in instance.customers)
        return any(depot.capacity < demand for depot in instance.depots)

    def check_depot(
        self, instance: Instance, depot: int, routes: Sequence[DrivenRoute]
    ) -> Iterator[Violation]:
        name = instance.place_name(depot)
        capacities = instance.depots[depot].of_each_kind("capacity")
        for kind in range(instance.load_kinds):
            load = math.fsum(driven.loads[kind] for driven in routes)
            unit = instance.load_name(kind)
            yield from over("depot capacity", name, load, limit=capacities[kind], unit=unit)
