"""The named rules that turn two coordinate pairs into a distance."""

from collections.abc import Callable

import numpy as np

EARTH_RADIUS_KM = 6371.0088
GREAT_CIRCLE = "great-circle"
_TSPLIB_PI = 3.141592
TSPLIB_RADIUS_KM = 6378.388


def _euclidean(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    dx = start[..., 0] - end[..., 0]
    dy = start[..., 1] - end[..., 1]
    return np.sqrt(dx * dx + dy * dy)


def _great_circle(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    start = np.radians(start)
    end = np.radians(end)
    sines = np.sin(np.abs(start - end) / 2) ** 2
    haversine = sines[..., 1] + np.cos(start[..., 1]) * np.cos(end[..., 1]) * sines[..., 0]
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))


def _att(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """TSPLIB's pseudo-Euclidean rule."""
    return np.ceil(np.sqrt(np.square(start - end).sum(axis=-1) / 10))


def _geo(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """TSPLIB's rule, with its own pi and radius. A point is latitude, longitude as DDD.MM."""
    a = tsplib_radians(start)
    b = tsplib_radians(end)
    across = np.cos(a[..., 1] - b[..., 1])
    near = np.cos(a[..., 0] - b[..., 0])
    far = np.cos(a[..., 0] + b[..., 0])
    angle = np.arccos(np.clip(((1 + across) * near - (1 - across) * far) / 2, -1, 1))
    return np.trunc(TSPLIB_RADIUS_KM * angle + 1)


def tsplib_radians(points: np.ndarray) -> np.ndarray:
    """Angles that are written as DDD.MM, in radians as TSPLIB takes them."""
    degrees = np.trunc(points)
    return _TSPLIB_PI * (degrees + 5 * (points - degrees) / 3) / 180


RULES: dict[str, Callable[[np.ndarray, np.ndarray], np.ndarray]] = {
    "exact": _euclidean,
    "round": lambda start, end: np.floor(_euclidean(start, end) + 0.5),
    "floor": lambda start, end: np.floor(_euclidean(start, end)),
    "ceil": lambda start, end: np.ceil(_euclidean(start, end)),
    "ceil100": lambda start, end: np.ceil(100 * _euclidean(start, end)),
    GREAT_CIRCLE: _great_circle,
    "tenths": lambda start, end: np.round(_euclidean(start, end), 1),
    "dimacs": lambda start, end: np.floor(10 * _euclidean(start, end)) / 10,
    "att": _att,
    "geo": _geo,
}
# Under these no way through a third place is shorter than the direct one. The others round.
METRIC_RULES = ("exact", GREAT_CIRCLE)
