"""Granular variable tabu neighbourhood search (thesis, section 3.3.1)."""

from dataclasses import dataclass
from itertools import cycle

from lrp.papers.granular.neighbourhoods import BETWEEN_ROUTES, FIVE
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.descent import tabu_descent
from lrp.papers.procedures.improvement import improving, vrph_for
from lrp.papers.procedures.parameter_groups import Diversified
from lrp.papers.procedures.rerouting import Rerouting
from lrp.papers.procedures.schedules import Counter, Sparsifier
from lrp.toolkit.context import Context
from lrp.toolkit.network import Plan
from lrp.toolkit.parameters import Size


@dataclass(frozen=True)
class Parameters(Diversified):
    patience: Size  # steps with no better solution that make a local minimum


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    counter, sparsifier = Counter(walk, context, p.iterations), Sparsifier(walk, p)
    rerouting = Rerouting(walk, vrph_for(walk, p, context), p.vrph_period)
    neighbourhoods, feasible_cost = cycle(FIVE), walk.cost
    while counter.running():
        current = walk.save()
        tabu_descent(
            walk,
            next(neighbourhoods) + BETWEEN_ROUTES,
            p.patience,
            counter,
            sparsifier,
            rerouting.watch,
        )
        feasible_cost = accept_or_restore(walk, current, feasible_cost)
        if rerouting.advance(counter.done) and walk.feasible:
            feasible_cost = walk.cost


def accept_or_restore(walk: Walk, current: Plan, feasible_cost: float) -> float:
    """Steps 3 and 4. Returns the cost of the current feasible solution."""
    if walk.feasible and walk.cost <= feasible_cost:
        return walk.cost
    minimum, value, infeasible = walk.save(), walk.value, not walk.feasible
    walk.restore(current)
    if infeasible and value <= walk.value:
        walk.restore(minimum)
    return feasible_cost


search = improving(improve)
