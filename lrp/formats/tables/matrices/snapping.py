"""Compares the points that a routing service says it used with the places of the tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lrp.model.errors import InputError
from lrp.model.travel import GREAT_CIRCLE, RULES

_FAR_SNAP = 1.0  # km; a point that was moved farther to a road is refused
_FAR = 5.0  # km; a point that misses its place by more is an error
_NEAR = 0.05  # km; one that misses it by less is right
_BETTER = 0.2  # another reading must leave less than this share of the misses
_MOST_MATCHED = 2000  # points that are tried in another order
_MOST_NAMED = 10
_between = RULES[GREAT_CIRCLE]


def check_points(
    given: Any, snap_key: str, names: Sequence[str], places: np.ndarray | None
) -> None:
    """Refuse swapped axes, another order, and a point that was moved far to a road.

    `given` is the reply's list of points, and `places` has longitudes and latitudes.
    """
    found = _points(given, snap_key)
    if found is None:
        return
    points, moves = found
    if len(points) > len(names):
        return
    if places is not None:
        _check_places(points, moves, names, places[: len(points)])
        # Some services do not say how far they have moved a point, but the point shows it.
        moves = np.maximum(moves, _between(places[: len(points)], points))
    far = np.flatnonzero(moves > _FAR_SNAP)[:_MOST_NAMED]
    if len(far):
        moved = ", ".join(f"'{names[place]}' by {moves[place]:,.1f} km" for place in far)
        raise InputError(
            f"the service moved {moved} to the nearest road on its map, so the distances are "
            "another place's; check that the map covers the places, or move each to where its road "
            "ends, and ask again"
        )


def _points(given: Any, snap_key: str) -> tuple[np.ndarray, np.ndarray] | None:
    """Longitudes and latitudes, and the km by which each was moved; None if the reply has none."""
    try:
        given = given[0] if isinstance(given[0], list) else given
        points = [each.get("location") or (each["lon"], each["lat"]) for each in given]
        snaps = [each.get(snap_key) or each.get("snapped_distance") or 0 for each in given]
        coordinates = np.array(points, float).reshape(len(given), 2)
        moves = np.array(snaps, float).reshape(len(given)) / 1000
    except (TypeError, ValueError, LookupError, AttributeError, OverflowError):
        return None
    # A number that is not finite says no more than null does.
    coordinates[np.isinf(coordinates)] = np.nan
    moves[~np.isfinite(moves)] = 0
    return coordinates, moves


def _check_places(
    points: np.ndarray, snaps: np.ndarray, names: Sequence[str], places: np.ndarray
) -> None:
    """A point should lie as far from its place as the service says that it moved it."""
    misses = np.abs(_between(places, points) - snaps)
    off = np.flatnonzero(misses > _NEAR)[:_MOST_MATCHED]
    if not len(off):
        return
    swapped = np.abs(_between(places[:, ::-1], points) - snaps)
    if misses.max() > _FAR and swapped.sum() < _BETTER * misses.sum():
        raise InputError(
            f"the service was asked for '{names[off[0]]}' and the others with latitude and "
            "longitude swapped; ask again with lon,lat for each place, or mend the tables"
        )
    from scipy.optimize import linear_sum_assignment

    others = np.abs(_between(places[off], points[off, None]) - snaps[off, None])
    rows, columns = linear_sum_assignment(others)
    if others[rows, columns].sum() < _BETTER * misses[off].sum():
        point, owner = next((off[r], off[c]) for r, c in zip(rows, columns) if r != c)
        raise InputError(
            f"the reply has '{names[owner]}' where the tables have '{names[point]}'; ask again in "
            "the order of the tables, with the depots first and then the customers"
        )
    strays = _between(places, points) - snaps > _FAR
    if snaps.any() and strays.any():
        place = int(strays.argmax())
        raise InputError(
            f"point {place} is {misses[place]:.0f} km from '{names[place]}'; most services take "
            "lon,lat, and the order must be the depots and then the customers"
        )
