"""The speed of the two search kernels, on generated instances."""

import math
import subprocess
import sys
import time
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from lrp.lab.bench.earlier import RELEASE, checked_out, probe
from lrp.lab.data.catalogue import names, read
from lrp.lab.data.generator import generate
from lrp.papers.granular.neighbourhoods import ALL, NAMES
from lrp.papers.granular.state import Rules
from lrp.papers.granular.walk import Walk
from lrp.solving.execution import solve
from lrp.toolkit.network import network_of, tours_from

_SCAN_SIZES = ((200, 10), (2000, 50))
_SCALE_SIZES = ((200, 10), (2000, 50), (6000, 100))
_SECONDS, _SCALE_SECONDS = 0.5, 20


def moves() -> Iterator[str]:
    """Whole tabu steps from a good solution. A step prices only the moves that could now win."""
    rates: dict[str, list[float]] = {name: [] for name in (*NAMES, "all five")}
    for customers, depots in _SCAN_SIZES:
        instance = generate("clrp", customers, depots, seed=1)
        network = network_of(instance)
        tours = tours_from(network, solve(instance, iterations=50 * customers))
        for name, kinds in zip(rates, (*NAMES.values(), ALL)):
            rules = Rules(penalty_min=5.0, penalty_max=5.0, tenure_min=5, tenure_max=10)
            walk = Walk(network, tours, np.random.default_rng(1), rules)
            walk.set_penalties(5.0, 5.0)
            walk.sparsify(1.5)
            walk.tabu_step(kinds)
            first, began = walk.tally.iteration, time.process_time()
            while (seconds := time.process_time() - began) < _SECONDS:
                walk.tabu_step(kinds)
            rates[name].append((walk.tally.iteration - first) / seconds)
    yield "Tabu steps a second"
    yield f"{'customers':18}" + "".join(f"{customers:>8,}" for customers, _ in _SCAN_SIZES)
    for name, figures in rates.items():
        yield f"{name:18}" + "".join(f"{rate:8,.0f}" for rate in figures)

    command = [sys.executable, "-m", "lrp", "solve", "samples/clrp-12", "--iterations", "1"]
    began = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    yield f"A second lrp solve, from start to exit: {time.perf_counter() - began:.2f} s"


def scale(against: str | None = None) -> Iterator[str]:
    """The rate is over the whole run, with its set-up and its other phases."""
    yield f"lns with a limit of {_SCALE_SECONDS} s, each run in a new process"
    yield "customers  depots  code     workers  first plan s  wall s  iterations/s  ratio  peak MB"
    with checked_out(against) as earlier:
        lines: list[Any] = [(against, earlier, 1)] if earlier else []
        lines += [("today's", None, workers) for workers in (1, 2)]
        for customers, depots in _SCALE_SIZES:
            instance, rates = generate("clrp", customers, depots, seed=1), []
            for label, code, workers in lines:
                threads = {"workers": workers} if workers > 1 else {}
                run = probe(code, instance, time_limit=_SCALE_SECONDS, **threads)
                rates.append(run.iterations * workers / run.cpu_seconds)
                yield (
                    f"{customers:9,}  {depots:6}  {label[:7]:7}  {workers:7}  "
                    f"{run.first_feasible or math.nan:12.2f}  {run.wall_seconds:6.1f}  "
                    f"{rates[-1]:12,.0f}  {rates[-1] / rates[0]:5.2f}  {run.megabytes:7.0f}"
                )


def release(against: str | None = None) -> Iterator[str]:
    """As CSV: the costs of an earlier lns on smio-large, in n/10 s. It takes over an hour."""
    yield "instance,seed,cost,cpu_seconds"
    with checked_out(against or RELEASE) as earlier:
        for seed, name in product((3, 4), names()):
            if name.startswith("smio-large/"):
                instance = read(name)
                run = probe(earlier, instance, seed=seed, time_limit=len(instance.customers) / 10)
                yield f"{name.split('/')[1]},{seed},{run.cost:.2f},{run.cpu_seconds:.1f}"
