"""A route is no longer than its vehicle's limit."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation, over
from lrp.model.fields import Field, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import Trip


class DistanceLimit(Undirected):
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

    def check_route(self, instance: Instance, trip: Trip) -> Iterator[Violation]:
        if trip.is_drivable:
            yield from over("distance limit", trip.name, trip.distance, trip.vehicle.max_distance)
