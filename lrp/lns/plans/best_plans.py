"""The best plan for each set of depots, and for a few mixes of vehicles with each."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from lrp.lns.plans.priced import DepotSet, PricedPlan
from lrp.lns.plans.routes import driven

_MOST_FLEETS = 6  # mixes of vehicles for which each set of depots keeps a plan


class BestPlans:
    """Keeps the best plan of each set of depots, and tells `report` of each best plan so far."""

    def __init__(self, report: Callable[[PricedPlan], None]) -> None:
        self._report = report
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
        """Keep a new plan if it is the best for its set of depots."""
        if plan.feasible:
            self._keep_for_its_fleet(plan)
        known = self.by_depots.get(plan.depots)
        if known and known.feasible and not plan.feasible:
            return
        if known and known.feasible and known.cost < plan.cost:
            # The next annealing starts from the better routes, but from the later penalties.
            plan = replace(known, penalties=plan.penalties)
        # Penalties rise while a set stays infeasible, so the latest cost is the truest.
        self.by_depots[plan.depots] = plan
        if plan.feasible and (self.best is None or plan.cost <= self.best.cost):
            self.best = plan
            self._report(plan)

    def _keep_for_its_fleet(self, plan: PricedPlan) -> None:
        plans = self._by_fleet[plan.depots]
        mix = mix_of(plan)
        if mix not in plans or plan.cost < plans[mix].cost:
            plans[mix] = plan
        if len(plans) > _MOST_FLEETS:
            del plans[max(plans, key=lambda each: plans[each].cost)]


def mix_of(plan: PricedPlan) -> bytes:
    """How many vehicles of each type the plan drives, as a key."""
    return np.bincount(driven(plan.plan).routes["vehicle"]).tobytes()
