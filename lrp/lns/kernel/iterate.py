"""The annealing loop: change a route now and then, ruin, recreate, accept or undo."""

import math
from typing import NamedTuple

import numpy as np

from lrp.lns.kernel.best_routes import BestRoutes, feasible, keep_best, mark_dirty
from lrp.lns.kernel.edits import begin, commit, undo
from lrp.lns.kernel.moves.depots import change_depot, close_depot, start_route
from lrp.lns.kernel.moves.tails import swap_tails
from lrp.lns.kernel.moves.trips import exchange_trips, may_reload
from lrp.lns.kernel.moves.turning import turn_part
from lrp.lns.kernel.moves.vehicles import change_vehicle, refit_vehicles
from lrp.lns.kernel.penalties import adapt_penalties, adapt_pressures, offender
from lrp.lns.kernel.pool import Pool, add_routes_to_pool
from lrp.lns.kernel.recreate import order_removed, recreate
from lrp.lns.kernel.ruin import ruin
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.skipping import dissolve, is_skipped, revive, skip_unprofitable
from lrp.lns.kernel.state import State, has_function, has_several_types, has_trips
from lrp.toolkit.compiling.jit import inlined, kernel
from lrp.toolkit.compiling.random_numbers import below, uniform

_ADAPT_EVERY = 4  # iterations between two changes of the penalties
_CLOSING = 0.4  # the share of the changes of depot that close one, where that saves its rent
# Seeds come from a window that creeps along, so that their distances stay in the cache.
_WINDOW = 32  # customers
_CREEP_EVERY = 4  # iterations in which the window moves on by one customer
_TRIP_MOVES = 0.5  # the share of the changes of tails that move whole trips instead
_TAIL_TOLERANCE = 0.2  # the share of a step's tolerance that the new edges of tails may take
_MOST_REVIVED = 2  # the most skipped customers that an iteration offers, in `mean_revived`
_MOST_REVIVED_STARTING = 8  # the same if it starts a new route
_MOST_EAGER = 3.0  # an optional customer is inserted for at most so many skip costs more
_BETTER = 1 - 1e-10  # a new best must cost less than this share of the old, or it is only rounding


class ScheduleStep(NamedTuple):
    """One step of an annealing schedule: a number of iterations, and what holds during them."""

    iterations: int
    temperature: float
    infeasible_share: float  # of the time for which a limit should be broken; 0 to repair all
    penalty_step: float  # how fast the penalties follow
    penalty_bounds: np.ndarray  # two records: the least penalties and the greatest
    pool_every: int  # iterations between two additions of all routes to the pool; 0 for never
    tolerance: float  # what a change of a whole route may cost, for the ruin to mend it
    most_pressure: float  # by which the penalties of single routes may rise; see `adapt_pressures`


@kernel
def iterate(
    s: State,
    settings: Settings,
    best: BestRoutes,
    pool: Pool,
    focus: np.ndarray,
    step: ScheduleStep,
) -> None:
    """Make the step's iterations. Each begins at a seed, a customer from `focus`."""
    counters = s.counters[0]
    for _ in range(step.iterations):
        begin(s)
        window_start = counters.iteration // _CREEP_EVERY
        seed = focus[(window_start + below(s.random, _WINDOW)) % len(focus)]
        adapting = counters.iteration % _ADAPT_EVERY == 0
        if adapting and step.infeasible_share == 0 and not feasible(s):
            seed = offender(s, seed)
        allowance = -step.temperature * math.log(1.0 - uniform(s.random))
        if not is_skipped(s, seed):
            _change_a_route(s, settings, seed, allowance + _TAIL_TOLERANCE * step.tolerance)
            if s.ordered and counters.change > allowance + step.tolerance and not counters.removed:
                # Under time windows, most changes of whole routes are beyond mending.
                undo(s)
                begin(s)
        ruin(s, settings, seed)
        starting = uniform(s.random) < settings.new_route_rate
        eagerness = _offer_skipped(s, settings, seed, starting) if s.optional else 1.0
        if starting and counters.removed:
            start_route(s)
        order_removed(s)
        # A change of vehicles may yet pay for what it costs.
        upgrading = has_several_types(s) and uniform(s.random) < settings.trade_rate
        complete = recreate(s, settings, math.inf if upgrading else allowance, upgrading, eagerness)
        if complete and s.optional and eagerness > 1:
            skip_unprofitable(s)
        if complete and has_several_types(s):
            refit_vehicles(s)
        if complete and counters.change <= allowance:
            commit(s)
            mark_dirty(s, best)
            if feasible(s) and counters.cost < counters.best_cost * _BETTER:
                keep_best(s, best)
        else:
            undo(s)
        if adapting:
            adapt_penalties(s, step.penalty_bounds, step.infeasible_share, step.penalty_step)
            if step.most_pressure:
                adapt_pressures(s, step.most_pressure)
        if step.pool_every and counters.iteration % step.pool_every == 0:
            add_routes_to_pool(s, pool)


@inlined
def _offer_skipped(s: State, settings: Settings, seed: int, starting: bool) -> float:
    """Have skipped customers near the seed inserted too, and return the eagerness to serve them.

    If a route is `starting`, it gets more of them, since it takes many to pay for one.
    """
    if not s.counters[0].optional:
        return 1.0
    if uniform(s.random) < settings.new_route_rate and s.nodes[seed].next != seed:
        dissolve(s, s.nodes[seed].route)
    most = _MOST_REVIVED_STARTING if starting else _MOST_REVIVED
    revive(s, seed, 1 + below(s.random, int(settings.mean_revived * most)))
    eager = starting or uniform(s.random) < settings.eager_rate
    return 1 + _MOST_EAGER * uniform(s.random) if eager else 1.0


@inlined
def _change_a_route(s: State, settings: Settings, seed: int, most: float) -> None:
    """By chance, change the depot, the tail or the vehicle of the seed's route.

    `most` is what the new edges may cost in a change of tails.
    """
    draw = uniform(s.random)
    if draw < settings.depot_rate:
        rented = s.depot_limit or s.depots[s.routes[s.nodes[seed].route].depot].rent != 0
        if rented and uniform(s.random) < _CLOSING:
            close_depot(s, seed)
        else:
            change_depot(s, seed)
    elif s.near.shape[1] == 0:
        return
    elif draw < settings.depot_rate + settings.tail_rate:
        if has_trips(s) and uniform(s.random) < _TRIP_MOVES and may_reload(s, seed):
            exchange_trips(s, seed)
        else:
            swap_tails(s, seed, math.inf if has_function(s) else most)
    elif has_function(s) and draw < settings.depot_rate + settings.tail_rate + settings.turn_rate:
        turn_part(s, seed)
    elif has_several_types(s) and draw > 1 - settings.vehicle_rate:
        change_vehicle(s, seed)
