"""What every rule provides, and the violation that it reports."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lrp.model.fields import Field

if TYPE_CHECKING:
    from lrp.model.instance import Instance
    from lrp.model.items import Item
    from lrp.model.trips import DrivenRoute

# Sums of decimal fractions may pass a limit by this share without breaking it.
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Violation:
    """One way in which a plan breaks a rule, and by how much, in the unit of the limit."""

    kind: str
    amount: float
    message: str
    route: int | None = None  # the number, from 1, of the route that breaks it; `verify` sets it


class Constraint:
    """The base of all rules. A rule overrides what it needs, and each default is the safe one."""

    # The name by which an algorithm supports the rule or is refused; None if all must keep it.
    feature: str | None
    fields: tuple[Field, ...] = ()
    # Whether a plan can only get dearer by the rule, so that a bound without it still holds.
    only_restricts = False

    def is_used(self, instance: Instance) -> bool:
        """Whether the instance has the feature: by default, if any field is not at its default."""
        return any(
            getattr(item, field.name) != field.default
            for field in self.fields
            for item in getattr(instance, field.part)
        )

    def allows_reversal(self, instance: Instance) -> bool:
        """Whether the rule treats a route and its reverse alike, if the distances are symmetric."""
        return False

    def check_item(self, item: Item) -> None:
        """Raise `InputError` if the fields of one depot, customer or vehicle type contradict."""

    def check_route(self, instance: Instance, driven: DrivenRoute) -> Iterable[Violation]:
        """The violations of the rule by one route."""
        return ()

    def check_depot(
        self, instance: Instance, depot: int, routes: Sequence[DrivenRoute]
    ) -> Iterable[Violation]:
        """The violations of the rule by the open depot at this position, with its routes."""
        return ()

    def check_plan(self, instance: Instance, routes: Sequence[DrivenRoute]) -> Iterable[Violation]:
        """The violations of the rule by all routes together."""
        return ()


class Undirected(Constraint):
    """A rule for which the direction of a route makes no difference."""

    def allows_reversal(self, instance: Instance) -> bool:
        return True


def over(
    kind: str, subject: str, used: float, limit: float | None, unit: str = ""
) -> Iterator[Violation]:
    """Yield a violation if `subject`, such as "route 3", uses more than its limit."""
    if limit is not None and used > limit * (1 + TOLERANCE):
        message = f"{subject} exceeds the {kind}: {used:.10g} > {limit:.10g} {unit}".rstrip()
        yield Violation(kind, used - limit, message)
