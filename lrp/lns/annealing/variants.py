"""Two variants of an annealing, for changes that single insertions seldom bring about."""

import numpy as np

from lrp.lns.annealing.job import AnnealingJob
from lrp.lns.annealing.penalties import MEASURES
from lrp.lns.annealing.scales import Scales
from lrp.lns.plans.priced import PricedPlan, extended_penalties
from lrp.lns.plans.routes import RouteArrays, driven
from lrp.lns.resources.resource import Measure
from lrp.toolkit.network import Network

MOST_INFEASIBLE = 0.9  # the most of the time for which a route is meant to break a limit
_SOFT_PRICE = 1.5  # of a unit of excess at first, as a multiple of the mean cost of such a unit
_SOFT_SHARE = 1.7  # limits are broken so many times as often as otherwise
_VEHICLE_HEAT = 0.125  # the first temperature, as a share of a vehicle's fixed cost
_MOST_HEAT = 4  # but at most so many times the usual one
_COLD_POWER = 1.7  # the last temperature rises by this power of the first one's factor


def choosing_depots(
    job: AnnealingJob, network: Network, base: PricedPlan, *, rest: RouteArrays
) -> AnnealingJob:
    """Let the annealing use any depot, and pay for each one that has a route.

    The depots of the routes in `rest`, which lie outside the region, are paid for already.
    """
    rents = network.depots["opening_cost"].copy()
    rents[driven(rest).routes["depot"]] = 0
    everything = frozenset(range(len(rents)))
    penalties = extended_penalties(base, everything)
    return job._replace(rents=rents, depots=everything, penalties=penalties)


def softened(
    job: AnnealingJob, scales: Scales, *, usual_heat: float, generator: np.random.Generator
) -> AnnealingJob:
    """Let the annealing change the number and the types of the vehicles.

    To save a vehicle, its customers must first overload the other routes. So excess starts at
    about its plain cost and grows dearer only slowly, at a heat that suits a vehicle's fixed cost.
    `usual_heat` is the first temperature of other annealings, in mean edge costs.
    """
    penalties = job.penalties.copy()
    factor = _SOFT_PRICE * 2 ** (generator.random() - 0.5)
    mean_costs = {Measure.LOAD: scales.load, Measure.LENGTH: scales.time}
    for name, measure in MEASURES.items():
        if measure in mean_costs:
            penalties[name] = factor * mean_costs[measure]
    raised = min(max(1, _VEHICLE_HEAT * scales.vehicle / scales.edge / usual_heat), _MOST_HEAT)
    return job._replace(
        penalties=penalties,
        soft=True,
        infeasible_share=min(MOST_INFEASIBLE, _SOFT_SHARE * job.infeasible_share),
        hot=job.hot * raised,
        cold=job.cold * raised**_COLD_POWER,
    )
