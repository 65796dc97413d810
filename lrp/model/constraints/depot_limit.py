"""A plan pays for no fewer and no more depots than the instance says. Forced ones count."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation, over

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import DrivenRoute


class DepotLimit(Undirected):
    """The limits `min_depots` and `max_depots` of an instance."""

    feature = "a limit on depots"
    only_restricts = True

    def is_used(self, instance: Instance) -> bool:
        return instance.min_depots > 0 or instance.max_depots is not None

    def check_plan(self, instance: Instance, routes: Sequence[DrivenRoute]) -> Iterator[Violation]:
        if not self.is_used(instance):
            return
        forced = (number for number, depot in enumerate(instance.depots) if depot.force == "open")
        count = len({*forced, *(driven.route.depot for driven in routes)})
        yield from over("limit on depots", "the plan", count, instance.max_depots)
        least = instance.min_depots
        if count < least:
            message = f"the plan has too few depots: {count} < {least}"
            yield Violation("limit on depots", least - count, message)
