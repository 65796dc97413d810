"""Service begins within a customer's window, and a route keeps to its depot's hours and its shift.

An early vehicle waits. `schedule` works out the times that are checked here.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import TOLERANCE, Constraint, Violation
from lrp.model.errors import InputError
from lrp.model.fields import Field, Part, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.items import Item
    from lrp.model.trips import DrivenRoute


def _span(part: Part, name: str, start: str, end: str) -> tuple[Field, Field]:
    """The two fields of a span of time. `start` and `end` are their meanings."""
    return (
        Field(
            part, f"{name}_start", default=0.0, values=Values.AMOUNT, unit="clock", meaning=start
        ),
        Field(
            part, f"{name}_end", default=math.inf, values=Values.LIMIT, unit="clock", meaning=end
        ),
    )


class TimeWindows(Constraint):
    """The windows of customers and depots, and the shifts of vehicles."""

    feature = "time windows"
    only_restricts = True
    fields = (
        *_span("customers", "window", "Service begins no sooner.", "Service begins no later."),
        *_span("depots", "window", "Routes leave no sooner.", "Routes return no later."),
        *_span("vehicle_types", "shift", "It leaves no sooner.", "It returns no later."),
    )

    def is_used(self, instance: Instance) -> bool:
        """Several windows count even if the first has no start and the last no end."""
        return super().is_used(instance) or any(each.windows for each in instance.customers)

    def check_item(self, item: Item) -> None:
        name = "shift" if item.part == "vehicle_types" else "window"
        start = getattr(item, f"{name}_start")
        end = getattr(item, f"{name}_end")
        if end < start:
            raise InputError(f"{name}_end is {end:g}, which is before {name}_start, {start:g}")

    def check_route(self, instance: Instance, driven: DrivenRoute) -> Iterator[Violation]:
        if not (driven.is_drivable and instance.scheduled):
            return

        def late(kind: str, what: str, time: float, limit: float) -> Iterator[Violation]:
            if time > limit * (1 + TOLERANCE):
                when = (
                    f"at {instance.clock(time)}, after the {kind}'s end at {instance.clock(limit)}"
                )
                yield Violation(kind, time - limit, f"{driven.name} {what} {when}")

        for visit in driven.schedule:
            limit = instance.customers[visit.customer].window_end
            if visit.start > limit:
                name = instance.label("customers", visit.customer)
                yield from late("time window", f"serves customer {name}", visit.start, limit)
        yield from late("shift", "ends", driven.end, driven.vehicle.shift_end)
        # An open route is last at its depot when its last trip begins.
        there = driven.end if driven.vehicle.return_to_depot else driven.departures[-1]
        depot = driven.route.depot
        closing = instance.depots[depot].window_end
        yield from late("depot window", f"is at {instance.place_name(depot)}", there, closing)
