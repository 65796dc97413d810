"""Uses what release 1.1.0 added to docs/api.md. It must run unchanged on every later one.

Run it in a copy of this folder.
"""

import math
import subprocess
import sys
from pathlib import Path

import pandas as pd

import lrp


def command(*words):
    subprocess.run([sys.executable, "-m", "lrp", *words], check=True)


# Vehicles, by position and by keyword.
van = lrp.VehicleType(5, 1, 2, 2, 500, "van", 4, 100, "north", False)
assert van == lrp.VehicleType(
    5, 1, 2, 2, 500, "van", speed=4, max_distance=100, depot="north", return_to_depot=False
)
assert (van.speed, van.max_distance, van.return_to_depot) == (4, 100, False)
depots = [lrp.Depot(0, 0, id="north"), lrp.Depot(6, 9, id="south")]
customers = [lrp.Customer(3, 4, 1, id="a"), lrp.Customer(6, 8, 1, id="b")]

# An open route from its home: 1 for the vehicle, and 2 x (5 + 5) for driving.
instance = lrp.Instance(depots, customers, [van])
result = lrp.solve(instance, iterations=500, workers=2)
assert (result.cost, result.routes) == (21, (lrp.Route(0, 0, [0, 1]),))
assert result.verdict.trips[0].duration == 2.5
assert lrp.solve(instance, iterations=500, workers="auto").cost == 21

# Missing roads and a table of travel times: only one direction can be driven.
matrix = [[0, 1, None], [math.inf, 0, 2], [4, None, 0]]
durations = [[0, 10, 10], [10, 0, 20], [40, 10, 0]]
ring = lrp.Instance(depots[:1], customers, [lrp.VehicleType(5)], matrix=matrix, durations=durations)
assert ring.distance_matrix()[0, 2] == math.inf and ring.durations[1][2] == 20
(trip,) = lrp.solve(ring, iterations=500).verdict.trips
assert (trip.route.customers, trip.distance, trip.duration) == ((0, 1), 7, 70)
assert not lrp.verify(ring, lrp.Solution([lrp.Route(0, 0, [1, 0])])).feasible
stored = lrp.read("wrote/instance.json")
assert lrp.Instance(depots, customers, [van], units=stored.units).units == stored.units

# Bounds, and what a result says when there is no plan.
plain = lrp.Instance(depots[:1], customers, [lrp.VehicleType(5)])
assert math.isclose(lrp.lower_bound(instance=plain, time_limit=30), 20, rel_tol=1e-4)
assert lrp.lower_bound(plain, 30) <= 20
short = lrp.Instance(depots[:1], customers, [lrp.VehicleType(5, max_distance=15)])
assert "b" in lrp.solve(short, iterations=100).facts["obstacle"]
assert lrp.solve(instance, "exact", time_limit=30).facts["bound"] <= 21
heavy = [lrp.Customer(k, 1, 2) for k in range(3)]
full = lrp.Instance(depots[:1], heavy, [lrp.VehicleType(3, count=2)])
assert lrp.solve(full, "exact", time_limit=30).facts["proved_infeasible"]
assert lrp.lower_bound(full, 30) == math.inf

# Reading without a column, and the later rules of rounding.
assert len(lrp.read("study/towns", ignore=["colour"]).customers) == 2
for rule in ("tenths", "att", "geo"):
    assert lrp.read("samples/clrp-12", rounding=rule).rounding == rule

# The files of a plan.
files = [f"--out=plan.{kind}" for kind in ("json", "csv", "xlsx", "geojson")]
command("solve", "wrote/instance.json", "--iterations=500", "--workers=2", *files)
assert set(pd.read_csv("wrote/plan.csv")) <= set(pd.read_csv("plan.csv"))
now = pd.read_excel("plan.xlsx", sheet_name=None)
for name, sheet in pd.read_excel("wrote/plan.xlsx", sheet_name=None).items():
    assert set(sheet) <= set(now[name]), name

# An experiment file with a plug-in and a program; a sweep; and the two stores joined.
command("run", "experiment=study/study.yaml", "output_dir=fresh", "runner.n_jobs=1")
runs = lrp.load_runs("study", "fresh")
assert runs.groupby("variant")["cost"].mean().to_dict() == {"lns": 10, "outside": 15, "single": 15}
assert {"time_limit", "iteration_limit", "overrun_seconds", "workers"} <= set(runs)
command(
    *("run", "-m", "--config-dir", "study/options", "experiment=swept", "+low=3"),
    *("params.tenure_max=range(10,12)", "seeds=[${low}]", "output_dir=other", "runner.n_jobs=1"),
)
assert Path("other/swept/config.yaml").is_file()
command("merge", "fresh", "other", "output_dir=both")
assert lrp.load_runs("swept", "both")["seed"].tolist() == [3, 3]
assert len(lrp.load_runs("study", "both")) == 5
print("The program ran to its end.")
