"""`lrp generate`."""

import itertools
import math
from argparse import Namespace
from pathlib import Path

from lrp.cli.arguments import CONTROLS
from lrp.cli.main import DONE
from lrp.formats.converting import write
from lrp.lab.data.generator import generate as generated
from lrp.model.errors import InputError

_MOST_INSTANCES = 10_000


def generate(arguments: Namespace) -> int:
    """One file; or, if a control has several values, a folder with a file for each combination."""
    grid = {name: values for name in CONTROLS if (values := getattr(arguments, name))}
    target, varied = arguments.out, [name for name in grid if len(grid[name]) > 1]
    if (count := math.prod(map(len, grid.values()))) > _MOST_INSTANCES:
        raise InputError(f"the grid has {count:,} instances; the most is {_MOST_INSTANCES:,}")
    if varied and target.suffix and not target.is_dir():
        raise InputError(f"{target}: several instances need a folder; name one with no extension")
    points = [dict(zip(grid, values)) for values in itertools.product(*grid.values())]
    # A slip in one value must not leave half a set.
    for point in points[:: len(grid.get("seed", [1]))] if varied else ():
        generated(arguments.problem, **point)
    for point in points:
        stem = "-".join(
            [arguments.problem, *(f"{CONTROLS[name][0]}{point[name]}" for name in varied)]
        )
        path = target if target.suffix and not varied else Path(target, f"{stem}.json")
        write(generated(arguments.problem, **point), path)
    print(f"Wrote {count} instances into {target}" if varied else f"Wrote {path}")
    return DONE
