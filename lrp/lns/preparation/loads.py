"""All kinds of load as arrays, in units of the first kind, so that their penalties are alike."""

from typing import NamedTuple

import numpy as np

from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import Instance
from lrp.toolkit.network import SLACK

_DECIMALS = 3  # demands with more decimals than this have no common divisor worth finding
_LARGEST_WHOLE = 1e12  # above this, a number cannot be told from the nearest whole one
_WHOLE_WITHIN = 1e-13  # the relative error up to which a number counts as whole
_DRIFT = 1e-11  # of a mean demand: what adding and subtracting may leave of a load of 0


class Loads(NamedTuple):
    """The demands, pickups and capacities. Each table has a column for each kind of load."""

    demands: np.ndarray  # for each place
    pickups: np.ndarray
    vehicles: np.ndarray  # the capacity of each type, on one trip
    depots: np.ndarray  # the capacity of each depot
    unit: float  # the mean load of a customer


def loads_of(instance: Instance, order: np.ndarray) -> Loads:
    """Return the instance's loads, with the places in the given `order`."""
    first = len(instance.depots)
    customers = [instance.places[place] for place in order[first:].tolist()]
    demands, pickups = np.zeros((2, len(order), len(LOAD_KINDS)))
    demands[first:] = [customer.of_each_kind("demand") for customer in customers]
    pickups[first:] = [customer.of_each_kind("pickup") for customer in customers]
    vehicles = SLACK * np.array([each.of_each_kind("capacity") for each in instance.vehicle_types])
    depots = SLACK * np.array([each.of_each_kind("capacity") for each in instance.depots])
    for kind in range(instance.load_kinds):
        carried = np.r_[demands[:, kind], pickups[:, kind]]
        vehicles[:, kind] = _in_whole_orders(vehicles[:, kind], carried)
        depots[:, kind] = _in_whole_orders(depots[:, kind], demands[:, kind])
    means = [float(column.mean()) for column in np.maximum(demands, pickups)[first:].T.copy()]
    unit = means[0] or 1.0
    factors = np.array([unit / (mean or unit) for mean in means])
    drift = np.zeros(len(LOAD_KINDS))
    drift[1:] = _DRIFT * unit
    return Loads(
        demands=demands * factors,
        pickups=pickups * factors,
        vehicles=vehicles * factors + drift,
        depots=depots * factors + drift,
        unit=unit,
    )


def _in_whole_orders(capacities: np.ndarray, demands: np.ndarray) -> np.ndarray:
    """Capacities rounded down to a multiple of the demands' greatest common divisor.

    If every order is 10, a depot of 1,119 holds 1,110.
    """
    for decimals in range(_DECIMALS + 1):
        scaled = demands * 10**decimals
        whole = np.allclose(scaled, scaled.round(), rtol=_WHOLE_WITHIN, atol=0)
        if whole and 0 < scaled.max() < _LARGEST_WHOLE:
            unit = np.gcd.reduce(scaled.round().astype(np.int64)) / 10**decimals
            return np.minimum(capacities, np.floor(capacities / unit) * unit * SLACK)
    return capacities
