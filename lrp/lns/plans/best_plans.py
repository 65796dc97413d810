"""The best plan for each set of depots. Plans that come in are crossed with those at hand."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from lrp.lns.plans.crossing import crossed
from lrp.lns.plans.priced import DepotSet, PricedPlan
from lrp.lns.plans.routes import driven
from lrp.lns.preparation.problem import SearchProblem

_MOST_FLEETS = 6  # mixes of vehicles for which each set of depots keeps a plan


class BestPlans:
    """Keeps the best plan of each set of depots, and tells `report` of each best plan so far.

    With `crossing`, a new plan and its set's best give a child. That is how the results of workers
    that anneal different regions of one plan add up.
    """

    def __init__(
        self, problem: SearchProblem, report: Callable[[PricedPlan], None], *, crossing: bool
    ) -> None:
        self._problem = problem
        self._report = report
        self._crossing = crossing
        self.by_depots: dict[DepotSet, PricedPlan] = {}
        self._by_fleet: dict[DepotSet, dict[bytes, PricedPlan]] = defaultdict(dict)
        self.best: PricedPlan | None = None  # of the feasible ones

    @property
    def leader(self) -> PricedPlan:
        """The best feasible plan or, while there is none, the one of the least penalised cost."""
        return self.best or self.ranked()[0]

    def ranked(self) -> list[PricedPlan]:
        """The plan of each set of depots, the cheapest first."""
        return sorted(self.by_depots.values(), key=lambda plan: plan.cost)

    def other_fleets(self, depots: DepotSet, margin: float) -> list[PricedPlan]:
        """The set's best plan for each other mix of vehicles, if within `margin` of its best."""
        best = self.by_depots[depots]
        plans = (plan for mix, plan in self._by_fleet[depots].items() if mix != mix_of(best))
        return sorted((p for p in plans if p.cost < best.cost + margin), key=lambda p: p.cost)

    def enter(self, plan: PricedPlan) -> None:
        """Keep a new plan, or its better parts, as the best for its set of depots."""
        if plan.feasible:
            self._keep_for_its_fleet(plan)
        known = self.by_depots.get(plan.depots)
        if known and known.feasible:
            better = plan.feasible and plan.cost <= known.cost
            host, donor = (plan, known) if better else (known, plan)
            child = crossed(self._problem, host, donor) if self._crossing else host
            self._keep(replace(child, penalties=plan.penalties) if plan.feasible else child)
        else:
            # Penalties rise while a set stays infeasible, so the latest cost is the truest.
            self.by_depots[plan.depots] = plan
            self._keep(plan)

    def _keep_for_its_fleet(self, plan: PricedPlan) -> None:
        plans = self._by_fleet[plan.depots]
        mix = mix_of(plan)
        if mix not in plans or plan.cost < plans[mix].cost:
            plans[mix] = plan
        if len(plans) > _MOST_FLEETS:
            del plans[max(plans, key=lambda each: plans[each].cost)]

    def _keep(self, plan: PricedPlan) -> None:
        known = self.by_depots.get(plan.depots)
        if known is None or not known.feasible or plan.cost <= known.cost:
            self.by_depots[plan.depots] = plan
            if plan.feasible and (self.best is None or plan.cost <= self.best.cost):
                self.best = plan
                self._report(plan)


def mix_of(plan: PricedPlan) -> bytes:
    """How many vehicles of each type the plan drives, as a key."""
    return np.bincount(driven(plan.plan).routes["vehicle"]).tobytes()
