"""A driver stops on the road whenever the driving since the last break reaches `break_after`.

Service and waiting are no break, and none is due on coming home. No route can break this rule:
`trips` adds the breaks to its legs, and the limits on time then judge it.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Constraint
from lrp.model.errors import InputError
from lrp.model.fields import MAX_MAGNITUDE, Field, Values

if TYPE_CHECKING:
    from lrp.model.items import Item


class Breaks(Constraint):
    """The breaks of the drivers."""

    feature = "breaks"
    only_restricts = True
    fields = (
        Field(
            part="vehicle_types",
            name="break_after",
            default=math.inf,
            values=Values.LIMIT,
            unit="time",
            meaning="After so much driving, the driver takes a break.",
        ),
        Field(
            part="vehicle_types",
            name="break_length",
            default=0.0,
            values=Values.AMOUNT,
            unit="time",
            meaning="A break takes so long.",
        ),
    )

    def check_item(self, item: Item) -> None:
        if item.part != "vehicle_types":
            return
        if item.break_after < 1 / MAX_MAGNITUDE:
            raise InputError("break_after is 0; leave it empty for a vehicle with no breaks")
        if item.break_length and item.break_after == math.inf:
            raise InputError("break_length needs break_after, the driving time before a break")
        if item.break_after < math.inf and not item.break_length:
            raise InputError("break_after needs a break_length above 0")
