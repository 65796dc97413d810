"""A route may be paid by its duration, waiting included."""

from __future__ import annotations

from lrp.model.constraints.constraint import Undirected
from lrp.model.fields import Field, Values


class TimeCosts(Undirected):
    """The field for a vehicle's cost of time, which `verify` charges."""

    feature = "costs per hour"
    only_restricts = True
    fields = (
        Field(
            part="vehicle_types",
            name="cost_per_hour",
            default=0.0,
            values=Values.AMOUNT,
            unit="time_rate",
            meaning="It is paid for each unit of time that a route takes.",
        ),
    )
