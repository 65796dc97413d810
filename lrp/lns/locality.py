"""Numbers customers so that near ones are near in memory, which large matrices need."""

from dataclasses import replace

import numpy as np

from lrp.model.instance import Instance


def renumbered(instance: Instance) -> tuple[Instance, list[int]]:
    """The instance with its customers in a new order, and the old number of each."""
    first = len(instance.depots)
    order = _bisect(instance, np.arange(first, len(instance.places)))
    places, numbers = [*range(first), *order], [place - first for place in order]
    matrix, durations = (
        None if table is None else table[np.ix_(places, places)]
        for table in (instance.matrix, instance.durations)
    )
    customers = [instance.customers[number] for number in numbers]
    return replace(instance, customers=customers, matrix=matrix, durations=durations), numbers


def _bisect(instance: Instance, places: np.ndarray) -> list[int]:
    """Split at the median between two far places, again and again. It needs no coordinates."""
    if len(places) <= 4:
        return places.tolist()

    def distances(origin: int) -> np.ndarray:
        return np.nan_to_num(instance.travel(origin, places), posinf=0.0)

    from_one = distances(places[distances(places[0]).argmax()])
    from_other = distances(places[from_one.argmax()])
    places = places[np.argsort(from_one - from_other, kind="stable")]
    half = len(places) // 2
    return _bisect(instance, places[:half]) + _bisect(instance, places[half:])
