"""Two variants of an annealing, for changes that single insertions seldom bring about."""

import numpy as np

from lrp.lns.annealer import Order
from lrp.lns.outcomes import Outcome, lent_penalties
from lrp.lns.scales import Scales
from lrp.toolkit.network import Network, Plan

_SOFT_PRICE = 1.5  # of a unit of excess at first, as a multiple of the mean cost of such a unit
_SOFT_GROWTH = 30  # the factor by which that price may rise before the mending begins
_SOFT_SHARE = 1.7  # limits are broken so many times as often as otherwise
_VEHICLE_HEAT = 0.125  # the first temperature, as a share of a vehicle's fixed cost
_MOST_HEAT = 4  # but at most so many times the usual one
_COLD_POWER = 1.7  # the last temperature rises by this power of the first one's factor


def choosing_depots(order: Order, network: Network, base: Outcome, rest: Plan) -> Order:
    """Let the annealing use any depot, and pay for each one that has a route.

    The depots of the routes in `rest`, which lie outside the region, are paid for already.
    """
    rents = network.depots["opening_cost"].copy()
    rents[rest.legs["depot"]] = 0
    everything = frozenset(range(len(rents)))
    penalties = lent_penalties(base, everything)
    return order._replace(rents=rents, depots=everything, penalties=penalties)


def softened(order: Order, scales: Scales, usual_heat: float, random: np.random.Generator) -> Order:
    """Let the annealing change the number and the types of the vehicles.

    To save a vehicle, its customers must first overload the other routes. So excess starts at
    about its plain cost and grows dearer only slowly, at a heat that suits a vehicle's fixed cost.
    `usual_heat` is the first temperature of other annealings, in mean edge costs.
    """
    penalties, factor = order.penalties.copy(), _SOFT_PRICE * 2 ** (random.random() - 0.5)
    penalties["penalty"] = penalties["load_penalty"] = factor * scales.load
    penalties["time_penalty"] = factor * scales.time
    raised = min(max(1, _VEHICLE_HEAT * scales.vehicle / scales.edge / usual_heat), _MOST_HEAT)
    return order._replace(
        penalties=penalties,
        growth=_SOFT_GROWTH,
        share=min(0.9, _SOFT_SHARE * order.share),
        hot=order.hot * raised,
        cold=order.cold * raised**_COLD_POWER,
    )
