"""The speed of the two search kernels, on generated instances."""

import subprocess
import sys
import time
from collections.abc import Iterator

import numpy as np

from lrp.lab.data.generator import generate
from lrp.lab.run.sandbox import Sandbox
from lrp.lab.run.tasks import OK, Limits, Task
from lrp.papers.granular.neighbourhoods import ALL, NAMES
from lrp.papers.granular.state import Rules
from lrp.papers.granular.walk import Walk
from lrp.solving.execution import solve
from lrp.solving.registry import find
from lrp.toolkit.network import network_of, tours_from

_SCAN_SIZES = ((200, 10), (2000, 50))
_SCALE_SIZES = ((200, 10), (2000, 50), (6000, 100))
_SECONDS = 0.5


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
            rates[name].append((walk.tally.iteration - first) / seconds / 1e3)
    yield "Thousand tabu steps a second"
    yield f"{'customers':18}" + "".join(f"{customers:>8,}" for customers, _ in _SCAN_SIZES)
    for name, figures in rates.items():
        yield f"{name:18}" + "".join(f"{rate:8.1f}" for rate in figures)

    command = [sys.executable, "-m", "lrp", "solve", "samples/clrp-12", "--iterations", "1"]
    began = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    yield f"A second lrp solve, from start to exit: {time.perf_counter() - began:.2f} s"


def scale() -> Iterator[str]:
    yield "lns with a limit of 10 s, each in a new process"
    yield "customers  depots  first feasible s  CPU s  iterations/s  peak MB"
    algorithm = find("lns")
    for customers, depots in _SCALE_SIZES:
        sandbox, instance = Sandbox(Limits(None, None)), generate("clrp", customers, depots, seed=1)
        outcome = sandbox.run(
            Task("", instance, algorithm, algorithm.code_digest(), {}, 1, 10.0, None)
        )
        sandbox.close()
        if outcome.status != OK:
            yield f"{customers:9,}  {depots:6}  {outcome.cause}"
            continue
        seconds, iterations, peak = (
            outcome.measures[k] for k in ("cpu_seconds", "iterations", "peak_megabytes")
        )
        yield (
            f"{customers:9,}  {depots:6}  {outcome.curve[0][0]:16.2f}  "
            f"{seconds:5.2f}  {iterations / seconds:12,.0f}  {peak:7.0f}"
        )
