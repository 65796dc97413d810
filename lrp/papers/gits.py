"""Granular iterated tabu search (GITS paper, section 3)."""

from dataclasses import dataclass

from lrp.papers.granular.neighbourhoods import FIVE
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.descent import tabu_descent
from lrp.papers.procedures.improvement.perturbation import neighbouring_routes, perturb
from lrp.papers.procedures.improvement.phase import improving, vrph_for
from lrp.papers.procedures.improvement.rerouting import Rerouting
from lrp.papers.procedures.improvement.schedules import (
    IterationCounter,
    Sparsifier,
    Stagnation,
    times_n,
)
from lrp.papers.procedures.parameter_groups import Diversified
from lrp.toolkit.context import Context
from lrp.toolkit.parameters import Amount


@dataclass(frozen=True)
class Parameters(Diversified):
    """The parameters of `gits`."""

    perturbation_period: Amount  # N_shak: iterations with no new low of F2, times n; 0 for never


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    """Search a random neighbourhood in each iteration, and accept its minimum if F2 is no worse."""
    counter = IterationCounter(walk, context, times_n(walk, p.iterations))
    sparsifier = Sparsifier(walk, p)
    rerouting = Rerouting(walk, vrph_for(walk, p, context), p)
    stagnation = Stagnation(walk, p.perturbation_period)
    for iteration in counter:
        before = walk.value
        kind = FIVE[context.rng.integers(len(FIVE))]
        minimum = tabu_descent(
            walk, kind, patience=p.patience, steps=counter.inner_steps(), after_step=rerouting.watch
        )
        if minimum and minimum.value <= before:
            walk.restore(minimum.plan)
        sparsifier.advance()
        rerouting.advance(iteration)
        if stagnation.due(iteration):
            perturb(walk, neighbouring_routes(walk.network, walk.tours(), context.rng))


search = improving(improve)
