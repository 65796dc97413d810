"""Moves that give a route another type of vehicle."""

import numpy as np

from lrp.lns.kernel.costs import penalised_cost, plain_cost
from lrp.lns.kernel.edits import remove, restore, withdraw
from lrp.lns.kernel.fleet import cheapest_vehicle, cost_with_vehicle
from lrp.lns.kernel.state import State, anchor, has_function
from lrp.lns.resources.allowed import is_barred
from lrp.toolkit.compiling.intrinsics import copy_of
from lrp.toolkit.compiling.jit import inlined, subroutine
from lrp.toolkit.compiling.random_numbers import below, uniform

_SWAPPING = 0.3  # the chance to take a near route's vehicle even though a spare one was drawn
_CHEAPER = 1 - 1e-12  # a cost must fall below this share of the old one, or it is only rounding


@subroutine
def _set_vehicle(s: State, number: int, vehicle: int) -> None:
    withdraw(s, number)
    s.routes[number].vehicle = vehicle
    restore(s, number)


@subroutine
def _shed(s: State, number: int, customer: int) -> None:
    """Remove customers from this one on until the vehicle has room, and those barred to it."""
    route = s.routes[number]
    forward = uniform(s.random) < 0.5
    withdraw(s, number)
    while route.size and route.load > s.fleet[route.vehicle].capacity:
        following = s.nodes[customer].next if forward else s.nodes[customer].prev
        if customer < len(s.places):
            remove(s, number, customer)
        customer = following
    if s.resources.allowed is not None:
        customer = s.nodes[anchor(s, number)].next
        while customer < len(s.places):
            following = s.nodes[customer].next
            if is_barred(s.resources.allowed, route, customer):
                remove(s, number, customer)
            customer = following
    restore(s, number)


@subroutine
def change_vehicle(s: State, seed: int) -> None:
    """Give the seed's route a spare vehicle of another type, or that of a near route."""
    number = s.nodes[seed].route
    vehicle = below(s.random, len(s.fleet))
    if s.fleet[vehicle].used >= s.fleet[vehicle].count or uniform(s.random) < _SWAPPING:
        # The square makes the nearer customers likelier.
        partner = s.near[seed, int(uniform(s.random) ** 2 * s.near.shape[1])]
        other = s.nodes[partner].route
        if other == number or s.nodes[partner].next == partner:
            return
        vehicle = s.routes[other].vehicle
        _set_vehicle(s, other, s.routes[number].vehicle)
        _shed(s, other, partner)
    _set_vehicle(s, number, vehicle)
    _shed(s, number, seed)


@subroutine
def refit_vehicles(s: State) -> None:
    """Give each changed route its cheapest vehicle: a spare one, or another changed route's."""
    for index in range(s.counters[0].touched):
        number = s.touched_routes[index]
        one = s.routes[number]
        if one.size == 0:
            continue
        vehicle = cheapest_vehicle(s, number, one, -1)
        if vehicle != one.vehicle:
            _set_vehicle(s, number, vehicle)
        for earlier in range(index):
            other = s.touched_routes[earlier]
            two = s.routes[other]
            mine = one.vehicle
            if two.size and two.vehicle != mine and (not s.ordered or _may_gain(s, one, two)):
                gain = _saving(s, number, two.vehicle) + _saving(s, other, mine)
                if gain > 0:
                    _set_vehicle(s, number, two.vehicle)
                    _set_vehicle(s, other, mine)


@inlined
def _may_gain(s: State, one: np.record, two: np.record) -> bool:
    """Whether two routes could gain by swapping vehicles, told without following them."""
    if has_function(s):
        return True
    first, second = copy_of(one), copy_of(two)
    first.vehicle, second.vehicle = two.vehicle, one.vehicle
    least = plain_cost(s, first) + plain_cost(s, second)
    return least < (penalised_cost(s, one) + penalised_cost(s, two)) * _CHEAPER


@inlined
def _saving(s: State, number: int, vehicle: int) -> float:
    """How much less the route would cost with a vehicle of this type."""
    return penalised_cost(s, s.routes[number]) - cost_with_vehicle(s, number, vehicle)
