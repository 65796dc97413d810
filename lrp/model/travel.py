"""The named rules that turn two coordinate pairs into a distance."""

from collections.abc import Callable

import numpy as np

EARTH_RADIUS_KM = 6371.0088
GREAT_CIRCLE = "great-circle"


def _euclidean(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    dx, dy = start[..., 0] - end[..., 0], start[..., 1] - end[..., 1]
    return np.sqrt(dx * dx + dy * dy)


def _great_circle(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    start, end = np.radians(start), np.radians(end)
    sines = np.sin(np.abs(start - end) / 2) ** 2
    haversine = sines[..., 1] + np.cos(start[..., 1]) * np.cos(end[..., 1]) * sines[..., 0]
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))


RULES: dict[str, Callable[[np.ndarray, np.ndarray], np.ndarray]] = {
    "exact": _euclidean,
    "round": lambda start, end: np.floor(_euclidean(start, end) + 0.5),
    "floor": lambda start, end: np.floor(_euclidean(start, end)),
    "ceil": lambda start, end: np.ceil(_euclidean(start, end)),
    "ceil100": lambda start, end: np.ceil(100 * _euclidean(start, end)),
    GREAT_CIRCLE: _great_circle,
}
