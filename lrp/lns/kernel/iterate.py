"""The annealing loop: change a route now and then, ruin, recreate, accept or undo."""

import math
from typing import NamedTuple

import numpy as np

from lrp.lns.kernel.edits import begin, commit, undo
from lrp.lns.kernel.mirror import Mirror, feasible, keep_best, mark_dirty
from lrp.lns.kernel.penalties import Bounds, adapt_penalties, offender
from lrp.lns.kernel.pool import Pool, harvest
from lrp.lns.kernel.recreate import recreate, shuffle
from lrp.lns.kernel.route_moves import (
    change_depot,
    change_vehicle,
    close_depot,
    refit_vehicles,
    start_route,
    swap_tails,
)
from lrp.lns.kernel.ruin import ruin
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.state import State, mixed
from lrp.toolkit.chance import below, uniform
from lrp.toolkit.jit import inlined, kernel

_ADAPT_EVERY = 4
_CLOSING = 0.4  # the share of the changes of depot that close one, where that saves its rent
# Seeds come from a window that creeps along, so that their distances stay in the cache.
_WINDOW, _CREEP_EVERY = 32, 4


class Climate(NamedTuple):
    temperature: float
    share: float  # of the time for which a route or a depot should break its limit; 0 to mend all
    step: float  # by which the penalties follow
    harvest_every: int  # iterations; 0 for never


@kernel
def iterate(
    s: State,
    settings: Settings,
    best: Mirror,
    pool: Pool,
    bounds: Bounds,
    focus: np.ndarray,
    climate: Climate,
    iterations: int,
) -> None:
    tally = s.tally[0]
    for _ in range(iterations):
        begin(s)
        seed = focus[(tally.iteration // _CREEP_EVERY + below(s.random, _WINDOW)) % len(focus)]
        adapting = tally.iteration % _ADAPT_EVERY == 0
        if adapting and climate.share == 0 and not feasible(s):
            seed = offender(s, seed)
        allowance = -climate.temperature * math.log(1.0 - uniform(s.random))
        _change_a_route(s, settings, seed)
        ruin(s, settings, seed)
        if uniform(s.random) < settings.new_route_rate and tally.removed:
            start_route(s)
        shuffle(s)
        # A change of vehicles may yet pay for what it costs.
        trading = mixed(s) and uniform(s.random) < settings.trade_rate
        complete = recreate(s, settings, math.inf if trading else allowance, trading)
        if complete and mixed(s):
            refit_vehicles(s)
        if complete and tally.change <= allowance:
            commit(s)
            mark_dirty(s, best)
            if feasible(s) and tally.cost < tally.best_cost * (1 - 1e-10):
                keep_best(s, best)
        else:
            undo(s)
        if adapting:
            adapt_penalties(s, bounds, climate.share, climate.step)
        if climate.harvest_every and tally.iteration % climate.harvest_every == 0:
            harvest(s, pool)


@inlined
def _change_a_route(s: State, settings: Settings, seed: int) -> None:
    draw = uniform(s.random)
    if draw < settings.depot_rate:
        if s.depots[s.routes[s.nodes[seed].route].depot].rent and uniform(s.random) < _CLOSING:
            close_depot(s, seed)
        else:
            change_depot(s, seed)
    elif s.near.shape[1] == 0:
        return
    elif draw < settings.depot_rate + settings.tail_rate:
        swap_tails(s, seed)
    elif mixed(s) and draw > 1 - settings.vehicle_rate:
        change_vehicle(s, seed)
