"""The network of `lns`, which also has travel times, open routes, homes and missing roads."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lrp.lns.locality import reordered
from lrp.lns.missing_roads import mark_missing
from lrp.model.instance import Instance
from lrp.toolkit.jit import record
from lrp.toolkit.network import SLACK, VEHICLE, Network, network_of, widened

# Travel time is `pace` times the length, plus what the table of durations says.
RICH_VEHICLE = record(VEHICLE, pace=float, max_distance=float, home=int, returns=int)
_DECIMALS = 3  # demands with more decimals than this have no common divisor worth finding


class Roads(NamedTuple):
    durations: np.ndarray  # empty if there is no table
    missing: float  # what the matrix adds to the length of a missing road; infinite if none is
    longest: float  # of the roads that exist


def network_and_roads(
    instance: Instance, order: np.ndarray | None = None, avoided: float = math.inf
) -> tuple[Network, Roads]:
    """The places are put in the given `order`. Roads of `avoided` or more count as missing."""
    m = len(instance.depots)
    order = np.arange(len(instance.places)) if order is None else order
    if instance.matrix is None:
        customers = [instance.places[place] for place in order[m:]]
        distance = replace(instance, customers=customers, durations=None).distance_matrix()
    else:
        distance = reordered(instance.matrix, order)
    durations = np.zeros((0, 0))
    if instance.durations is not None:
        durations = reordered(instance.durations, order)
        distance[np.isinf(durations)] = math.inf
    if not (
        limits := [v.max_duration for v in instance.vehicle_types if v.max_duration < math.inf]
    ):
        durations = np.zeros((0, 0))
    # A time beyond every limit rules out the same routes however large it is.
    np.minimum(durations, 2 * max(limits, default=0.0) or 1.0, out=durations)
    if avoided < math.inf:
        distance[distance >= avoided] = math.inf
    network = network_of(instance, distance)
    symmetric = instance.symmetric and instance.durations is None
    longest, missing = mark_missing(distance, m, symmetric)

    # Time is counted in the distance that it takes to pass, so that one penalty serves for both.
    speeds = np.array([vehicle.speed or 1.0 for vehicle in instance.vehicle_types])
    clock = _time_in_distance(durations, distance, missing) or network.scale * speeds.mean()
    places, fleet = network.places[order], widened(network.fleet, RICH_VEHICLE)
    places["service"] *= clock / network.scale
    fleet["max_duration"] *= clock / network.scale
    fleet["pace"] = 0 if len(durations) else clock / network.scale / speeds
    for kind, vehicle in zip(fleet, instance.vehicle_types):
        kind.max_distance = vehicle.max_distance * network.scale * SLACK
        kind.home = -1 if vehicle.depot is None else vehicle.depot
        kind.returns = vehicle.return_to_depot
    for limit in fleet["capacity"], network.depots["capacity"]:
        limit[:] = _in_whole_orders(limit, places["demand"])
    network = network._replace(places=places, fleet=fleet, symmetric=symmetric)
    return network, Roads(durations, missing, longest)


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


def _time_in_distance(durations: np.ndarray, distance: np.ndarray, missing: float) -> float | None:
    """Convert a table of durations in place to units of distance, and return the factor.

    A missing road takes as long as the way round it is. The result is None if there is no table.
    """
    if not len(durations):
        return None
    sample = slice(None, None, 1 + len(distance) // 100)
    real = distance[sample] < missing
    lengths, times = distance[sample][real].sum(), durations[sample][real].sum()
    factor = float(lengths / times) if lengths and times else 1.0
    durations *= factor
    if missing < math.inf:
        np.subtract(distance, missing, out=durations, where=distance >= missing)
    return factor
