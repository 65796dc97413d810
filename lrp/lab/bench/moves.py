"""The speed of the published methods' search kernel, on generated instances."""

import subprocess
import sys
import time
from collections.abc import Iterator

import numpy as np

from lrp.lab.data.generator import generate
from lrp.papers.granular.neighbourhoods import ALL, NAMES
from lrp.papers.granular.state import Rules
from lrp.papers.granular.walk import Walk
from lrp.solving.execution import solve
from lrp.toolkit.network import network_of, tours_from

_SIZES = ((200, 10), (2000, 50))  # customers, depots
_SECONDS = 0.5  # for each neighbourhood
_START_ITERATIONS = 50  # of lns for each customer, which give the good solution
_PENALTY = 5.0
_SPARSIFICATION = 1.5
_RULES = Rules(penalty_min=_PENALTY, penalty_max=_PENALTY, tenure_min=5, tenure_max=10)


def moves() -> Iterator[str]:
    """Time whole tabu steps from a good solution, and then a whole `lrp solve`."""
    rates = [_steps_a_second(customers, depots) for customers, depots in _SIZES]
    yield "Tabu steps a second"
    yield f"{'customers':18}" + "".join(f"{customers:>8,}" for customers, _ in _SIZES)
    for name in rates[0]:
        yield f"{name:18}" + "".join(f"{by_name[name]:8,.0f}" for by_name in rates)

    command = [sys.executable, "-m", "lrp", "solve", "samples/clrp-12", "--iterations", "1"]
    began = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    yield f"A second lrp solve, from start to exit: {time.perf_counter() - began:.2f} s"


def _steps_a_second(customers: int, depots: int) -> dict[str, float]:
    """Return the rate by neighbourhood. A step prices only the moves that could now win."""
    instance = generate("clrp", customers, depots, seed=1)
    network = network_of(instance)
    tours = tours_from(network, solve(instance, iterations=_START_ITERATIONS * customers))
    rates = {}
    for name, kinds in {**NAMES, "all five": ALL}.items():
        walk = Walk(network, tours, np.random.default_rng(1), _RULES)
        walk.set_penalties(_PENALTY, _PENALTY)
        walk.sparsify(_SPARSIFICATION)
        walk.tabu_step(kinds)
        first = walk.tally.iteration
        began = time.process_time()
        while time.process_time() - began < _SECONDS:
            walk.tabu_step(kinds)
        rates[name] = (walk.tally.iteration - first) / (time.process_time() - began)
    return rates
