"""Granular variable tabu neighbourhood search (thesis, section 3.3.1)."""

from itertools import cycle

from lrp.papers.granular.neighbourhoods import BETWEEN_ROUTES, FIVE
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.descent import tabu_descent
from lrp.papers.procedures.improvement.phase import improving, vrph_for
from lrp.papers.procedures.improvement.rerouting import Rerouting
from lrp.papers.procedures.improvement.schedules import IterationCounter, Sparsifier, times_n
from lrp.papers.procedures.parameter_groups import Diversified
from lrp.toolkit.context import Context

Parameters = Diversified


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    """Search the five neighbourhoods in turn, one in each iteration, down to a local minimum.

    A feasible minimum is accepted if it is no dearer than the current feasible solution, and an
    infeasible one if its F2 is no worse than that at the start of the iteration.
    """
    counter = IterationCounter(walk, context, times_n(walk, p.iterations))
    sparsifier = Sparsifier(walk, p)
    rerouting = Rerouting(walk, vrph_for(walk, p, context), p)
    feasible_cost = walk.cost  # of the current feasible solution
    for iteration, kind in zip(counter, cycle(FIVE)):
        before = walk.value
        minimum = tabu_descent(
            walk,
            kind + BETWEEN_ROUTES,
            patience=p.patience,
            steps=counter.inner_steps(),
            after_step=rerouting.watch,
        )
        if minimum and minimum.feasible and minimum.value <= feasible_cost:
            walk.restore(minimum.plan)
            feasible_cost = minimum.value
        elif minimum and not minimum.feasible and minimum.value <= before:
            walk.restore(minimum.plan)
        sparsifier.advance()
        rerouted = rerouting.advance(iteration)
        if rerouted and walk.feasible:
            feasible_cost = walk.cost


search = improving(improve)
