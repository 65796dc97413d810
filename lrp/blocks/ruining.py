"""The whole annealing of `lns`, as one block."""

from collections.abc import Iterable

from lrp.blocks.constructions import checked_depots
from lrp.blocks.foundations import lns_search, packed, unpacked
from lrp.blocks.working import WorkingSolution
from lrp.lns.annealing.job import AnnealingJob
from lrp.lns.annealing.scales import scales_of
from lrp.lns.plans.priced import residual_beside
from lrp.lns.plans.routes import NO_ROUTES
from lrp.model.errors import InputError


def ruin_and_recreate(
    work: WorkingSolution, iterations: int, depots: Iterable[int] | None = None, heat: float = 1.0
) -> None:
    """Anneal by string removals, as `lns` does, and go on from the best solution of that.

    With `depots`, the routes first move to those. `heat` is a factor on the first temperature.
    """
    if not heat > 0:
        raise InputError(f"heat is {heat}, but it must be above 0")
    work._require_all_inserted()
    search = lns_search(work.instance, work.context)
    chosen = checked_depots(work.instance, (work.depots or None) if depots is None else depots)
    problem = search.problem
    p = search.p
    job = AnnealingJob(
        plan=packed(search, work.routes),
        customers=search.customers,
        residual=residual_beside(problem, NO_ROUTES),
        depots=chosen,
        new_depots=chosen - work.depots,
        prices=search.estimator.prices_of_room(chosen),
        penalties=search.annealer.penalties.first,
        seed=search.seed(),
    )
    # A first job with no iterations fits the routes to the depots, and prices them.
    if fitted := search.annealer.run(job, lambda: False):
        edge = scales_of(problem, fitted.plan).edge
        job = job._replace(
            plan=fitted.plan,
            new_depots=frozenset(),
            iterations=max(0, int(iterations)),
            hot=max(heat * p.hot, p.cold) * edge,
            cold=p.cold * edge,
            infeasible_share=p.infeasible_share,
        )
        found = search.annealer.run(job, work.context.expired) or fitted
        work.load(unpacked(search, found.plan))
