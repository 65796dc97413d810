"""The network of `lns`, which also has travel times, open routes, homes and missing roads.

A missing road gets a length that no route of real roads reaches, and every vehicle a distance
limit below it. A huge number that stands for one is treated in the same way.
"""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from lrp.model.instance import CLASSIC_FEATURES, Instance
from lrp.toolkit.jit import record
from lrp.toolkit.network import SLACK, VEHICLE, Network, network_of, widened

# Travel time is `pace` times the length, plus what the table of durations says.
RICH_VEHICLE = record(VEHICLE, pace=float, max_distance=float, home=int, returns=int)
_JUMP, _SURE_JUMP = 20, 1e6  # from the longest real road to a number that stands for none
_MOST_STAND_INS = 3
_VIA = 200


class Roads(NamedTuple):
    rich: bool  # whether anything here matters
    durations: np.ndarray  # empty if there is no table
    missing: float  # the length of a missing road; infinite if there is none
    longest: float  # of the real ones
    depot_trips: np.ndarray  # from each depot to each customer and back, round missing roads


def network_and_roads(instance: Instance) -> tuple[Network, Roads]:
    barred = _barred(instance)
    real = instance
    if barred is not None:
        real = replace(instance, matrix=np.where(barred, 0.0, instance.distance_matrix()))
    network = network_of(real)
    distance, longest, missing = network.distance, float(network.distance.max()) or 1.0, math.inf
    durations, clock = np.zeros((0, 0)), network.scale
    if instance.durations is not None:
        durations = instance.durations * 1.0
        if barred is not None:
            durations[barred] = 0.0
        clock = distance.mean() / (durations.mean() or 1.0) or 1.0
        durations *= clock
    elif instance.timed:
        clock *= float(np.mean([vehicle.speed or 1.0 for vehicle in instance.vehicle_types]))
    if barred is not None:
        distance[barred] = missing = 2 * longest * (len(instance.customers) + 1)

    # Time is counted in the distance that it takes to pass, so that one penalty serves for both.
    network.places["service"] *= clock / network.scale
    fleet = widened(network.fleet, RICH_VEHICLE)
    fleet["max_duration"] *= clock / network.scale
    for kind, vehicle in zip(fleet, instance.vehicle_types):
        kind.pace = 0 if len(durations) else clock / network.scale / (vehicle.speed or 1.0)
        kind.max_distance = min(vehicle.max_distance * network.scale * SLACK, 0.75 * missing)
        kind.home = -1 if vehicle.depot is None else vehicle.depot
        kind.returns = vehicle.return_to_depot
    m, returning = len(instance.depots), fleet["returns"].mean()
    trips = _from_depots(distance, m, missing, longest)
    trips = trips + returning * _from_depots(distance.T, m, missing, longest)
    rich = barred is not None or not instance.features <= set(CLASSIC_FEATURES)
    network = network._replace(
        fleet=fleet, symmetric=instance.symmetric and instance.durations is None
    )
    return network, Roads(rich, durations, missing, longest, trips)


def without_stand_ins(instance: Instance) -> Instance:
    """With no road wherever a huge number stands for none."""
    tables: dict[str, Any] = {}
    for name in ("matrix", "durations"):
        table = getattr(instance, name)
        if table is not None and (least := _least_stand_in(table)) < math.inf:
            tables[name] = np.where(table >= least, math.inf, table)
    return replace(instance, **tables) if tables else instance


def _barred(instance: Instance) -> np.ndarray | None:
    tables = [table for table in (instance.matrix, instance.durations) if table is not None]
    masks = [np.isinf(table) for table in tables if table.max() == math.inf]
    return np.logical_or.reduce(masks) if masks else None


def _least_stand_in(table: np.ndarray) -> float:
    """Numbers for "no road" lie far above the rest, and are few or absurd."""
    sample = table[:: 1 + len(table) // 300]
    values = np.unique(
        np.append(
            sample[(sample > 0) & (sample < math.inf)], table.max(initial=0, where=table < math.inf)
        )
    )
    values = values[values > 0]
    for above in np.flatnonzero(values[1:] > _JUMP * values[:-1]) + 1:
        if len(values) - above <= _MOST_STAND_INS or values[above] > _SURE_JUMP * values[above - 1]:
            real = table < values[above]
            # Otherwise some place is really that far away.
            if (
                real.sum(axis=0).min() > 1
                and real.sum(axis=1).min() > 1
                and above > _MOST_STAND_INS
            ):
                return float(values[above])
    return math.inf


def _from_depots(distance: np.ndarray, m: int, missing: float, longest: float) -> np.ndarray:
    direct = distance[:m, m:]
    if missing == math.inf:
        return direct
    result, via = np.minimum(direct, 2 * longest), np.arange(m, len(distance))
    for place in via[:: 1 + len(via) // _VIA]:
        result = np.minimum(result, distance[:m, place, None] + distance[place, m:])
    return result
