"""A vehicle may return to its depot, load again and go out on a further trip.

Its capacity holds for each trip. Its other limits and its fixed cost are for the whole route.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Constraint, Violation, over
from lrp.model.errors import InputError
from lrp.model.fields import Field, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.items import Item
    from lrp.model.trips import DrivenRoute


class SeveralTrips(Constraint):
    """The limit on the trips of a route, and the time that a reload takes."""

    feature = "several trips"
    fields = (
        Field(
            part="vehicle_types",
            name="max_trips",
            default=1,
            values=Values.COUNT,
            meaning="How often it may leave its depot. The default is once.",
        ),
        Field(
            part="vehicle_types",
            name="reload_time",
            default=0.0,
            values=Values.AMOUNT,
            unit="time",
            meaning="How long it stays at the depot between two trips.",
        ),
    )

    def check_item(self, item: Item) -> None:
        if item.part == "vehicle_types" and item.max_trips == 0:
            raise InputError("max_trips is 0, but it must be at least 1; give a count of 0 instead")

    def check_route(self, instance: Instance, driven: DrivenRoute) -> Iterator[Violation]:
        yield from over("trip limit", driven.name, len(driven.departures), driven.vehicle.max_trips)
