"""Numbers customers so that near ones are near in memory, which large matrices need."""

from dataclasses import replace

import numpy as np

from lrp.model.instance import Instance


def renumbered(instance: Instance) -> tuple[Instance, list[int]]:
    """The instance with its customers in a new order, and the old number of each."""
    first = len(instance.depots)
    order = _bisect(instance, np.arange(first, len(instance.places)))
    matrix, places = instance.matrix, [*range(first), *order]
    if matrix is not None:
        matrix = matrix[np.ix_(places, places)]
    customers = [instance.places[place] for place in order]
    return replace(instance, customers=customers, matrix=matrix), [p - first for p in order]  # type: ignore[arg-type]


def _bisect(instance: Instance, places: np.ndarray) -> list[int]:
    """Split at the median between two far places, again and again. It needs no coordinates."""
    if len(places) <= 4:
        return places.tolist()
    one = places[instance.travel(places[0], places).argmax()]
    from_one = instance.travel(one, places)
    from_other = instance.travel(places[from_one.argmax()], places)
    places = places[np.argsort(from_one - from_other, kind="stable")]
    half = len(places) // 2
    return _bisect(instance, places[:half]) + _bisect(instance, places[half:])
