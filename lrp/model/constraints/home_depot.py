"""A vehicle that has a home starts its route there."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation
from lrp.model.fields import Field, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import DrivenRoute


class HomeDepot(Undirected):
    """The rule that ties a vehicle type to one depot."""

    feature = "home depots"
    fields = (
        Field(
            part="vehicle_types",
            name="depot",
            default=None,
            values=Values.REFERENCE,
            meaning="The id of its home. With none, it may start anywhere.",
        ),
    )

    def check_route(self, instance: Instance, driven: DrivenRoute) -> Iterator[Violation]:
        if driven.vehicle.depot not in (None, driven.route.depot):
            kind = instance.label("vehicle_types", driven.route.vehicle_type)
            start = instance.place_name(driven.route.depot)
            yield Violation(
                "home depot", 1, f"{driven.name} leaves {start}, not the home of type {kind}"
            )
