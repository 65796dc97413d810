"""A script that solves once and measures. It keeps to the API of 1.0, so any commit can run it."""

import pickle
import sys
import time

import lrp


def main() -> None:
    """Read a job from standard input, warm up, wait for the start, and write what was measured."""
    job = pickle.load(sys.stdin.buffer)
    instance = lrp.Instance(
        [lrp.Depot(**fields) for fields in job["depots"]],
        [lrp.Customer(**fields) for fields in job["customers"]],
        [lrp.VehicleType(**fields) for fields in job["vehicle_types"]],
        **job["travel"],
    )
    began = time.perf_counter()
    lrp.solve(instance, iterations=job["warm_up_iterations"])
    warm_up_seconds = time.perf_counter() - began
    print("ready", flush=True)
    sys.stdin.buffer.read()  # the caller closes it when the run is to start
    result = lrp.solve(instance, **job["options"])
    answer = {
        "routes": [vars(route) for route in result.routes],
        "cpu_seconds": result.cpu_seconds,
        "iterations": result.facts["iterations"],
        "warm_up_seconds": warm_up_seconds,
    }
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    main()
