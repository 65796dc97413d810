"""`lrp generate`: writes random instances."""

import itertools
import math
from argparse import Namespace
from pathlib import Path
from typing import Any

from lrp.cli.arguments import CONTROLS
from lrp.cli.main import DONE
from lrp.formats.converting import write
from lrp.lab.data import generator
from lrp.model.errors import InputError

_MOST_INSTANCES = 10_000


def generate(arguments: Namespace) -> int:
    """Write one instance, or a folder with one for each combination of the controls' values."""
    problem, target = arguments.problem, arguments.out
    grid = {name: getattr(arguments, name) for name in CONTROLS if getattr(arguments, name)}
    count = math.prod(map(len, grid.values()))
    if count > _MOST_INSTANCES:
        raise InputError(f"the grid has {count:,} instances; the most is {_MOST_INSTANCES:,}")
    if count == 1:
        path = target if target.suffix else target / f"{problem}.json"
        controls = {name: value for name, (value,) in grid.items()}
        write(generator.generate(problem, **controls), path)
        print(f"Wrote {path}")
    else:
        _write_set(problem, grid, target)
        print(f"Wrote {count} instances into {target}")
    return DONE


def _write_set(problem: str, grid: dict[str, list[Any]], folder: Path) -> None:
    if folder.suffix and not folder.is_dir():
        raise InputError(f"{folder}: several instances need a folder; name one with no extension")
    points = [dict(zip(grid, values)) for values in itertools.product(*grid.values())]
    # A slip in one value must not leave half a set, so all values are tried first.
    seeds = grid.get("seed", [1])
    for seed in seeds:  # each seed on the smallest instance, and each other value with one seed
        generator.generate(problem, customers=1, seed=seed)
    for point in points:
        if "seed" not in point or point["seed"] == seeds[0]:
            generator.generate(problem, **point)
    varied = [name for name, values in grid.items() if len(values) > 1]
    for point in points:
        stem = "-".join([problem, *(f"{CONTROLS[name].letter}{point[name]}" for name in varied)])
        write(generator.generate(problem, **point), folder / f"{stem}.json")
