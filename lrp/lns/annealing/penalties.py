"""The sizes of an instance's penalties: where they start, and between which bounds they adapt."""

from collections.abc import Mapping

import numpy as np

from lrp.lns.kernel.state import PENALTIES
from lrp.lns.preparation.huge_costs import least_huge_cost
from lrp.lns.preparation.problem import SearchProblem
from lrp.lns.resources.listing import LIMITED
from lrp.lns.resources.resource import Measure

# For each field of `PENALTIES`, what its excess is counted in.
MEASURES = {"depot_load": Measure.LOAD} | {resource.name: resource.measure for resource in LIMITED}
# The first penalties, as multiples of the most that a unit of excess could save.
_FIRST = {Measure.LOAD: 0.05, Measure.LENGTH: 1.0, Measure.COUNT: 0.002}
_LEAST = 1e-4  # the least penalty, as such a multiple
_MOST = 1e6  # the greatest


class PenaltyScales:
    """An instance's `first` penalties, their `bounds`, and `prohibitive` ones."""

    def __init__(self, problem: SearchProblem) -> None:
        network = problem.network
        units = {
            Measure.LOAD: problem.loads.unit,
            Measure.LENGTH: problem.roads.round_trip,
            Measure.COUNT: 1.0,
        }

        def penalties(factors: Mapping[Measure, float], saving: float) -> tuple[float, ...]:
            return tuple(factors[each] * (saving / units[each]) for each in MEASURES.values())

        # Most excess saves no more than serving a customer costs, but some saves a skip or a rent.
        huge = least_huge_cost(problem)
        rents = network.depots["opening_cost"]
        savings = np.r_[rents[rents >= huge], problem.skip_costs]
        greatest = savings.max(initial=problem.dearest, where=np.isfinite(savings))
        # Huge handling costs tempt depots to pass their limits, but not routes.
        handling = problem.resources.handling.price.max() * network.places["demand"].max()
        usual = problem.dearest
        if handling >= huge:
            usual = max(usual - handling, huge / len(problem.order))
        least = penalties(dict.fromkeys(Measure, _LEAST), usual)
        most = penalties(dict.fromkeys(Measure, _MOST), greatest)
        self.bounds = np.array([least, most], PENALTIES)
        self.first = np.array([penalties(_FIRST, usual)] * len(network.depots), PENALTIES)
        self.first["depot_load"] *= problem.dearest / usual
        # No saving outweighs these, so that routes come out feasible if they easily can.
        self.prohibitive = np.array([most] * len(network.depots), PENALTIES)


def scaled(penalties: np.ndarray, factor: float) -> np.ndarray:
    """A copy of these records with every penalty multiplied by the factor."""
    return (penalties.view(float) * factor).view(PENALTIES)
