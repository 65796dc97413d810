"""Shrinks the costs that are beyond anything they could be traded against.

People write 1e9 for "only if nothing else will do". Any number that outweighs all lesser costs
together says the same, and the least such number leaves the search its precision.
"""

# mypy does not know the fields that constraints add to customers, depots and vehicles.
# mypy: disable-error-code="call-arg"

import math
from dataclasses import replace

import numpy as np

from lrp.lns.preparation.problem import SearchProblem
from lrp.lns.preparation.roads import longest_in
from lrp.model.instance import Instance
from lrp.model.reach import unservable

_ASSUMED_CUSTOMERS = 1000  # at least, in the bound; a usual rent may exceed the driving for fewer
_FINEST_LOAD = 0.01  # of a mean demand; less load than this need not outweigh all driving
_WIDEST_GAP = 1000  # the most that costs without a common unit lie above all driving
_AHEAD = 10  # but they may always lie so many times above all lesser costs together


def with_shrunk_costs(instance: Instance) -> Instance:
    """The instance with smaller skip costs, rents, fixed costs and handling costs, if any is huge.

    Its plans are the same, and rank as they did, but for what `_without_gaps` says.
    """
    driving = _most_driving(instance)
    instance = _without_unavoidable_skips(instance, driving)
    demands = np.array([customer.demand for customer in instance.customers])
    lot = _lot(demands)
    most_routes = len(instance.customers)
    # Each cost, and how often a plan can pay it.
    charges = [(each.skip_cost, 1) for each in instance.customers if each.skip_cost < math.inf]
    charges += [(depot.opening_cost, 1) for depot in instance.depots]
    charges += [(depot.handling_cost * lot, demands.sum() / lot) for depot in instance.depots]
    for vehicle in instance.vehicle_types:
        charges.append((vehicle.fixed_cost, min(most_routes, vehicle.count or most_routes)))
    costs, counts = np.array(charges, float).T
    shrunk = _shrunk(costs, np.maximum(counts, 1), driving)
    if np.array_equal(shrunk, costs):
        return instance
    new = dict(zip(costs.tolist(), shrunk.tolist())) | {math.inf: math.inf}
    customers = [replace(each, skip_cost=new[each.skip_cost]) for each in instance.customers]
    depots = [
        replace(
            depot,
            opening_cost=new[depot.opening_cost],
            handling_cost=new[depot.handling_cost * lot] / lot,
        )
        for depot in instance.depots
    ]
    fleet = [replace(each, fixed_cost=new[each.fixed_cost]) for each in instance.vehicle_types]
    return replace(instance, customers=customers, depots=depots, vehicle_types=fleet)


def least_huge_cost(problem: SearchProblem) -> float:
    """The least cost that no saving of distance or time makes up for, in the network's units."""
    return _most_driving(problem.instance) * problem.network.scale


def _without_unavoidable_skips(instance: Instance, driving: float) -> Instance:
    """Drop the huge skip costs of the customers whom no vehicle can serve. Every plan pays them.

    They would only tempt the search to break limits, and so drive up its penalties.
    """
    is_huge = [driving < customer.skip_cost < math.inf for customer in instance.customers]
    usable = [vehicle for vehicle in instance.vehicle_types if vehicle.count != 0]
    stuck = unservable(instance, usable, among=np.flatnonzero(is_huge))
    if not len(stuck):
        return instance
    customers = list(instance.customers)
    for number in stuck:
        customers[number] = replace(customers[number], skip_cost=0)
    return replace(instance, customers=customers)


def _most_driving(instance: Instance) -> float:
    """A bound on what a plan can pay for distance and time.

    A plan has at most two legs for each customer. If driving is free, the least rent or fixed cost
    stands in for a customer's legs.
    """
    fleet = instance.vehicle_types
    stops = max(len(instance.customers), _ASSUMED_CUSTOMERS)
    if instance.matrix is None:
        longest = 2 * float(instance.travel(0, np.arange(len(instance.places))).max())
    else:
        longest = longest_in(instance.matrix)
    most = 2 * stops * longest * max(vehicle.cost_per_distance for vehicle in fleet)
    if hourly := max(vehicle.cost_per_hour for vehicle in fleet):
        slowest = longest / min(vehicle.speed or 1.0 for vehicle in fleet)
        leg = slowest if instance.durations is None else longest_in(instance.durations)
        waiting = max(place.window_start for place in instance.places)
        waiting += max((c.windows[-1][0] for c in instance.customers if c.windows), default=0.0)
        waiting += max(customer.release_time for customer in instance.customers)
        standing = max(customer.service_time for customer in instance.customers)
        standing += waiting + max(vehicle.reload_time for vehicle in fleet)
        leg *= 1 + max(vehicle.break_length / vehicle.break_after for vehicle in fleet)
        most += hourly * stops * (2 * leg + standing)
    if most:
        return most
    others = [depot.opening_cost for depot in instance.depots]
    others += [vehicle.fixed_cost for vehicle in fleet]
    return stops * min((cost for cost in others if cost), default=1.0)


def _lot(demands: np.ndarray) -> float:
    """The least amount by which two plans differ in a depot's load, or one too small to matter."""
    if not demands.any():
        return 1.0
    if (demands == demands.round()).all():
        return float(np.gcd.reduce(demands.astype(np.int64)))
    return 10.0 ** math.floor(math.log10(_FINEST_LOAD * demands.mean()))


def _shrunk(costs: np.ndarray, counts: np.ndarray, driving: float) -> np.ndarray:
    """Smaller costs that rank all plans alike. A plan pays each at most `counts` times.

    Euclid's algorithm looks for a unit of which each cost is a multiple but for a rest, while all
    rests and the `driving` together stay below one unit. Plans then rank by their units first,
    however large a unit is. So it can shrink to that sum, once the rests have shrunk in turn.
    """
    unit = np.abs(costs).max()
    while unit > driving:
        multiples = np.round(costs / unit)
        rests = costs - multiples * unit
        if driving + counts @ np.abs(rests) < unit:
            rests = _shrunk(rests, counts, driving)
            return multiples * (driving + counts @ np.abs(rests)) + rests
        unit = np.abs(rests).max()
    return _without_gaps(costs, counts, driving)


def _without_gaps(costs: np.ndarray, counts: np.ndarray, driving: float) -> np.ndarray:
    """Scale down all the costs above each wide gap by one factor, which keeps their ratios.

    A plan can then win by its lesser costs where it is very slightly dearer in these.
    """
    if np.abs(costs).max() <= _WIDEST_GAP * driving:
        return costs
    result = costs.copy()
    factor = 1.0
    lesser = driving  # the most that a plan pays for all costs below the one at hand
    for index in np.argsort(np.abs(costs), kind="stable"):
        if size := abs(costs[index]):
            factor = min(factor, max(_WIDEST_GAP * driving, _AHEAD * lesser) / size)
        result[index] *= factor
        lesser += counts[index] * size * factor
    return result
