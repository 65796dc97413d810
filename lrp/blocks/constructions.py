"""Ways to build a first solution, and to guess which depots it should have."""

from collections.abc import Iterable

from lrp.blocks.foundations import lns_search, parameters_of, require_classic, unpacked
from lrp.lns.depots.estimator import SURVEY_FACTORS, merged
from lrp.lns.plans.routes import NO_ROUTES
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.papers import hybrid as hybrid_method
from lrp.papers import savings as savings_method
from lrp.solving.registry import find
from lrp.toolkit.context import Context


def hybrid(instance: Instance, context: Context, parameters: object = None) -> Solution:
    """The papers' construction, as `gsa` makes it. It has no routes if it finds no feasible ones.

    `parameters` may be those of a method that extends a published one.
    """
    require_classic(instance, "hybrid")
    return hybrid_method.search(instance, parameters_of("gsa", instance, parameters), context)


def savings(instance: Instance, context: Context) -> Solution:
    """Build routes by the savings method, for a mixed fleet at one depot."""
    find("savings").check(instance)
    return savings_method.search(instance, None, context)


def greedy(instance: Instance, context: Context, depots: Iterable[int] | None = None) -> Solution:
    """Insert each customer where it is cheapest, from these depots or from any.

    The routes break a limit if they must, and there are none if the fleet leaves no choice.
    """
    search = lns_search(instance, context)
    found = search.complete(NO_ROUTES, checked_depots(instance, depots))
    return unpacked(search, found.plan) if found else Solution([])


def likely_depots(instance: Instance, context: Context, count: int = 10) -> list[frozenset[int]]:
    """Up to so many sets of depots that hold the demand, ranked by the estimate of `lns`."""
    search = lns_search(instance, context)
    estimator = search.estimator
    surveyed = merged(estimator.survey(search.seed(), factor=factor) for factor in SURVEY_FACTORS)
    neighbours = estimator.around(estimator.likeliest(surveyed)[0])
    return estimator.likeliest(merged([surveyed, neighbours]), count)


def checked_depots(instance: Instance, depots: Iterable[int] | None) -> frozenset[int]:
    """Return the depots as a set, or all for None. An empty set or an unknown depot is refused."""
    every = frozenset(range(len(instance.depots)))
    chosen = every if depots is None else frozenset(map(int, depots))
    if not chosen or chosen - every:
        raise InputError(f"the depots are {sorted(chosen)}; give some from 0 to {len(every) - 1}")
    return chosen
