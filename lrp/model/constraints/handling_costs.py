"""A depot may charge for each unit of the first kind of load that it delivers."""

from __future__ import annotations

from lrp.model.constraints.constraint import Undirected
from lrp.model.fields import Field, Values


class HandlingCosts(Undirected):
    """The field for a depot's cost of handling, which `verify` charges."""

    feature = "handling costs"
    only_restricts = True
    fields = (
        Field(
            part="depots",
            name="handling_cost",
            default=0.0,
            values=Values.AMOUNT,
            unit="load_rate",
            meaning="It is paid for each unit of `demand` that is delivered from there.",
        ),
    )
