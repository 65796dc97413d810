"""How the time to read an instance grows with its file."""

import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from lrp.formats.converting import WRITERS, render_instance
from lrp.formats.reading import read_path
from lrp.formats.saving import save_all
from lrp.lab.data.generator import generate
from lrp.model.instance import Instance

_DEPOTS = 10
_SIZES = (1000, 10_000)  # customers
_MATRIX_SIZES = (500, 1581)  # ten times the cells


def _seconds(instance: Instance, form: str) -> float:
    if form == "smio":  # under any other rounding, the file would hold the whole matrix
        instance = replace(instance, rounding="tenths")
    with tempfile.TemporaryDirectory() as folder:
        save_all(render_instance(instance, Path(folder, "instance"), form))
        began = time.process_time()
        read_path(Path(folder, "instance"))
        return time.process_time() - began


def reading() -> Iterator[str]:
    """Time the reading of a small and a large instance in each format, and with a matrix."""
    yield f"Seconds to read {_SIZES[0]:,} and {_SIZES[1]:,} customers"
    instances = [generate("clrp", size, _DEPOTS, seed=1) for size in _SIZES]
    for form in WRITERS:
        yield f"{form:12}" + "".join(f"{_seconds(instance, form):8.3f}" for instance in instances)
    yield f"and {_MATRIX_SIZES[0]:,} and {_MATRIX_SIZES[1]:,} with distances.csv"
    instances = [generate("clrp", size, _DEPOTS, seed=1) for size in _MATRIX_SIZES]
    given = [
        replace(instance, matrix=instance.distance_matrix().round(2)) for instance in instances
    ]
    yield f"{'csv':12}" + "".join(f"{_seconds(instance, 'csv'):8.3f}" for instance in given)
