"""Computes distances from coordinates as they are needed, where a matrix would be too large.

The rules are those of `model/travel`, written again for one pair of places at a time.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from lrp.model.instance import Instance
from lrp.model.travel import EARTH_RADIUS_KM, GREAT_CIRCLE, RULES, TSPLIB_RADIUS_KM, tsplib_radians
from lrp.toolkit.compiling.jit import inlined, kernel

MOST_TABLED = 3000  # places; beyond so many, a distance is computed sooner than it is fetched
_RULES = list(RULES)  # a kernel knows each by its position
_EXACT = _RULES.index("exact")
_ROUND = _RULES.index("round")
_FLOOR = _RULES.index("floor")
_CEIL = _RULES.index("ceil")
_CEIL100 = _RULES.index("ceil100")
_TENTHS = _RULES.index("tenths")
_DIMACS = _RULES.index("dimacs")
_ATT = _RULES.index("att")
_GREAT_CIRCLE = _RULES.index(GREAT_CIRCLE)
_SHORT_CHORD = 0.02  # in radii of the earth; below it, three terms give the arc to 15 digits
_LEAF = 4  # places that the k-d tree leaves in their own order
_BLOCK = 8192  # customers whose neighbours are sought at a time


class Geometry(NamedTuple):
    """The places as points in space, and the rule that makes a distance of a straight line."""

    points: np.ndarray  # a row of x, y and z for each; places on the globe lie on the unit sphere
    rule: int
    scale: float  # the network's
    # A kernel is compiled for each of the two commonest rules, with a scale of 1, and for the rest.
    is_exact: bool
    is_rounded: bool


def lacks_table(instance: Instance) -> bool:
    """Whether the instance is better solved with no table of its distances."""
    has_table = instance.matrix is not None or instance.durations is not None
    return not has_table and len(instance.places) > MOST_TABLED


def geometry_of(instance: Instance, order: np.ndarray, scale: float) -> Geometry:
    """The geometry of the places in this order, whose distances are multiplied by `scale`."""
    rule = _RULES.index(instance.rounding)
    return Geometry(
        points=_points_of(instance)[order],
        rule=rule,
        scale=scale,
        is_exact=rule == _EXACT and scale == 1,
        is_rounded=rule == _ROUND and scale == 1,
    )


def _points_of(instance: Instance) -> np.ndarray:
    coordinates = instance.coordinates
    assert coordinates is not None
    if instance.rounding == GREAT_CIRCLE:
        longitude, latitude = np.radians(coordinates).T
    elif instance.rounding == "geo":
        latitude, longitude = tsplib_radians(coordinates).T
    else:
        return np.c_[coordinates, np.zeros(len(coordinates))]
    ring = np.cos(latitude)
    return np.c_[ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)]


def tree_order(instance: Instance) -> np.ndarray:
    """The places: first the depots as they are, and then the customers, near ones together."""
    first = len(instance.depots)
    tree = KDTree(_points_of(instance)[first:], leafsize=_LEAF)
    return np.r_[:first, first + tree.indices]


def nearest_points(geometry: Geometry, first: int, most: int) -> np.ndarray:
    """A table like that of `nearest_customers`. The customers begin with the place `first`."""
    points = geometry.points[first:]
    most = min(most, len(points) - 1)
    nearest = np.zeros((len(geometry.points), most), np.uint32)
    tree = KDTree(points)
    for start in range(0, len(points), _BLOCK):
        own = np.arange(start, min(start + _BLOCK, len(points)))
        _, found = tree.query(points[own], k=np.arange(1, most + 2))
        # Among customers at one address, each may come anywhere in its own row, or not at all.
        is_left_out = found == own[:, None]
        is_left_out[:, -1] |= ~is_left_out.any(axis=1)
        nearest[first + own] = first + found[~is_left_out].reshape(len(own), most)
    return nearest


def distances_in(geometry: Geometry, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The distances between places, given as two index arrays that broadcast together."""
    starts, ends = np.broadcast_arrays(starts, ends)
    distances = np.empty(starts.shape)
    _fill(geometry, starts.astype(int).ravel(), ends.astype(int).ravel(), distances.reshape(-1))
    return distances


@kernel
def _fill(geometry: Geometry, starts: np.ndarray, ends: np.ndarray, distances: np.ndarray) -> None:
    for index in range(len(distances)):
        distances[index] = _computed(geometry, starts[index], ends[index])


@inlined
def distance_in(table: np.ndarray, geometry: Geometry | None, row: int, column: int) -> float:
    """An entry of the table of distances, which is computed if there is a `geometry`."""
    if geometry is None:
        return table[np.uint64(row), np.uint64(column)]
    return _computed(geometry, row, column)


@inlined
def _computed(geometry: Geometry, start: int, end: int) -> float:
    points = geometry.points
    one, other = np.uint64(start), np.uint64(end)
    dx = points[one, 0] - points[other, 0]
    dy = points[one, 1] - points[other, 1]
    square = dx * dx + dy * dy
    if geometry.is_exact:
        return math.sqrt(square)
    if geometry.is_rounded:
        return np.floor(math.sqrt(square) + 0.5)
    if start == end:
        return 0.0
    dz = points[one, 2] - points[other, 2]
    return geometry.scale * _by_rule(geometry.rule, square + dz * dz)


@inlined
def _by_rule(rule: int, square: float) -> float:
    """The distance between two different places, from the square of the straight line."""
    line = math.sqrt(square)
    if rule == _GREAT_CIRCLE:
        return EARTH_RADIUS_KM * _arc(line)
    if rule == _EXACT:
        return line
    if rule == _ROUND:
        return np.floor(line + 0.5)
    if rule == _FLOOR:
        return np.floor(line)
    if rule == _CEIL:
        return np.ceil(line)
    if rule == _CEIL100:
        return np.ceil(100 * line)
    if rule == _TENTHS:
        return np.rint(10 * line) / 10
    if rule == _DIMACS:
        return np.floor(10 * line) / 10
    if rule == _ATT:
        return np.ceil(math.sqrt(square / 10))
    return np.floor(TSPLIB_RADIUS_KM * _arc(line) + 1)  # the rule "geo"


@inlined
def _arc(chord: float) -> float:
    """The arc over a chord of the unit sphere."""
    if chord < _SHORT_CHORD:
        square = chord * chord
        return chord * (1 + square * (1 / 24 + square * (3 / 640)))
    return 2 * math.asin(min(1.0, chord / 2))
