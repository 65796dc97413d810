"""Travel time comes from a speed or a table of durations. With neither, it is the distance."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Constraint
from lrp.model.fields import Field, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance


class TravelTimes(Constraint):
    """The feature that travel time differs from distance, and the field for a vehicle's speed."""

    feature = "travel times"
    fields = (
        Field(
            part="vehicle_types",
            name="speed",
            default=None,
            values=Values.POSITIVE,
            unit="speed",
            meaning="It gives the travel times, if there is no table of durations.",
        ),
    )

    def is_used(self, instance: Instance) -> bool:
        return instance.timed

    def allows_reversal(self, instance: Instance) -> bool:
        return instance.durations is None
