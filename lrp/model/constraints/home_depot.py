"""A vehicle that has a home starts its route there."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation
from lrp.model.fields import Field, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import Trip


class HomeDepot(Undirected):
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

    def check_route(self, instance: Instance, trip: Trip) -> Iterator[Violation]:
        if trip.vehicle.depot not in (None, trip.route.depot):
            kind = instance.label("vehicle_types", trip.route.vehicle_type)
            start = instance.place_name(trip.route.depot)
            yield Violation(
                "home depot", 1, f"{trip.name} leaves {start}, not the home of type {kind}"
            )
