"""A depot may be forced open or closed. In a solver's copy, it is free or gone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Undirected, Violation
from lrp.model.fields import Field, Values

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.trips import DrivenRoute


class ForcedDepots(Undirected):
    """The rule that no route starts at a closed depot. `verify` charges for an open one."""

    feature = None
    fields = (
        Field(
            part="depots",
            name="force",
            default="",
            values=Values.TEXT,
            choices=("open", "closed"),
            meaning="`open` is paid for even if unused, and `closed` may not be used.",
            classic=True,
        ),
    )

    def check_depot(
        self, instance: Instance, depot: int, routes: Sequence[DrivenRoute]
    ) -> Iterator[Violation]:
        if instance.depots[depot].force == "closed":
            yield Violation("closed depot", 1, f"{instance.place_name(depot)} is forced closed")
