"""A plan pays for no fewer and no more depots than the instance says. Forced ones count."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation, over

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import Trip


class DepotLimit(Undirected):
    feature, only_restricts = "a limit on depots", True

    def is_used(self, instance: Instance) -> bool:
        return instance.min_depots > 0 or instance.max_depots is not None

    def check_plan(self, instance: Instance, trips: Sequence[Trip]) -> Iterator[Violation]:
        if not self.is_used(instance):
            return
        forced = (number for number, depot in enumerate(instance.depots) if depot.force == "open")
        count = len({*forced, *(trip.route.depot for trip in trips)})
        yield from over("limit on depots", "the plan", count, instance.max_depots)
        if count < (least := instance.min_depots):
            message = f"the plan has too few depots: {count} < {least}"
            yield Violation("limit on depots", least - count, message)
