"""Uses all that docs/api.md listed in release 1.0.0. It must run unchanged on every later one.

Run it in a copy of this folder.
"""

import dataclasses
import math
import subprocess
import sys
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

import lrp


def raises(kind, action):
    try:
        action()
    except kind:
        return True
    return False


# The classes, by position and by keyword.
north = lrp.Depot(0, 0, 10, 7, 2, "north", "")
south = lrp.Depot(x=0, y=-50, capacity=None, opening_cost=3, max_routes=None, id="south", force="")
a = lrp.Customer(3, 4, 1, 2, "a")
b = lrp.Customer(x=6, y=8, demand=2, service_time=0, id="b")
van = lrp.VehicleType(5, 1, 2, 2, 500, "van")
assert van == lrp.VehicleType(
    capacity=5, fixed_cost=1, cost_per_distance=2, count=2, max_duration=500, id="van"
)
assert (north.x, north.y, north.capacity, north.opening_cost, north.max_routes) == (0, 0, 10, 7, 2)
assert (north.id, north.force, south.capacity, south.max_routes) == ("north", "", math.inf, None)
assert (a.x, a.y, a.demand, a.service_time, a.id) == (3, 4, 1, 2, "a")
assert (van.capacity, van.fixed_cost, van.cost_per_distance, van.count) == (5, 1, 2, 2)
assert (van.max_duration, van.id) == (500, "van")
assert raises(dataclasses.FrozenInstanceError, lambda: setattr(a, "x", 1))

instance = lrp.Instance([north, south], [a, b], [van], "exact", None, "two")
assert (instance.depots[1], instance.customers[0], instance.vehicle_types[0]) == (south, a, van)
assert (instance.rounding, instance.matrix, instance.name) == ("exact", None, "two")
assert instance.distance_matrix()[0].tolist() == [0, 50, 5, 10]
assert (instance.problem, instance.label("customers", 1)) == ("clrp", "b")
assert instance.forcing({"north": "closed", "south": "open"}).depots[0].force == "closed"
doubled = lrp.Instance(
    depots=[north, south],
    customers=[a, b],
    vehicle_types=[van],
    rounding="exact",
    matrix=2 * instance.distance_matrix(),
    name="doubled",
)

# The verifier: 7 for the depot, 1 for the vehicle, and 2 x (5 + 5 + 10) for driving.
route = lrp.Route(depot=0, vehicle_type=0, customers=[0, 1])
assert route == lrp.Route(0, 0, (0, 1)) and (route.depot, route.vehicle_type) == (0, 0)
solution = lrp.Solution(routes=[route])
verdict = lrp.verify(instance=instance, solution=solution)
assert isinstance(verdict, lrp.Verdict) and verdict.feasible and not verdict.violations
assert (verdict.opening_cost, verdict.vehicle_cost, verdict.travel_cost) == (7, 1, 40)
assert (verdict.cost, verdict.depot_loads) == (48, {0: 3})
(trip,) = verdict.trips
assert (trip.route, trip.load, trip.distance, trip.duration) == (solution.routes[0], 3, 20, 22)
assert lrp.verify(doubled, solution).cost == 88
short = lrp.verify(instance, lrp.Solution([lrp.Route(0, 0, [0])]))
(violation,) = short.violations
assert (short.cost, violation.kind, violation.amount) == (math.inf, "missing visit", 1)
assert "b" in violation.message

# Reading.
frames = {
    "customers": pd.DataFrame({"id": ["a", "b"], "x": [3, 6], "y": [4, 8], "demand": [1, 1]}),
    "depots": pd.DataFrame({"x": [0], "y": [0]}),
    "vehicles": pd.DataFrame({"capacity": [5]}),
}
assert lrp.solve(lrp.read(frames), time_limit=0.2).cost == 20
sample = lrp.read(source="samples/clrp-12", rounding="round", encoding="cp1250")
assert (sample.rounding, len(sample.customers)) == ("round", 12)
assert len(lrp.read(Path("wrote/instance.json")).depots) == 3
assert issubclass(lrp.InputError, ValueError) and raises(lrp.InputError, lambda: lrp.read("none"))

# Solving.
result = lrp.solve(instance, "lns", 2, None, iterations=500, params={"racers": 4}, start=solution)
assert isinstance(result, lrp.Result) and isinstance(result, lrp.Solution)
assert result.feasible and result.cost == result.verdict.cost == result.curve[-1][1] == 48
assert result.cpu_seconds >= 0 and sorted(result.routes[0].customers) == [0, 1]
proof = lrp.solve(instance=instance, algorithm="exact", seed=1, time_limit=30)
assert proof.facts["optimal"] and math.isclose(proof.facts["bound"], 48)
assert lrp.solve(instance, "gsa", params="lrph", iterations=100).cost == 48
own = lrp.solve(instance, Path("study/apart.yaml"), params="study/joint.yaml", iterations=3)
assert (own.cost, own.facts["rounds"]) == (48, 3)
nothing = lrp.solve(instance, "study/apart.yaml", params={"give_up": True})
assert (nothing.feasible, nothing.cost, len(nothing.routes)) == (False, math.inf, 0)

# Drawing.
axes = Figure().subplots()
assert isinstance(lrp.plot(instance, result), Figure)
assert lrp.plot(instance=instance, solution=result, axes=axes) is axes.figure

# An experiment file with a plug-in and a program, and its runs.
command = [sys.executable, "-m", "lrp", "run", "experiment=study/study.yaml", "output_dir=fresh"]
subprocess.run([*command, "runner.n_jobs=1"], check=True)
runs = lrp.load_runs(experiment="study", output_dir="fresh", tracking_uri=None)
assert set(pd.read_csv("fresh/study/runs.csv")) | {"curve"} <= set(runs)
assert {
    *("set", "instance", "algorithm", "seed", "status", "cost", "gap", "cpu_seconds"),
    *("wall_seconds", "peak_megabytes", "variant", "cause", "key", "curve"),
} <= set(runs)
assert runs["status"].tolist() == ["ok"] * 9
assert runs.groupby("variant")["cost"].mean().round(6).to_dict() == {
    "apart joint=False": 30,
    "apart joint=True": 20,
    "hybrid": 20,
    "outside": 30,
    "quick": 20,
}
for name in ("instances.csv", "summary.md", "sweep.tex", "solutions/own/two.json"):
    assert Path("fresh/study", name).is_file(), name
print("The program ran to its end.")
