"""A customer may be served only by some vehicle types, or only from some depots."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation
from lrp.model.fields import Field, Part, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import Trip


def _field(name: str, refers: Part, meaning: str) -> Field:
    return Field("customers", name, None, Values.REFERENCES, meaning, refers=refers)


class AllowedVehicles(Undirected):
    feature, only_restricts = "allowed vehicles", True
    fields = (_field("allowed_vehicles", "vehicle_types", "Only these may serve the customer."),)

    def check_route(self, instance: Instance, trip: Trip) -> Iterator[Violation]:
        kind = trip.route.vehicle_type
        for name in _barred(instance, trip, "allowed_vehicles", kind):
            vehicle = instance.label("vehicle_types", kind)
            message = f"{trip.name} has vehicle {vehicle}, which may not serve customer {name}"
            yield Violation("allowed vehicles", 1, message)


class AllowedDepots(Undirected):
    feature, only_restricts = "allowed depots", True
    fields = (_field("allowed_depots", "depots", "The customer may be served only from these."),)

    def check_route(self, instance: Instance, trip: Trip) -> Iterator[Violation]:
        for name in _barred(instance, trip, "allowed_depots", trip.route.depot):
            depot = instance.place_name(trip.route.depot)
            message = f"{trip.name} leaves {depot}, which may not serve customer {name}"
            yield Violation("allowed depots", 1, message)


def _barred(instance: Instance, trip: Trip, field: str, position: int) -> Iterator[str]:
    """The route's customers whose list in this field lacks the position."""
    for customer in trip.route.customers:
        allowed = getattr(instance.customers[customer], field)
        if allowed is not None and position not in allowed:
            yield instance.label("customers", customer)
