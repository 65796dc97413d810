"""A plan has no more routes of a vehicle type than there are such vehicles."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation, over
from lrp.model.fields import Field, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import DrivenRoute


class FleetSize(Undirected):
    """The limit on the vehicles of each type."""

    feature = "a limited fleet"
    fields = (
        Field(
            part="vehicle_types",
            name="count",
            default=None,
            values=Values.COUNT,
            meaning="How many there are, for all depots together. Each drives one route.",
            classic=True,
        ),
    )

    def check_plan(self, instance: Instance, routes: Sequence[DrivenRoute]) -> Iterator[Violation]:
        for kind, used in Counter(driven.route.vehicle_type for driven in routes).items():
            name = f"vehicle type {instance.label('vehicle_types', kind)}"
            yield from over("fleet size", name, used, instance.vehicle_types[kind].count)
