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
    depots, customers, fleet, rounding, matrix, options = pickle.load(sys.stdin.buffer)
    instance = lrp.Instance(
        [lrp.Depot(*row) for row in depots],
        [lrp.Customer(*row) for row in customers],
        [lrp.VehicleType(*row) for row in fleet],
        rounding,
        matrix,
    )
    # Loading the kernels is not to count as wall time.
    lrp.solve(lrp.read("samples/clrp-60"), **options | {"time_limit": 0.5})
    began = time.perf_counter()
    result = lrp.solve(instance, **options)
    wall, first = time.perf_counter() - began, result.curve[0][0] if result.curve else None
    routes = [(route.depot, route.vehicle_type, route.customers) for route in result.routes]
    figures = result.cpu_seconds, wall, first, result.facts["iterations"], _peak_megabytes()
    pickle.dump((routes, figures), sys.stdout.buffer)


if __name__ == "__main__":
    main()
