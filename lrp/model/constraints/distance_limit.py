"""A route is no longer than its vehicle's limit."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation, over
from lrp.model.fields import Field, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import DrivenRoute


class DistanceLimit(Undirected):
    """The limit on the length of a route, over all its trips."""

    feature = "distance limits"
    fields = (
        Field(
            part="vehicle_types",
            name="max_distance",
            default=math.inf,
            values=Values.LIMIT,
            unit="distance",
            meaning="The farthest that it drives on a route.",
        ),
    )

    def check_route(self, instance: Instance, driven: DrivenRoute) -> Iterator[Violation]:
        if driven.is_drivable:
            yield from over(
                "distance limit", driven.name, driven.distance, driven.vehicle.max_distance
            )
