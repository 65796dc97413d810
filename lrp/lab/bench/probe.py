"""A script that solves once and measures. It keeps to the API of 1.0, so any commit can run it."""

import pickle
import sys
import time
from pathlib import Path

import psutil

import lrp


def _peak_megabytes() -> float:
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    return psutil.Process().memory_info().rss / 1e6


def main() -> None:
    depots, customers, fleet, travel, options = pickle.load(sys.stdin.buffer)
    instance = lrp.Instance(
        [lrp.Depot(**fields) for fields in depots],
        [lrp.Customer(**fields) for fields in customers],
        [lrp.VehicleType(**fields) for fields in fleet],
        **travel,
    )
    # Compiling or loading the kernels is not to count as the run's wall time.
    began = time.perf_counter()
    lrp.solve(instance, iterations=2000)
    warm_up = time.perf_counter() - began
    print("ready", flush=True)
    sys.stdin.buffer.read()  # the caller closes it when the run is to start
    began = time.perf_counter()
    result = lrp.solve(instance, **options)
    wall, first = time.perf_counter() - began, result.curve[0][0] if result.curve else None
    iterations, memory = result.facts["iterations"], _peak_megabytes()
    figures = result.cpu_seconds, wall, first, iterations, memory, warm_up
    pickle.dump(([vars(route) for route in result.routes], figures), sys.stdout.buffer)


if __name__ == "__main__":
    main()
