"""A customer may be served only by some vehicle types, or only from some depots."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation
from lrp.model.fields import Field, Part, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import DrivenRoute


def _field(name: str, refers: Part, meaning: str) -> Field:
    return Field(
        part="customers",
        name=name,
        default=None,
        values=Values.REFERENCES,
        refers=refers,
        meaning=meaning,
    )


class AllowedVehicles(Undirected):
    """The rule that only the vehicle types which a customer lists may serve it."""

    feature = "allowed vehicles"
    only_restricts = True
    fields = (_field("allowed_vehicles", "vehicle_types", "Only these may serve the customer."),)

    def check_route(self, instance: Instance, driven: DrivenRoute) -> Iterator[Violation]:
        kind = driven.route.vehicle_type
        for name in _barred(instance, driven, "allowed_vehicles", kind):
            vehicle = instance.label("vehicle_types", kind)
            message = f"{driven.name} has vehicle {vehicle}, which may not serve customer {name}"
            yield Violation("allowed vehicles", 1, message)


class AllowedDepots(Undirected):
    """The rule that a customer is served only from the depots which it lists."""

    feature = "allowed depots"
    only_restricts = True
    fields = (_field("allowed_depots", "depots", "The customer may be served only from these."),)

    def check_route(self, instance: Instance, driven: DrivenRoute) -> Iterator[Violation]:
        for name in _barred(instance, driven, "allowed_depots", driven.route.depot):
            depot = instance.place_name(driven.route.depot)
            message = f"{driven.name} leaves {depot}, which may not serve customer {name}"
            yield Violation("allowed depots", 1, message)


def _barred(instance: Instance, driven: DrivenRoute, field: str, position: int) -> Iterator[str]:
    """The route's customers whose list in this field lacks the position."""
    for customer in driven.route.customers:
        allowed = getattr(instance.customers[customer], field)
        if allowed is not None and position not in allowed:
            yield instance.label("customers", customer)
