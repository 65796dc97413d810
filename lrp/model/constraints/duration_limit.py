"""A route's duration, from its departure to its end, stays within its vehicle's limit."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation, over
from lrp.model.fields import Field, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import DrivenRoute


class DurationLimit(Undirected):
    """The limit on the time that a route takes, and the service times that count in it."""

    feature = "duration limits"
    fields = (
        Field(
            part="customers",
            name="service_time",
            default=0.0,
            values=Values.AMOUNT,
            unit="time",
            meaning="How long a stop there takes.",
            classic=True,
        ),
        Field(
            part="vehicle_types",
            name="max_duration",
            default=math.inf,
            values=Values.LIMIT,
            unit="time",
            meaning="The longest that a route takes, with its stops and its waiting.",
            classic=True,
        ),
    )

    def is_used(self, instance: Instance) -> bool:
        return any(vehicle.max_duration < math.inf for vehicle in instance.vehicle_types)

    def check_route(self, instance: Instance, driven: DrivenRoute) -> Iterator[Violation]:
        if driven.is_drivable:
            yield from over(
                "duration limit", driven.name, driven.duration, driven.vehicle.max_duration
            )
