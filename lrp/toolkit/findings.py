"""What a bundled method reports beside its routes. Users get it as the dict `Result.facts`."""

import math
from dataclasses import dataclass
from typing import Any

from lrp.model.solution import Solution


@dataclass(frozen=True)
class LowerBound:
    """What is proved about an instance."""

    value: float  # no feasible plan costs less; infinite if there is proved to be none
    optimal: bool = False  # whether the plan that comes with it costs no more than this
    relaxed: tuple[str, ...] = ()  # the features of the instance that the bound takes no account of


@dataclass
class Findings:
    """What a bundled method has learnt in one run. A field that is None was not reported."""

    iterations: int | None = None
    interrupted: bool = False  # whether Ctrl-C ended the search
    nearest: Solution | None = None  # if no plan is feasible, the one that breaks the limits least
    bound: LowerBound | None = None
    start_fits: int | None = None  # 1 if a published construction's clusters fitted the fleet, or 0
    cut_off: int | None = None  # 1 if the time limit ended a published construction
    search_seconds: float | None = None  # of a published method, without its construction

    def as_facts(self) -> dict[str, Any]:
        """The entries of `Result.facts`, whose names are public."""
        facts = {
            name: value
            for name, value in vars(self).items()
            if name != "bound" and value is not None and value is not False
        }
        if self.bound is None:
            return facts
        if self.bound.value == math.inf:
            return facts | {"optimal": False, "proved_infeasible": True}
        facts |= {"bound": self.bound.value, "optimal": self.bound.optimal}
        if self.bound.relaxed:
            facts["relaxed"] = ", ".join(self.bound.relaxed)
        return facts
