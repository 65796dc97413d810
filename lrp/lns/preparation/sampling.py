"""Learns from sample routes how a variant's function behaves, for all that cannot call it.

Temperatures, penalties and the choice of moves rest on a fixed cost and a rate for each vehicle
type, so those are fitted to the function. The estimate of depots gets each customer's share of a
compact route around it. Routes are compared with routes of one stop, so that what a customer costs
or earns on any route changes nothing.
"""

import math
from typing import TYPE_CHECKING

import numpy as np

from lrp.lns.preparation.function import CALL
from lrp.lns.preparation.sample_routes import ROUTE, SAMPLE, Sampler, sample
from lrp.toolkit.compiling.by_reference import by_reference
from lrp.toolkit.network import TINY, customers_of

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem

_MOST_CENTRES = 256  # customers around whom routes are sampled
_FEWEST_CENTRES = 16
_MOST_WORK = 3e7  # stops that the function is given in all, unless the centres would be too few
_LEAST_RATE = 0.05  # as a share of the one that would explain the samples' scatter by distance
_FAULTS = 25  # that a typical excess counts as, so that its first penalty is as for a unit of load


def fitted_to_function(problem: "SearchProblem") -> "SearchProblem":
    """The problem with the vehicles' costs, `dearest` and `shares` that its function implies."""
    assert problem.function
    fleet = problem.network.fleet.copy()
    samplers = [_sampler(problem, vehicle) for vehicle in np.flatnonzero(fleet["count"]).tolist()]
    depot_count = len(problem.network.depots)
    work = sum(own.most**3 / 3 + 3 * depot_count * own.most for own in samplers)
    customers = customers_of(problem.network)
    affordable = max(_FEWEST_CENTRES, int(_MOST_WORK / (work or 1)))
    count = min(len(customers), _MOST_CENTRES, affordable)
    centres = customers[np.arange(count) * len(customers) // count]

    shares = np.full((count, depot_count), math.inf)
    excesses = [np.zeros(0)]
    dearest = 0.0
    for sampler in samplers:
        samples = np.zeros(count, SAMPLE)
        alone, whole = np.zeros((2, count, depot_count), ROUTE)
        sample(by_reference(sampler), centres, samples, alone, whole)
        fixed_cost, rate = _fit(samples)
        fleet["fixed_cost"][sampler.vehicle], fleet["rate"][sampler.vehicle] = fixed_cost, rate
        by_depot = np.ptp(alone["price"], axis=1).max()
        dearest = max(dearest, by_depot, fixed_cost + 2 * rate * problem.roads.round_trip)
        # A depot that cannot even serve a customer alone is far dearer for it.
        barred = np.where(alone["faults"] > 0, dearest, 0.0)
        shares = np.minimum(shares, _shares(samples, alone["price"], whole["price"]) + barred)
        excesses += [samples["faults"], alone["faults"].ravel()]
    problem.function.check()

    excess = np.concatenate(excesses)
    typical = np.median(excess[excess > 0]) if excess.any() else 1.0
    function = problem.resources.function._replace(per_excess=float(_FAULTS / typical))
    return problem._replace(
        network=problem.network._replace(fleet=fleet),
        resources=problem.resources._replace(function=function),
        dearest=float(dearest) or 1.0,
        shares=shares,
    )


def _sampler(problem: "SearchProblem", vehicle: int) -> Sampler:
    network = problem.network
    customers = customers_of(network)
    capacity = float(network.fleet["capacity"][vehicle])
    demand = max(network.places["demand"][customers].mean(), TINY)
    known = 1 + problem.near.shape[1]  # a centre and its neighbours
    most = max(1, math.ceil(min(capacity, known * demand) / demand))
    ring, best, tried, stops = np.zeros((4, most + 1), int)
    return Sampler(
        function=problem.resources.function,
        distance=network.distance,
        marker=problem.roads.marker,
        near=problem.near,
        demands=network.places["demand"].copy(),
        handling=problem.resources.handling.price,
        vehicle=vehicle,
        capacity=capacity,
        returns=int(network.fleet["returns"][vehicle]),
        fewest=round(len(customers) / int(network.fleet["count"].sum())),
        most=most,
        ring=ring,
        best=best,
        tried=tried,
        stops=stops,
        calls=np.zeros(1, CALL),
    )


def _shares(samples: np.ndarray, alone: np.ndarray, whole: np.ndarray) -> np.ndarray:
    """For each centre and depot, the centre's share of its route, without the luck of that route.

    It is a multiple of the price of serving the centre `alone`, plus a term for the centre and one
    for the depot.
    """
    sizes = samples["size"]
    own_part = alone[np.arange(len(samples)), samples["depot"]] - samples["apart_price"] / sizes
    shares = whole / sizes[:, None] + own_part[:, None]
    centred = alone - alone.mean(axis=1, keepdims=True)
    centred -= centred.mean(axis=0)
    slope = (centred * shares).sum() / max((centred**2).sum(), TINY)
    rests = shares - slope * alone
    return slope * alone + rests.mean(axis=1, keepdims=True) + rests.mean(axis=0) - rests.mean()


def _fit(samples: np.ndarray) -> tuple[float, float]:
    """A fixed cost and a rate. The rate tells how the cost answers to a change of the order."""
    length = max(samples["length"].mean(), TINY)
    savings = samples["apart_price"] - samples["price"]
    merges = samples["size"] - 1
    detours = np.abs(samples["swapped_length"] - samples["length"]).mean()
    if detours > 1e-9 * length:
        rate = np.abs(samples["swapped_price"] - samples["price"]).mean() / detours
        scatter = np.std(savings - merges * savings.sum() / merges.sum())
        rate = max(rate, _LEAST_RATE * scatter / length)
    else:
        rate = np.abs(samples["price"]).mean() / length
    beyond_length = savings - rate * (samples["apart_length"] - samples["length"])
    return max(0.0, float(beyond_length.sum() / max(1, merges.sum()))), float(rate)
