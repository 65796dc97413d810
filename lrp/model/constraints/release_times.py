"""A trip leaves its depot only when all its orders are ready. `trips` has it wait for them."""

from __future__ import annotations

from lrp.model.constraints.constraint import Constraint
from lrp.model.fields import Field, Values


class ReleaseTimes(Constraint):
    """The field for the time at which a customer's order is ready at the depot."""

    feature = "release times"
    only_restricts = True
    fields = (
        Field(
            part="customers",
            name="release_time",
            default=0.0,
            values=Values.AMOUNT,
            unit="clock",
            meaning="The trip that carries this order leaves the depot no sooner.",
        ),
    )
