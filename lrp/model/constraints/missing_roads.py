"""A route drives only roads that exist: those whose distance and duration are finite."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import DrivenRoute


class MissingRoads(Undirected):
    """The rule that names each leg of a route for which there is no road."""

    feature = "missing roads"

    def is_used(self, instance: Instance) -> bool:
        return instance.missing_roads > 0

    def check_route(self, instance: Instance, driven: DrivenRoute) -> Iterator[Violation]:
        if driven.is_drivable:
            return
        for leg in pairwise(driven.places):
            if instance.travel(*leg) + instance.travel_time(*leg, driven.vehicle) == math.inf:
                start, end = map(instance.place_name, leg)
                yield Violation("no road", 1, f"{driven.name} has no road from {start} to {end}")
