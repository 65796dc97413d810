"""The savings method for a mixed fleet (HFVRP paper)."""

from lrp.model.instance import CLASSIC_FEATURES, Instance
from lrp.model.solution import Solution
from lrp.papers.procedures.construction.packing import make_feasible
from lrp.papers.procedures.routing.savings import savings_routes
from lrp.toolkit.context import Context
from lrp.toolkit.network import Network, Tour, network_of, solution_of

SUPPORTS = tuple(feature for feature in CLASSIC_FEATURES if feature != "several depots")
COUNTS_ITERATIONS = False


def initial_routes(network: Network, context: Context) -> list[Tour]:
    """The savings' routes. The fact `cut_off` is 1 if the time limit came before their end."""
    tours = context.shared(
        "savings", lambda: make_feasible(network, savings_routes(network), context.remaining)
    )
    if context.expired():
        context.findings.cut_off = 1
    return tours


def search(instance: Instance, _: object, context: Context) -> Solution:
    network = network_of(instance)
    return solution_of(network, initial_routes(network, context))
