"""The comparisons with an earlier commit. Each yields the lines to print as it goes."""

import os
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import product
from threading import Barrier

import numpy as np

from lrp.formats.named.catalogue import names, read
from lrp.lab.bench import kernels, laboratory
from lrp.lab.data.generator import generate
from lrp.model.instance import Instance
from tools.timing.commits import TODAY, Code

_PAIRED_SEEDS = range(1, 9)
_PAIRED_ITERATIONS = 1_000_000
_TABLE_TRIES = 4
_RELEASE_SEEDS = (3, 4)
_CUSTOMERS_A_SECOND = 10  # sets the time limit on smio-large


def scale(earlier: Code) -> Iterator[str]:
    """Compare the iterations a second of `lns`: by size with the plain kernel, then by kernel."""
    yield from _rates_by_size(earlier)
    customers = kernels.KERNEL_CUSTOMERS
    yield f"Iterations a second on {customers:,} customers, and as a share of the first"
    for code in (earlier, TODAY):
        rates = {}
        for kernel, instance in _kernel_instances(customers).items():
            rates[kernel] = code.solve(instance, time_limit=kernels.KERNEL_SECONDS).rate
            share = rates[kernel] / rates["plain"]
            yield f"{kernel:32}{code.name:7.7}  {rates[kernel]:10,.0f}  {share:5.0%}"


def _rates_by_size(earlier: Code) -> Iterator[str]:
    yield (
        f"Iterations a second with the plain kernel, in {len(_PAIRED_SEEDS)} runs of "
        f"{_PAIRED_ITERATIONS:,}, both codes on one core"
    )
    yield f"customers  {earlier.name:>9.7}    today's  ratio  lowest  highest"
    for customers, depots in kernels.SCALE_SIZES:
        instance = generate("clrp", customers, depots, seed=1)
        rates = [_side_by_side(earlier, instance, seed) for seed in _PAIRED_SEEDS]
        ratios = [new / old for old, new in rates]
        old, new = np.mean(rates, axis=0)
        yield (
            f"{customers:9,}  {old:9,.0f}  {new:9,.0f}  {new / old:5.2f}  "
            f"{min(ratios):6.2f}  {max(ratios):7.2f}"
        )


def _side_by_side(earlier: Code, instance: Instance, seed: int) -> list[float]:
    """Return the iterations a second of the earlier code and of today's.

    A machine's speed may change by more from one run to the next than the two codes differ, so
    they share one core and start together. They get iterations, not seconds: under a time limit the
    phases of two runs differ in length, and each phase has its own rate.
    """
    barrier = Barrier(2)

    def rate(code: Code) -> float:
        return code.solve(instance, barrier=barrier, iterations=_PAIRED_ITERATIONS, seed=seed).rate

    with _on_one_core(), ThreadPoolExecutor(2) as threads:
        return list(threads.map(rate, (earlier, TODAY)))


@contextmanager
def _on_one_core() -> Iterator[None]:
    """Keep the threads and processes that start meanwhile on one core, if the system can."""
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def compiling(earlier: Code) -> Iterator[str]:
    """Compare the first solve with each kernel of `lns`, on an empty cache."""
    yield "Seconds of a first solve, which compiles the kernel"
    for kernel, instance in _kernel_instances(kernels.COMPILING_CUSTOMERS).items():
        for code in (earlier, TODAY):
            with tempfile.TemporaryDirectory() as cache:
                run = code.solve(instance, variables={"LRP_CACHE_DIR": cache}, iterations=1)
            yield f"{kernel:32}{code.name:7.7}  {run.warm_up_seconds:6.1f}"


def _kernel_instances(customers: int) -> dict[str, Instance]:
    """Return those of `lrp bench` without the one with windows, which release 1.1 lacks."""
    instances = kernels.kernel_instances(customers)
    return {kernel: instance for kernel, instance in instances.items() if not instance.scheduled}


def lab(earlier: Code) -> Iterator[str]:
    """Compare `lrp table` on one store.

    The codes take turns. The first try of each warms the caches, and the best of the rest counts.
    """
    seconds: dict[Code, list[float]] = {TODAY: [], earlier: []}
    with laboratory.scratch_folder() as folder:
        laboratory.time_run(folder, "idle", runs=laboratory.STORED_RUNS)
        for _, code in product(range(_TABLE_TRIES), seconds):
            seconds[code].append(laboratory.time_table(folder, "idle", code.variables).seconds)
    now = min(seconds[TODAY][1:])
    then = min(seconds[earlier][1:])
    yield (
        f"A warm lrp table on {laboratory.STORED_RUNS:,} runs: {now:.1f} s, against {then:.1f} s "
        f"at commit {earlier.name}, or {now / then:.2f} of it"
    )


def release(earlier: Code) -> Iterator[str]:
    """Yield as CSV the costs of the earlier `lns` on smio-large, in n/10 s each."""
    yield "instance,seed,cost,cpu_seconds"
    large = [name for name in names() if name.startswith("smio-large/")]
    for seed, name in product(_RELEASE_SEEDS, large):
        instance = read(name)
        seconds = len(instance.customers) / _CUSTOMERS_A_SECOND
        run = earlier.solve(instance, seed=seed, time_limit=seconds)
        yield f"{name.partition('/')[2]},{seed},{run.cost:.2f},{run.cpu_seconds:.1f}"
