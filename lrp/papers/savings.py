"""The savings method for a mixed fleet (HFVRP paper)."""

from lrp.model.instance import CLASSIC_FEATURES, Instance
from lrp.model.solution import Solution
from lrp.papers.procedures.construction.cut_off import note_cut_off
from lrp.papers.procedures.construction.packing import make_feasible
from lrp.papers.procedures.routing.savings import savings_routes
from lrp.toolkit.context import Context
from lrp.toolkit.network import Network, Tour, network_of, solution_of

SUPPORTS = tuple(feature for feature in CLASSIC_FEATURES if feature != "several depots")
COUNTS_ITERATIONS = False


def initial_routes(network: Network, context: Context) -> list[Tour]:
    """Return the routes of the savings method, made feasible, or none if that fails."""
    tours = context.shared(
        "savings", lambda: make_feasible(network, savings_routes(network), context.remaining)
    )
    note_cut_off(context)
    return tours


def search(instance: Instance, _: object, context: Context) -> Solution:
    """Return the savings method's solution. The method has no parameters."""
    network = network_of(instance)
    return solution_of(network, initial_routes(network, context))
