"""On every leg, a vehicle carries no more of each kind of load than it holds."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation, over
from lrp.model.fields import Field, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import DrivenRoute


class VehicleCapacity(Undirected):
    """The limit on what a vehicle has on board, and the demands that count against it."""

    feature = None
    fields = (
        Field(
            part="customers",
            name="demand",
            default=0.0,
            values=Values.AMOUNT,
            unit="load",
            meaning="What is delivered to the customer.",
            classic=True,
        ),
        Field(
            part="vehicle_types",
            name="capacity",
            default=math.inf,
            values=Values.LIMIT,
            unit="load",
            meaning="The most that it carries at a time.",
            classic=True,
        ),
    )

    def check_route(self, instance: Instance, driven: DrivenRoute) -> Iterator[Violation]:
        capacities = driven.vehicle.of_each_kind("capacity")
        for kind, peak in enumerate(driven.peaks):
            unit = instance.load_name(kind)
            yield from over(
                "vehicle capacity", driven.name, peak, limit=capacities[kind], unit=unit
            )
