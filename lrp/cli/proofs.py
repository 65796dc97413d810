"""What `lrp solve` proves about a plan, and how it says so."""

import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from lrp.cli.progress import progress
from lrp.cli.summary import amount
from lrp.model.instance import Instance

if TYPE_CHECKING:
    from lrp.solving.execution import Result

Facts = Mapping[str, Any]


def prove(instance: Instance, result: "Result", seconds: float) -> Facts:
    """Facts as `exact` gives them, but on this plan. Ctrl-C ends the proof, and loses no plan."""
    try:
        from lrp.exact.proof import MEETS
        from lrp.solving.bounds import bounded

        with progress() as watcher:
            found = bounded(instance, seconds, result, watcher)
    except KeyboardInterrupt:
        return {**result.facts, "interrupted": True}
    bound = max(found.facts["bound"], result.facts.get("bound", 0))
    cheaper = {"cheaper": found.cost} if found.cost < MEETS * result.cost else {}
    return {**found.facts, **cheaper, "bound": bound, "optimal": bound >= MEETS * result.cost}


def proof_of(facts: Facts) -> str:
    if facts.get("optimal"):
        return "; proved optimal"
    if "optimal" not in facts or facts.get("proved_infeasible"):
        return ""
    return "; stopped before a proof" + (
        f", lower bound {amount(facts['bound'])}" if "bound" in facts else ""
    )


def distance_to_optimum(cost: float, facts: Facts) -> Iterator[str]:
    if facts.get("optimal"):
        yield "This plan is proved optimal."
    elif (bound := facts["bound"]) <= 0:
        yield "The time was too short for a lower bound above 0."
    else:
        percent = 100 * (cost / bound - 1)
        digits = 1 if percent > 0.1 else 2
        yield (
            f"This plan is at most {math.ceil(percent * 10**digits) / 10**digits:.{digits}f}% "
            f"above the optimum: none costs less than {amount(bound)}."
        )
    if "relaxed" in facts:
        yield f"The bound takes no account of {facts['relaxed']}, so the plan may be much closer."
    if "cheaper" in facts:
        yield f"The proof met a plan of cost {amount(facts['cheaper'])}; try a longer --time-limit."
