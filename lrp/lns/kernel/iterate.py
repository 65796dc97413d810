"""The annealing loop: change a route now and then, ruin, recreate, accept or undo."""

import math
from typing import NamedTuple

import numpy as np

from lrp.lns.kernel.recreate import recreate, shuffle
from lrp.lns.kernel.route_moves import (
    change_depot,
    change_vehicle,
    refit_vehicles,
    start_route,
    swap_tails,
)
from lrp.lns.kernel.ruin import ruin
from lrp.lns.kernel.settings import Settings
from lrp.lns.kernel.state import State, anchor, begin, commit, undo
from lrp.toolkit.chance import below, uniform
from lrp.toolkit.jit import inlined, kernel

_ADAPT_EVERY = 16


class Mirror(NamedTuple):
    """The best feasible routes. Only those changed since the previous best are copied."""

    next: np.ndarray
    routes: np.ndarray
    dirty: np.ndarray


class Bounds(NamedTuple):
    """The range of the penalties for a unit of load, and for a unit of time."""

    least_load: float
    most_load: float
    least_time: float
    most_time: float


@kernel
def iterate(
    s: State,
    settings: Settings,
    best: Mirror,
    bounds: Bounds,
    focus: np.ndarray,
    temperature: float,
    iterations: int,
) -> None:
    tally, mixed = s.tally[0], len(s.fleet) > 1
    for _ in range(iterations):
        begin(s)
        cost, seed = tally.cost, focus[below(s.random, len(focus))]
        allowance = -temperature * math.log(1.0 - uniform(s.random))
        _change_a_route(s, settings, seed)
        ruin(s, settings, seed)
        if uniform(s.random) < settings.new_route_rate and tally.removed:
            start_route(s)
        shuffle(s)
        # A change of vehicles, or a way round a missing road, may yet pay for what they cost.
        complete = recreate(s, settings, math.inf if mixed or tally.detours else allowance)
        if complete and mixed:
            refit_vehicles(s)
        if complete and tally.change <= allowance:
            commit(s)
            mark_dirty(s, best)
            if feasible(s) and tally.cost < tally.best_cost * (1 - 1e-10):
                keep_best(s, best)
        else:
            undo(s)
            tally.cost = cost
        if tally.iteration % _ADAPT_EVERY == 0:
            _adapt_penalties(s, settings, bounds)


@inlined
def feasible(s: State) -> bool:
    tally = s.tally[0]
    return tally.overloaded + tally.overtime + tally.overfull == 0


@inlined
def _change_a_route(s: State, settings: Settings, seed: int) -> None:
    draw = uniform(s.random)
    if draw < settings.depot_rate:
        change_depot(s, seed)
    elif s.near.shape[1] == 0:
        return
    elif draw < settings.depot_rate + settings.tail_rate:
        swap_tails(s, seed)
    elif draw > 1 - settings.vehicle_rate and len(s.fleet) > 1:
        change_vehicle(s, seed)


@inlined
def _adapt_penalties(s: State, settings: Settings, bounds: Bounds) -> None:
    """Steer each penalty so that its limit is broken for the wanted share of the time."""
    tally = s.tally[0]
    up = 1 + settings.penalty_step * (1 - settings.infeasible_share)
    down = 1 - settings.penalty_step * settings.infeasible_share
    load = tally.load_penalty * (up if tally.overloaded else down)
    tally.load_penalty = min(max(load, bounds.least_load), bounds.most_load)
    time = tally.time_penalty * (up if tally.overtime else down)
    tally.time_penalty = min(max(time, bounds.least_time), bounds.most_time)
    for site in s.depots:
        if site.load > site.capacity:
            site.penalty = min(site.penalty * up, bounds.most_load)
        elif site.allowed and not tally.overfull:
            site.penalty = max(site.penalty * down, bounds.least_load)


@inlined
def mark_dirty(s: State, best: Mirror) -> None:
    tally = s.tally[0]
    for index in range(tally.touched):
        number = s.old_routes[index].stamp
        if not s.marks[number].dirty:
            s.marks[number].dirty = 1
            best.dirty[tally.dirty] = number
            tally.dirty += 1


@kernel
def keep_best(s: State, best: Mirror) -> None:
    tally = s.tally[0]
    for number in best.dirty[: tally.dirty]:
        s.marks[number].dirty = 0
        best.routes[number] = s.routes[number]
        node = anchor(s, number)
        for _ in range(s.routes[number].size):
            best.next[node] = s.nodes[node].next
            node = s.nodes[node].next
    tally.dirty = 0
    tally.best_cost = tally.cost if feasible(s) else math.inf
