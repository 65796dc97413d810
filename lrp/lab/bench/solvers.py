"""The speed of the two search kernels, on generated instances."""

import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from threading import Barrier

import numpy as np

from lrp.lab.bench.earlier import checked_out
from lrp.lab.bench.timing import on_one_core, probe
from lrp.lab.data.generator import generate
from lrp.model.instance import Instance
from lrp.papers.granular.neighbourhoods import ALL, NAMES
from lrp.papers.granular.state import Rules
from lrp.papers.granular.walk import Walk
from lrp.solving.execution import solve
from lrp.toolkit.network import network_of, tours_from

_SCAN_SIZES = ((200, 10), (2000, 50))
_SCALE_SIZES = ((200, 10), (2000, 50), (6000, 100))
_SECONDS, _SCALE_SECONDS = 0.5, 20
_KERNEL_CUSTOMERS, _KERNEL_SECONDS = 1000, 8
_PAIRED_SEEDS, _PAIRED_ITERATIONS = range(1, 9), 1_000_000
_SHIFT = 1.0  # in longest distances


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
    with checked_out(against) as earlier:
        yield f"lns with a limit of {_SCALE_SECONDS} s, each run in a new process"
        yield "customers  depots  workers  first plan s  wall s  iterations/s  ratio  peak MB"
        for customers, depots in _SCALE_SIZES:
            instance, rates = generate("clrp", customers, depots, seed=1), []
            for workers in (1, 2):
                run = probe(None, instance, time_limit=_SCALE_SECONDS, workers=workers)
                rates.append(run.iterations * workers / run.cpu_seconds)
                yield (
                    f"{customers:9,}  {depots:6}  {workers:7}  "
                    f"{run.first_feasible or math.nan:12.2f}  {run.wall_seconds:6.1f}  "
                    f"{rates[-1]:12,.0f}  {rates[-1] / rates[0]:5.2f}  {run.megabytes:7.0f}"
                )
        if against and earlier:
            yield from _side_by_side(against, earlier)
        yield from _rates_by_kernel(against, earlier)


def _side_by_side(against: str, earlier: Path) -> Iterator[str]:
    """Compare the plain kernel's speed with that of an earlier commit.

    A machine's speed may change by more from one run to the next than the two codes differ, so
    they share one core and start together. They get iterations, not seconds: under a time limit the
    phases of two runs differ in length, and each phase has its own rate.
    """
    yield (
        f"Iterations a second with the plain kernel, in {len(_PAIRED_SEEDS)} runs of "
        f"{_PAIRED_ITERATIONS:,}, both codes on one core"
    )
    yield f"customers  {against[:7]:>9}    today's  ratio  lowest  highest"
    for customers, depots in _SCALE_SIZES:
        instance, rates = generate("clrp", customers, depots, seed=1), []
        for seed in _PAIRED_SEEDS:
            run = partial(probe, instance=instance, iterations=_PAIRED_ITERATIONS, seed=seed)
            with on_one_core(), ThreadPoolExecutor(2) as threads:
                runs = threads.map(partial(run, barrier=Barrier(2)), (earlier, None))
                rates.append([each.iterations / each.cpu_seconds for each in runs])
        (old, new), ratios = np.mean(rates, axis=0), [new / old for old, new in rates]
        yield (
            f"{customers:9,}  {old:9,.0f}  {new:9,.0f}  {new / old:5.2f}  "
            f"{min(ratios):6.2f}  {max(ratios):7.2f}"
        )


def _rates_by_kernel(against: str | None, earlier: Path | None) -> Iterator[str]:
    yield f"Iterations a second on {_KERNEL_CUSTOMERS:,} customers, and as a share of the first"
    for label, code in _codes(against, earlier):
        plain = 0.0
        for kernel, instance in _kernel_instances(_KERNEL_CUSTOMERS).items():
            if code and instance.scheduled:
                continue
            run = probe(code, instance, time_limit=_KERNEL_SECONDS)
            plain = plain or run.iterations / run.cpu_seconds
            rate = run.iterations / run.cpu_seconds
            yield f"{kernel:32}{label[:7]:7}  {rate:10,.0f}  {rate / plain:5.0%}"


def compiling(against: str | None = None) -> Iterator[str]:
    """Time the first solve with each kernel of `lns`, on an empty cache."""
    yield "Seconds of a first solve, which compiles the kernel"
    with checked_out(against) as earlier:
        for kernel, instance in _kernel_instances(30).items():
            for label, code in _codes(None if instance.scheduled else against, earlier):
                with tempfile.TemporaryDirectory() as cache:
                    run = probe(code, instance, {"LRP_CACHE_DIR": cache}, iterations=1)
                yield f"{kernel:32}{label[:7]:7}  {run.warm_up_seconds:6.1f}"


def _codes(against: str | None, earlier: Path | None) -> list[tuple[str, Path | None]]:
    return [*([(against, earlier)] if against else []), ("today's", None)]


def _kernel_instances(customers: int) -> dict[str, Instance]:
    """Instances for the usual kernels of `lns`, all with the same places and the same loads.

    The one with windows is not given to earlier commits, since release 1.1 lacks them.
    """
    plain = generate("clrp", customers, 20, seed=1)
    distance = plain.distance_matrix()
    gapped = distance.copy()
    gapped[-1, -2] = gapped[-2, -1] = math.inf
    limit = _SHIFT * distance.max()
    shifts = replace(plain, vehicle_types=[replace(plain.vehicle_types[0], max_duration=limit)])
    times = distance * np.random.default_rng(1).uniform(0.8, 1.2, distance.shape)
    return {
        "plain": plain,
        "a missing road": replace(plain, matrix=gapped),
        "a shift": shifts,
        "a shift and a missing road": replace(shifts, matrix=gapped),
        "a table of durations": replace(shifts, durations=times),
        "time windows": generate("lrptw", customers, 20, seed=1),
    }
