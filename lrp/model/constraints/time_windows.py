"""Service begins within a customer's window, and a route keeps to its depot's hours and its shift.

An early vehicle waits. `schedule` works out the times that are checked here.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Constraint, Violation, over
from lrp.model.errors import InputError
from lrp.model.fields import Field, Part, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.items import Item
    from lrp.model.trips import Trip


def _span(part: Part, name: str, start: str, end: str) -> tuple[Field, Field]:
    return (
        Field(part, f"{name}_start", 0.0, Values.AMOUNT, start, unit="clock"),
        Field(part, f"{name}_end", math.inf, Values.LIMIT, end, unit="clock"),
    )


class TimeWindows(Constraint):
    feature, only_restricts = "time windows", True
    fields = (
        *_span("customers", "window", "Service begins no sooner.", "Service begins no later."),
        *_span("depots", "window", "Routes leave no sooner.", "Routes return no later."),
        *_span("vehicle_types", "shift", "It leaves no sooner.", "It returns no later."),
    )

    def check_item(self, item: Item) -> None:
        name = "shift" if item.part == "vehicle_types" else "window"
        if (end := getattr(item, f"{name}_end")) < (start := getattr(item, f"{name}_start")):
            raise InputError(f"{name}_end is {end:g}, which is before {name}_start, {start:g}")

    def check_route(self, instance: Instance, trip: Trip) -> Iterator[Violation]:
        if not (trip.is_drivable and instance.scheduled):
            return

        def late(kind: str, what: str, time: float, limit: float) -> Iterator[Violation]:
            for violation in over(kind, "", time, limit):
                times = (
                    f"at {instance.clock(time)}, after the {kind}'s end at {instance.clock(limit)}"
                )
                yield Violation(kind, violation.amount, f"{trip.name} {what} {times}")

        for visit in trip.schedule:
            limit = instance.customers[visit.customer].window_end
            if visit.start > limit:
                name = instance.label("customers", visit.customer)
                yield from late("time window", f"serves customer {name}", visit.start, limit)
        yield from late("shift", "ends", trip.end, trip.vehicle.shift_end)
        # An open route is last at its depot when its last trip begins.
        there = trip.end if trip.vehicle.return_to_depot else trip.departures[-1]
        closing = instance.depots[trip.route.depot].window_end
        yield from late(
            "depot window", f"is at {instance.place_name(trip.route.depot)}", there, closing
        )
