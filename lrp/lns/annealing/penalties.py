"""The sizes of an instance's penalties: where they start, and between which bounds they adapt."""

from collections.abc import Mapping

import numpy as np

from lrp.lns.kernel.state import PENALTIES
from lrp.lns.preparation.problem import SearchProblem
from lrp.lns.resources.listing import LIMITED
from lrp.lns.resources.resource import Measure

# For each field of `PENALTIES`, what its excess is counted in.
MEASURES = {"depot_load": Measure.LOAD} | {resource.name: resource.measure for resource in LIMITED}
# These are multiples of the most that a unit of excess could save.
_FIRST = {Measure.LOAD: 0.05, Measure.LENGTH: 1.0, Measure.COUNT: 0.002}
_LEAST, _MOST = 1e-4, 1e6


class PenaltyScales:
    def __init__(self, problem: SearchProblem) -> None:
        network = problem.network
        units = {
            Measure.LOAD: problem.dearest / problem.loads.unit,
            Measure.LENGTH: problem.dearest / problem.roads.round_trip,
            Measure.COUNT: problem.dearest,
        }

        def penalties(factors: Mapping[Measure, float]) -> tuple[float, ...]:
            return tuple(factors[measure] * units[measure] for measure in MEASURES.values())

        least, most = (penalties(dict.fromkeys(Measure, factor)) for factor in (_LEAST, _MOST))
        self.bounds = np.array([least, most], PENALTIES)
        self.first = np.array([penalties(_FIRST)] * len(network.depots), PENALTIES)
        # No saving outweighs these, so that routes come out feasible if they easily can.
        self.prohibitive = np.array([most] * len(network.depots), PENALTIES)
