"""What the blocks of one run share: the instance's arrays, and the bundled methods' parameters."""

from collections.abc import Iterable
from dataclasses import fields
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from lrp.lns.plans.routes import RouteArrays, arrays_of, solution_of
from lrp.lns.preparation.problem import problem_of
from lrp.lns.profiles import profiles_for
from lrp.lns.search import Search
from lrp.model.errors import InputError
from lrp.model.instance import CLASSIC_FEATURES, FEATURES, Instance, check_matrix_size
from lrp.model.solution import Route, Solution
from lrp.solving.registry import find
from lrp.toolkit.context import Context

_OTHER_STREAM = 2**63
_searches: WeakKeyDictionary[Context, dict[Instance, Search]] = WeakKeyDictionary()


def require_classic(instance: Instance, block: str) -> None:
    """Refuse by name the features that a block from the papers would ignore."""
    refused = [name for name in FEATURES if name in instance.features - set(CLASSIC_FEATURES)]
    if refused:
        raise InputError(f"{block} cannot handle {' or '.join(refused)}")


def parameters_of(algorithm: str, instance: Instance, given: object = None) -> Any:
    """A bundled method's parameters for this instance, with those that `given` has over them."""
    method = find(algorithm)
    names = (each.name for each in fields(method.module.Parameters))
    chosen = {name: getattr(given, name) for name in names if hasattr(given, name)}
    return method.parameters(instance.problem, chosen)


def lns_search(instance: Instance, context: Context) -> Search:
    """The state of `lns` for this instance, which is made once for each run.

    It has its own numbers for the customers. Routes pass to it through `packed`, and come back
    through `unpacked`.
    """
    known = _searches.setdefault(context, {})
    if instance not in known:
        # With a random stream of its own, it lets the papers' blocks repeat their methods.
        own = Context(instance, context.seed + _OTHER_STREAM, iterations=10**12)
        function = context.route_function if instance is context.instance else None
        check_matrix_size(len(instance.places), "the blocks")
        problem = problem_of(instance, function=function)
        parameters = parameters_of("lns", instance).under(profiles_for(problem))
        known[instance] = Search(problem, parameters, own, lambda _: None)
    return known[instance]


def packed(search: Search, routes: Iterable[Route]) -> RouteArrays:
    """Return the routes as the search holds them, with its own numbers for the customers."""
    places = np.argsort(search.problem.order)
    return arrays_of(list(routes), places[len(search.network.depots) :])


def unpacked(search: Search, plan: RouteArrays) -> Solution:
    """Return a plan of the search as a solution, with the instance's numbers for the customers."""
    return solution_of(plan, search.problem.order - len(search.network.depots))
