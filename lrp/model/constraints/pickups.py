"""A vehicle may collect goods at a stop, and bring them back to its depot.

`trips` follows the load from leg to leg, and `vehicle_capacity` checks its peak.
"""

from __future__ import annotations

from lrp.model.constraints.constraint import Constraint
from lrp.model.fields import LOAD_KINDS, Field, Values


class Pickups(Constraint):
    """The fields for what is collected at a customer, in each kind of load."""

    feature = "pickups"
    only_restricts = True
    fields = tuple(
        Field(
            part="customers",
            name="pickup" + kind,
            default=0.0,
            values=Values.AMOUNT,
            unit="load" + kind,
            meaning="What is collected at the stop and brought back.",
        )
        for kind in LOAD_KINDS
    )
