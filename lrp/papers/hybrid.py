"""The initial hybrid procedure alone; with `splits`, the whole construction phase of the thesis."""

from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.papers.procedures.construction.phase import initial_routes
from lrp.papers.procedures.parameter_groups import Construction
from lrp.toolkit.context import Context
from lrp.toolkit.network import network_of, solution_of

Parameters = Construction
COUNTS_ITERATIONS = False


def search(instance: Instance, p: Parameters, context: Context) -> Solution:
    """Return the construction's solution, which has no routes if no feasible ones were found."""
    network = network_of(instance)
    return solution_of(network, initial_routes(network, p, context))
