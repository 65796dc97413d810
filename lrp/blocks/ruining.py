"""Ruin and recreate: a single ruin for a method of your own, and the whole annealing of `lns`."""

from collections.abc import Iterable

from lrp.blocks.constructions import checked_depots
from lrp.blocks.foundations import lns_search, packed, unpacked
from lrp.blocks.working import WorkingSolution
from lrp.lns.annealing.job import AnnealingJob
from lrp.lns.annealing.scales import scales_of
from lrp.lns.plans.priced import residual_beside
from lrp.lns.plans.routes import NO_ROUTES
from lrp.model.errors import InputError


def remove_strings(work: WorkingSolution, strings: int = 2, longest: int = 6) -> list[int]:
    """Remove a string of customers from each of so many routes near a random customer.

    Return those customers in random order, as `WorkingSolution.insert` takes them.
    """
    rng = work.context.rng
    count = len(work.instance.customers)
    seed = int(rng.integers(count))
    removed: list[int] = []
    ruined: set[int] = set()
    for customer in [seed, *work.nearest(seed, count)]:
        if len(ruined) >= strings:
            break
        route, position = work.locate(customer)
        if route in ruined:
            continue
        ruined.add(route)
        stops = work.routes[route].customers
        length = int(rng.integers(1, min(max(1, longest), len(stops)) + 1))
        # The string holds the customer, and lies within the route.
        earliest = max(0, position - length + 1)
        latest = min(position, len(stops) - length)
        start = int(rng.integers(earliest, latest + 1))
        removed += stops[start : start + length]
    work.remove(removed)
    return rng.permutation(removed).tolist()


def ruin_and_recreate(
    work: WorkingSolution, iterations: int, depots: Iterable[int] | None = None, heat: float = 1.0
) -> None:
    """Anneal by string removals, as `lns` does, and go on from the best solution of that.

    With `depots`, the routes first move to those. `heat` is a factor on the first temperature.
    """
    if not heat > 0:
        raise InputError(f"heat is {heat}, but it must be above 0")
    work._searching()
    search = lns_search(work.instance, work.context)
    chosen = checked_depots(work.instance, work.depots if depots is None else depots)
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
