"""A depot has no more routes than its limit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation, over
from lrp.model.fields import Field, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import DrivenRoute


class RouteLimit(Undirected):
    """The limit on the routes that start at a depot."""

    feature = "route limits"
    fields = (
        Field(
            part="depots",
            name="max_routes",
            default=None,
            values=Values.COUNT,
            meaning="The most routes that start there.",
            classic=True,
        ),
    )

    def check_depot(
        self, instance: Instance, depot: int, routes: Sequence[DrivenRoute]
    ) -> Iterator[Violation]:
        limit = instance.depots[depot].max_routes
        yield from over("route limit", instance.place_name(depot), len(routes), limit)
