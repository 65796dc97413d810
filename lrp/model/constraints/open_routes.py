"""An open route ends at its last customer. Nothing is checked: `trips` leaves out the way home."""

from __future__ import annotations

from lrp.model.constraints.constraint import Constraint
from lrp.model.fields import Field, Values


class OpenRoutes(Constraint):
    """The field that says whether a vehicle returns to its depot."""

    feature = "open routes"
    fields = (
        Field(
            part="vehicle_types",
            name="return_to_depot",
            default=True,
            values=Values.YES_NO,
            meaning="With `no`, a route ends at its last customer.",
        ),
    )
