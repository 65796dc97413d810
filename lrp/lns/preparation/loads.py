"""All kinds of load as arrays, in units of the first kind, so that their penalties are alike."""

from typing import NamedTuple

import numpy as np

from lrp.model.instance import Instance
from lrp.toolkit.network import SLACK

_DECIMALS = 3  # demands with more decimals than this have no common divisor worth finding
_DRIFT = 1e-11  # of a mean demand: what adding and subtracting may leave of a load of 0


class Loads(NamedTuple):
    """Each table has a column for each of the four kinds of load."""

    demands: np.ndarray  # for each place
    pickups: np.ndarray
    vehicles: np.ndarray  # the capacity of each type, on one trip
    depots: np.ndarray  # the capacity of each depot
    unit: float  # the mean load of a customer


def loads_of(instance: Instance, order: np.ndarray) -> Loads:
    """The places are put in the given `order`."""
    m = len(instance.depots)
    demands, pickups = np.zeros((2, len(order), 4))
    for table, name in (demands, "demand"), (pickups, "pickup"):
        table[m:] = [instance.places[place].of_each_kind(name) for place in order[m:].tolist()]
    vehicles, depots = (
        SLACK * np.array([item.of_each_kind("capacity") for item in items])
        for items in (instance.vehicle_types, instance.depots)
    )
    for kind in range(instance.load_kinds):
        carried = np.r_[demands[:, kind], pickups[:, kind]]
        vehicles[:, kind] = _in_whole_orders(vehicles[:, kind], carried)
        depots[:, kind] = _in_whole_orders(depots[:, kind], demands[:, kind])
    means = [float(column.mean()) for column in np.maximum(demands, pickups)[m:].T.copy()]
    unit = means[0] or 1.0
    factors = np.array([unit / (mean or unit) for mean in means])
    drift = _DRIFT * unit * (np.arange(4) > 0)
    return Loads(
        demands * factors,
        pickups * factors,
        vehicles * factors + drift,
        depots * factors + drift,
        unit,
    )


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
