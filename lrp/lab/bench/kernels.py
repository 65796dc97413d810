"""The speed of `lns` and the time to compile its kernels, on generated instances."""

import math
import tempfile
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lrp.lab.bench.probe import probe
from lrp.lab.data.generator import generate
from lrp.model.instance import Instance

SCALE_SIZES = ((200, 10), (2000, 50), (6000, 100))  # customers, depots
_SCALE_SECONDS = 20
KERNEL_CUSTOMERS = 1000  # of the instances on which the kernels are compared
KERNEL_SECONDS = 8
COMPILING_CUSTOMERS = 30
_KERNEL_DEPOTS = 20


def scale() -> Iterator[str]:
    """Time `lns` by size, workers and kernel. A rate is over the whole run, with its set-up."""
    yield f"lns with a limit of {_SCALE_SECONDS} s, each run in a new process"
    yield "customers  depots  workers  first plan s  wall s  iterations/s  ratio  peak MB"
    for customers, depots in SCALE_SIZES:
        instance = generate("clrp", customers, depots, seed=1)
        rates = {}
        for workers in (1, 2):
            run = probe(instance, time_limit=_SCALE_SECONDS, workers=workers)
            rates[workers] = run.rate * workers
            yield (
                f"{customers:9,}  {depots:6}  {workers:7}  "
                f"{run.first_feasible or math.nan:12.2f}  {run.wall_seconds:6.1f}  "
                f"{rates[workers]:12,.0f}  {rates[workers] / rates[1]:5.2f}  {run.megabytes:7.0f}"
            )
    yield from _rates_by_kernel()


def _rates_by_kernel() -> Iterator[str]:
    yield f"Iterations a second on {KERNEL_CUSTOMERS:,} customers, and as a share of the first"
    rates = {}
    for kernel, instance in kernel_instances(KERNEL_CUSTOMERS).items():
        rates[kernel] = probe(instance, time_limit=KERNEL_SECONDS).rate
        yield f"{kernel:32}{rates[kernel]:10,.0f}  {rates[kernel] / rates['plain']:5.0%}"


def compiling() -> Iterator[str]:
    """Time the first solve with each kernel of `lns`, on an empty cache."""
    yield "Seconds of a first solve, which compiles the kernel"
    for kernel, instance in kernel_instances(COMPILING_CUSTOMERS).items():
        with tempfile.TemporaryDirectory() as cache:
            run = probe(instance, {"LRP_CACHE_DIR": cache}, iterations=1)
        yield f"{kernel:32}{run.warm_up_seconds:6.1f}"


def kernel_instances(customers: int) -> dict[str, Instance]:
    """Return an instance for each usual kernel of `lns`, all with the same places and loads."""
    plain = generate("clrp", customers, _KERNEL_DEPOTS, seed=1)
    distances = plain.distance_matrix()
    gapped = distances.copy()
    gapped[-1, -2] = gapped[-2, -1] = math.inf
    (vehicle,) = plain.vehicle_types
    shifts = replace(plain, vehicle_types=[replace(vehicle, max_duration=distances.max())])
    durations = distances * np.random.default_rng(1).uniform(0.8, 1.2, distances.shape)
    return {
        "plain": plain,
        "a missing road": replace(plain, matrix=gapped),
        "a shift": shifts,
        "a shift and a missing road": replace(shifts, matrix=gapped),
        "a table of durations": replace(shifts, durations=durations),
        "time windows": generate("lrptw", customers, _KERNEL_DEPOTS, seed=1),
    }
