"""The two-phase hybrid granular tabu search (thesis, chapter 2)."""

from dataclasses import dataclass

from lrp.papers.granular.neighbourhoods import ALL, BETWEEN_ROUTES, FIVE
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.descent import tabu_descent
from lrp.papers.procedures.improvement.perturbation import neighbouring_routes, perturb
from lrp.papers.procedures.improvement.phase import improving, vrph_for
from lrp.papers.procedures.improvement.reduction import reduce_routes
from lrp.papers.procedures.improvement.rerouting import Rerouting
from lrp.papers.procedures.improvement.schedules import Counter, Sparsifier, Stagnation
from lrp.papers.procedures.parameter_groups import Diversified
from lrp.toolkit.context import Context
from lrp.toolkit.parameters import Amount


@dataclass(frozen=True)
class Parameters(Diversified):
    # N_pert, N_p: iterations with no new low of F2, times n; 0 for never
    perturbation_period: Amount
    single_moves: bool  # an iteration is one move, the best of all five neighbourhoods


def iterate(walk: Walk, p: Parameters, counter: Counter, rerouting: Rerouting) -> None:
    """Each neighbourhood in turn. The second diversification is in the steps' penalties."""
    if p.single_moves:
        walk.tabu_step(ALL + BETWEEN_ROUTES)
        rerouting.watch()
        return
    for kind in FIVE:
        tabu_descent(
            walk, kind + BETWEEN_ROUTES, p.patience, counter.inner_steps(), rerouting.watch
        )


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    vrph = vrph_for(walk, p, context)
    sparsifier, rerouting = Sparsifier(walk, p), Rerouting(walk, vrph, p)
    stagnation = Stagnation(walk, p.perturbation_period)
    reduce_routes(walk, vrph)
    for iteration in (counter := Counter(walk, context, p.iterations)):
        iterate(walk, p, counter, rerouting)
        sparsifier.advance()
        rerouting.advance(iteration)
        if stagnation.due(iteration):
            perturb(walk, neighbouring_routes(walk.network, walk.tours(), context.rng))


search = improving(improve)
