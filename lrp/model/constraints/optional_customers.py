"""A customer with a `skip_cost` may be left out, and the plan then pays that cost."""

from __future__ import annotations

import math

from lrp.model.constraints.constraint import Undirected
from lrp.model.fields import Field, Values


class OptionalCustomers(Undirected):
    """The field for the cost of leaving a customer out, which `verify` charges."""

    feature = "optional customers"
    fields = (
        Field(
            part="customers",
            name="skip_cost",
            default=math.inf,
            values=Values.LIMIT,
            unit="cost",
            meaning="The customer may be left out at this cost. With none, it must be served.",
        ),
    )
