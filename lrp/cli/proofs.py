"""What `lrp solve` proves about a plan, and how it says so."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from lrp.cli.progress import progress
from lrp.cli.summary import amount
from lrp.model.instance import Instance
from lrp.toolkit.findings import LowerBound

if TYPE_CHECKING:
    from lrp.solving.execution import Result

_FINE_GAP = 0.1  # percent; a gap up to this is shown with two decimals


class PlanBound(NamedTuple):
    """What is known about the distance of one plan from the optimum."""

    bound: LowerBound | None
    interrupted: bool = False
    cheaper: float | None = None  # the cost of a better plan that the proof has met


def prove(instance: Instance, result: "Result", seconds: float | None) -> PlanBound:
    """Search so many seconds for a bound, if one is needed. Ctrl-C ends that, and loses no plan."""
    known, interrupted = result.findings.bound, result.findings.interrupted
    if not seconds or interrupted or (known and known.optimal):
        return PlanBound(known, interrupted)
    try:
        from lrp.exact.proof import MEETS
        from lrp.solving.bounds import bounded

        with progress() as watcher:
            found = bounded(instance, seconds, result, watcher)
    except KeyboardInterrupt:
        return PlanBound(known, interrupted=True)
    bound = found.findings.bound
    assert bound
    value = max(bound.value, known.value if known else 0)
    return PlanBound(
        replace(bound, value=value, optimal=value >= MEETS * result.cost),
        interrupted=found.findings.interrupted,
        cheaper=found.cost if found.cost < MEETS * result.cost else None,
    )


def proof_of(bound: LowerBound | None) -> str:
    """What the algorithm itself has proved, as the end of the line that names it."""
    if bound is None or bound.value == math.inf:
        return ""
    if bound.optimal:
        return "; proved optimal"
    return f"; stopped before a proof, lower bound {amount(bound.value)}"


def distance_to_optimum(cost: float, bound: LowerBound, cheaper: float | None) -> Iterator[str]:
    """Yield the sentences on how far above the optimum a plan of this `cost` can be.

    The gap is rounded up. `cheaper` is the cost of any better plan that the proof has met.
    """
    if bound.optimal:
        yield "This plan is proved optimal."
    elif bound.value <= 0:
        yield "The time was too short for a lower bound above 0."
    else:
        percent = 100 * (cost / bound.value - 1)
        digits = 1 if percent > _FINE_GAP else 2
        rounded = math.ceil(percent * 10**digits) / 10**digits
        yield (
            f"This plan is at most {rounded:.{digits}f}% "
            f"above the optimum: none costs less than {amount(bound.value)}."
        )
    if relaxed := ", ".join(bound.relaxed):
        yield f"The bound takes no account of {relaxed}, so the plan may be much closer."
    if cheaper is not None:
        yield f"The proof met a plan of cost {amount(cheaper)}; try a longer --time-limit."
