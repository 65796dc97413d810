"""Roads that do not exist. The search may drive one for a penalty, as it may overload a vehicle.

Such a road counts as long as the way round it by a third place. Its entry in the matrix is that
length plus a marker, a number larger than any route. So one sum tells both a route's length and how
many of its roads are missing. The functions here take the two apart; `own` may be None in each.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lrp.lns.resources.resource import Measure, Resource
from lrp.toolkit.compiling.jit import inlined

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem

_LEEWAY = 0.25  # of a marker: a length that is a little below 0 must not hide a missing road


class MissingRoads(NamedTuple):
    """The number that the matrix adds to the length of each missing road."""

    marker: float  # 0 if no road is missing
    per_marker: float  # its reciprocal, since dividing is slow


def _prepare(problem: "SearchProblem") -> MissingRoads:
    marker = problem.roads.marker
    return MissingRoads(marker, 1 / marker) if marker < math.inf else MissingRoads(0.0, 0.0)


@inlined
def marker_of(own: MissingRoads | None) -> float:
    """What the matrix adds to the length of a missing road; 0 if there is none."""
    if own is None:
        return 0.0
    return own.marker


@inlined
def count_missing(own: MissingRoads | None, length: float) -> float:
    """The number of missing roads in a sum of entries of the matrix."""
    if own is None:
        return 0.0
    return np.floor(length * own.per_marker + _LEEWAY)


@inlined
def without_markers(own: MissingRoads | None, length: float) -> float:
    """The true length of a sum of entries of the matrix."""
    if own is None:
        return length
    return length - count_missing(own, length) * own.marker


@inlined
def remove_markers(own: MissingRoads | None, route: np.record) -> None:
    """Make a copy of a route's record hold its true length, and the number of its missing roads."""
    if own is not None:
        route.missing = count_missing(own, route.length)
        route.length -= route.missing * own.marker


@inlined
def _missing(_: MissingRoads, route: np.record) -> float:
    return route.missing


MISSING_ROADS = Resource(
    name="missing_roads",
    features=("missing roads",),
    prepare=_prepare,
    binds=lambda own: own.marker > 0,
    excess=_missing,
    measure=Measure.COUNT,
    totals={"missing": float},
)
