"""An instance as `lns` sees it: renumbered, scaled, and with its capacities in whole orders."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from lrp.lns.preparation.locality import reordered
from lrp.lns.preparation.roads import Roads, roads_of
from lrp.lns.resources.listing import prepare_resources
from lrp.model.instance import Instance
from lrp.toolkit.compiling.jit import record
from lrp.toolkit.network import SLACK, VEHICLE, Network, network_of, widened

_VEHICLE = record(VEHICLE, returns=int)  # `returns` is 0 if the vehicle's routes are open
_DECIMALS = 3  # demands with more decimals than this have no common divisor worth finding


class SearchProblem(NamedTuple):
    instance: Instance
    order: np.ndarray  # for each place of the network, that of the instance
    network: Network
    roads: Roads
    resources: Any = None  # a `Resources`, once they have been prepared from the rest

    def of_vehicles(self, field: str) -> np.ndarray:
        """A numeric field of the instance's vehicle types."""
        return np.array([getattr(each, field) for each in self.instance.vehicle_types], float)

    @property
    def has_shifts(self) -> bool:
        """Whether a limit on duration or distance may end a route before its vehicle is full."""
        return (
            min(self.resources.duration.limit.min(), self.resources.distance.limit.min()) < math.inf
        )


def problem_of(
    instance: Instance, order: np.ndarray | None = None, avoided: float = math.inf
) -> SearchProblem:
    """The places are put in the given `order`. Roads of `avoided` or more count as missing."""
    order = np.arange(len(instance.places)) if order is None else order
    if instance.matrix is None:
        customers = [instance.places[place] for place in order[len(instance.depots) :]]
        distance = replace(instance, customers=customers, durations=None).distance_matrix()
    else:
        distance = reordered(instance.matrix, order)
    durations = None
    if instance.durations is not None:
        durations = reordered(instance.durations, order)
        distance[np.isinf(durations)] = math.inf
    if avoided < math.inf:
        distance[distance >= avoided] = math.inf

    network = network_of(instance, distance)
    places, fleet = network.places[order], widened(network.fleet, _VEHICLE)
    fleet["returns"] = [vehicle.return_to_depot for vehicle in instance.vehicle_types]
    for limit in fleet["capacity"], network.depots["capacity"]:
        limit[:] = _in_whole_orders(limit, places["demand"])
    symmetric = instance.symmetric and durations is None
    network = network._replace(places=places, fleet=fleet, symmetric=symmetric)
    problem = SearchProblem(instance, order, network, roads_of(instance, network, durations))
    return problem._replace(resources=prepare_resources(problem))


def _in_whole_orders(capacities: np.ndarray, demands: np.ndarray) -> np.ndarray:
    """Capacities rounded down to a multiple of the demands' greatest common divisor.

    If every order is 10, a depot of 1,119 holds 1,110.
    """
    for decimals in range(_DECIMALS + 1):
        scaled = demands * 10**decimals
        if 0 < scaled.max() < 1e12 and np.allclose(scaled, scaled.round(), rtol=1e-13, atol=0):
            unit = np.gcd.reduce(scaled.round().astype(np.int64)) / 10**decimals
            return np.minimum(capacities, np.floor(capacities / unit) * unit * SLACK)
    return capacities
