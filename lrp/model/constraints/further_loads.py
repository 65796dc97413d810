"""Up to three more kinds of load, such as pallets beside kilograms. Each has capacities of its own.

`vehicle_capacity` and `depot_capacity` check all kinds alike.
"""

from __future__ import annotations

import math

from lrp.model.constraints.constraint import Undirected
from lrp.model.fields import LOAD_KINDS, Field, Part, Values

_OF_EACH_KIND: tuple[tuple[Part, str, float, Values], ...] = (
    ("customers", "demand", 0.0, Values.AMOUNT),
    ("vehicle_types", "capacity", math.inf, Values.LIMIT),
    ("depots", "capacity", math.inf, Values.LIMIT),
)


class FurtherLoads(Undirected):
    """The demands and the capacities in the kinds of load after the first."""

    feature = "several kinds of load"
    only_restricts = True
    fields = tuple(
        Field(
            part=part,
            name=name + kind,
            default=default,
            values=values,
            unit="load" + kind,
            meaning=f"`{name}` in another kind.",
        )
        for kind in LOAD_KINDS[1:]
        for part, name, default, values in _OF_EACH_KIND
    )
