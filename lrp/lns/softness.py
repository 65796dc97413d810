"""When an annealing of a region is a soft one, and how large and long it then is.

`annealing/variants` says what a soft annealing is. Efforts are iterations for each customer.
"""

from lrp.lns.annealing.options import AnnealingOptions
from lrp.lns.plans.priced import PricedPlan
from lrp.lns.running.workers import Job
from lrp.lns.search import Search, ignore

SOFT_SIZE = 3  # the region of a soft annealing is at least so many times the usual one
SOFT_RESTARTS = 0.3  # it begins with new routes so many times as often as the others
_FULL_BUDGET = 15_000  # with a whole budget of less effort, soft annealings are fewer in proportion
_IN_HASTE = 0.7  # but with shifts, they are never fewer by more than this factor
_WITHOUT_SHIFTS = 0.25  # a factor on their share where only loads fill the routes
_END = 0.88  # the share of the budget after which only an infeasible plan gets soft annealings
_IF_INFEASIBLE = 0.3  # their share while a plan breaks a limit
_MOST_EFFORT = 350  # of a soft annealing
_FILLING = 1500  # the same with shifts
_FILLING_SHARE = 0.045  # of the whole budget, which one with shifts may take for that
_FLEET_MARGIN = 0.8  # in a vehicle's fixed costs: by how much a plan with another fleet may trail
_POLISHING = 250  # the most effort of the cool annealing that follows a soft one
_POLISHING_SHARE = 0.01  # the most of the budget that it takes
_POLISHING_HEAT = 0.5  # a factor on its first temperature


def soft_rate(s: Search, base: PricedPlan) -> float:
    """The chance that an annealing of this plan is a soft one."""
    if not base.feasible:
        return _IF_INFEASIBLE
    if not s.may_soften or s.budget.spent > _END:
        return 0.0
    leisure = min(1, s.effort_of(1) / _FULL_BUDGET)
    if s.problem.has_shifts:
        return s.p.soft_rate * max(leisure, _IN_HASTE)
    return s.p.soft_rate * (_WITHOUT_SHIFTS * leisure)


def soft_effort(s: Search, usual: float) -> float:
    """The effort of a soft annealing. Shifts take long to fill to the brim, if time allows."""
    effort = min(usual, _MOST_EFFORT)
    if s.problem.has_shifts:
        return max(effort, min(_FILLING, s.effort_of(_FILLING_SHARE)))
    return effort


def plan_to_reshape(s: Search, best: PricedPlan) -> PricedPlan:
    """The best plan of a set of depots or, by chance, a runner-up with another mix of vehicles."""
    is_reshaping = s.dear_vehicles and s.problem.has_shifts and s.budget.spent <= _END
    if not is_reshaping or not s.chance(s.p.other_fleet_rate):
        return best
    others = s.plans.other_fleets(best.depots, _FLEET_MARGIN * s.scales.vehicle)
    return s.favoured(others) if others else best


def polishing(s: Search, base: PricedPlan) -> Job:
    """A cool annealing of the whole plan, since a soft one ends too hot to order its routes."""
    effort = min(_POLISHING, s.effort_of(_POLISHING_SHARE))
    return s.annealing(base, AnnealingOptions(effort=effort, heat=_POLISHING_HEAT), ignore)
