"""What an annealing is given, and what it returns."""

import math
from typing import NamedTuple

import numpy as np

from lrp.lns.plans.priced import DepotSet, Residual
from lrp.lns.plans.routes import RouteArrays


class AnnealingJob(NamedTuple):
    """All that a worker needs for one annealing. With no iterations, it completes the plan."""

    plan: RouteArrays  # the start; it may lack some of the customers, and use other depots
    customers: np.ndarray
    residual: Residual  # what the routes may use of the depots and the fleet
    depots: DepotSet  # those that are allowed
    penalties: np.ndarray  # at the start, for each depot
    seed: int
    iterations: int = 0
    hot: float = 1.0  # the first temperature, in units of cost
    cold: float = 1.0  # the temperature toward which it cools
    infeasible_share: float = 0.0  # of the time for which a route should at first break a limit
    loose_start: bool = False  # whether that share is far higher for a while
    ruin: float = 1.0  # a factor on the customers that an iteration removes
    focus: np.ndarray | None = None  # the customers at which ruins begin, if not all
    new_depots: DepotSet = frozenset()  # depots that are to attract routes at the start
    prices: np.ndarray | None = None  # of a unit of each depot's capacity
    skip_premium: float = 0.0  # the share by which the skip costs are raised at first
    skip_discount: float = 1.0  # the factor on all skip costs at first; see `skip_discount`
    soft: bool = False  # whether the penalties rise only slowly; see `softened`
    hopeless: float = math.inf  # a soft annealing gives up if its `least_penalty` stays above this
    open_anyway: np.ndarray | None = None  # a mask of the depots that count as open in any case
    rents: np.ndarray | None = None  # if given, a depot costs its rent while it has a route


class AnnealingResult(NamedTuple):
    """The routes that an annealing has found, and what later annealings can learn from it."""

    plan: RouteArrays  # the best feasible routes, or else the last ones
    penalties: np.ndarray  # from which a later annealing may start
    entries: np.ndarray  # routes for the pool
    stops: np.ndarray  # the stops of those routes
    iterations: int
    least_penalty: float  # that a soft annealing had under pressure, at its first penalties
