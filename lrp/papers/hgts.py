"""The two-phase hybrid granular tabu search (thesis, chapter 2)."""

from dataclasses import dataclass

from lrp.papers.granular.neighbourhoods import ALL, BETWEEN_ROUTES, FIVE
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.descent import tabu_descent
from lrp.papers.procedures.improvement.perturbation import neighbouring_routes, perturb
from lrp.papers.procedures.improvement.phase import improving, vrph_for
from lrp.papers.procedures.improvement.reduction import reduce_routes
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
    """The parameters of `hgts`."""

    # N_pert, N_p: iterations with no new low of F2, times n; 0 for never
    perturbation_period: Amount
    single_moves: bool  # an iteration is one move, the best of all five neighbourhoods


def iterate(walk: Walk, p: Parameters, *, counter: IterationCounter, rerouting: Rerouting) -> None:
    """Make one iteration: a tabu search in each neighbourhood in turn, or else a single move.

    The second diversification is the detour penalty, which each step applies.
    """
    if p.single_moves:
        walk.tabu_step(ALL + BETWEEN_ROUTES)
        rerouting.watch()
        return
    for kind in FIVE:
        tabu_descent(
            walk,
            kind + BETWEEN_ROUTES,
            patience=p.patience,
            steps=counter.inner_steps(),
            after_step=rerouting.watch,
        )


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    """Dissolve needless routes and run the tabu search, with a perturbation when it stagnates."""
    vrph = vrph_for(walk, p, context)
    sparsifier = Sparsifier(walk, p)
    rerouting = Rerouting(walk, vrph, p)
    stagnation = Stagnation(walk, p.perturbation_period)
    reduce_routes(walk, vrph)
    counter = IterationCounter(walk, context, times_n(walk, p.iterations))
    for iteration in counter:
        iterate(walk, p, counter=counter, rerouting=rerouting)
        sparsifier.advance()
        rerouting.advance(iteration)
        if stagnation.due(iteration):
            perturb(walk, neighbouring_routes(walk.network, walk.tours(), context.rng))


search = improving(improve)
