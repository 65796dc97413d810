"""Granular variable tabu neighbourhood search (thesis, section 3.3.1)."""

from itertools import cycle

from lrp.papers.granular.neighbourhoods import BETWEEN_ROUTES, FIVE
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.descent import tabu_descent
from lrp.papers.procedures.improvement.phase import improving, vrph_for
from lrp.papers.procedures.improvement.rerouting import Rerouting
from lrp.papers.procedures.improvement.schedules import Counter, Sparsifier
from lrp.papers.procedures.parameter_groups import Diversified
from lrp.toolkit.context import Context

Parameters = Diversified


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    counter, sparsifier = Counter(walk, context, p.iterations), Sparsifier(walk, p)
    rerouting = Rerouting(walk, vrph_for(walk, p, context), p)
    feasible_cost = walk.cost  # of the current feasible solution
    for iteration, kind in zip(counter, cycle(FIVE)):
        before = walk.value
        minimum = tabu_descent(
            walk, kind + BETWEEN_ROUTES, p.patience, counter.inner_steps(), rerouting.watch
        )
        if minimum and minimum.value <= (feasible_cost if minimum.feasible else before):
            walk.restore(minimum.plan)
            feasible_cost = minimum.value if minimum.feasible else feasible_cost
        sparsifier.advance()
        if rerouting.advance(iteration) and walk.feasible:
            feasible_cost = walk.cost


search = improving(improve)
