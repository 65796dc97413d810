"""The sizes of an instance's penalties: where they start, and between which bounds they adapt."""

from collections.abc import Mapping

import numpy as np

from lrp.lns.kernel.state import PENALTIES
from lrp.lns.preparation.problem import SearchProblem
from lrp.lns.resources.listing import LIMITED
from lrp.lns.resources.resource import Measure
from lrp.toolkit.network import customers_of

# For each field of `PENALTIES`, what its excess is counted in.
MEASURES = {"depot_load": Measure.LOAD} | {resource.name: resource.measure for resource in LIMITED}
# These are multiples of the most that a unit of excess could save.
_FIRST = {Measure.LOAD: 0.05, Measure.LENGTH: 1.0, Measure.COUNT: 0.002}
_LEAST, _MOST = 1e-4, 1e6


class PenaltyScales:
    def __init__(self, problem: SearchProblem) -> None:
        network = problem.network
        fleet, demands = network.fleet, network.places["demand"][customers_of(network)]
        farthest = float(network.distance[0].max() + network.distance[:, 0].max()) or 1.0
        farthest = min(farthest, 2 * problem.roads.longest)
        # What a customer could at worst add to the cost.
        self.dearest = 2 * farthest * fleet["rate"].max() + fleet["fixed_cost"].max() or 1.0
        units = {
            Measure.LOAD: self.dearest / (demands.mean() or 1.0),
            Measure.LENGTH: self.dearest / farthest,
            Measure.COUNT: self.dearest,
        }

        def penalties(factors: Mapping[Measure, float]) -> tuple[float, ...]:
            return tuple(factors[measure] * units[measure] for measure in MEASURES.values())

        least, most = (penalties(dict.fromkeys(Measure, factor)) for factor in (_LEAST, _MOST))
        self.bounds = np.array([least, most], PENALTIES)
        self.first = np.array([penalties(_FIRST)] * len(network.depots), PENALTIES)
        # No saving outweighs these, so that routes come out feasible if they easily can.
        self.prohibitive = np.array([most] * len(network.depots), PENALTIES)
