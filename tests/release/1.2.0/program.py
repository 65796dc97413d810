"""Uses what release 1.2.0 added to docs/api.md. It must run unchanged on every later one.

Run it in a copy of this folder.
"""

import json
import subprocess
import sys
from pathlib import Path

import pandas as pd

import lrp

# Every further rule, by keyword.
further = {f"capacity_{kind}": 10 for kind in (2, 3, 4)}
loads = {f"{name}_{kind}": 1 for name in ("demand", "pickup") for kind in (2, 3, 4)}
depot = lrp.Depot(0, 0, id="d", window_start=0, window_end=100, handling_cost=1, **further)
van = lrp.VehicleType(
    10, 100, id="van", speed=1, shift_start=0, shift_end=100, cost_per_hour=2, max_trips=2,
    reload_time=3, **further,
)  # fmt: skip
customers = [
    lrp.Customer(3, 4, 6, window_start=10, window_end=10, pickup=2, **loads),
    lrp.Customer(3, 4, [6, 1], release_time=20, allowed_vehicles=["van"], allowed_depots=[0]),
    lrp.Customer(500, 0, 1, skip_cost=50),
]
instance = lrp.Instance([depot], customers, [van], min_depots=1, max_depots=1)
assert instance.travel(0, 1) == 5 and customers[1].demand_2 == 1

# One van leaves at 5 and again at 20, is back at 30, and leaves out the far customer.
route = lrp.Route(0, 0, [0, 1], reloads=[1])
assert list(route.trips) == [(0,), (1,)]
verdict = lrp.verify(instance, lrp.Solution([route]))
assert (verdict.time_cost, verdict.handling_cost, verdict.skip_cost) == (50, 12, 50)
(trip,) = verdict.trips
assert (tuple(trip.departures), trip.end, trip.waiting) == ((5, 20), 30, 2)
assert tuple(verdict.unserved) == (2,)
assert lrp.solve(instance, iterations=2000).cost == verdict.cost == 232

# Writing, generating, and reading a column under another header.
assert lrp.write(instance, "all.json", format="json") == []
assert lrp.read("all.json").customers == instance.customers
made = lrp.generate(
    "lrptw", 20, 3, 1, clustering=0.8, route_size=5, vehicle_tightness=0.5, depot_tightness=0.5,
    window_width=0.3,
)  # fmt: skip
assert (len(made.customers), len(made.depots)) == (20, 3)
for columns in ({"sacks": "demand"}, ["sacks=demand"]):
    stops = lrp.read("study/stops", columns=columns, ignore=["toll"], days_per_year=100)
    assert (stops.customers[0].demand, stops.depots[0].opening_cost) == (2, 7)

# A study of many days, its tables and its files.
study = lrp.design(
    "wrote/days", today=["Oxford"], depots=(2, 2), alternatives=1, growth=5, open=(),
    close=["Swindon"], seed=1, time_limit=None, effort=20, workers=1, output_dir="studied",
    settings=["runner=joblib"], progress=False,
)  # fmt: skip
assert study.best == ("Oxford", "Reading")
assert abs(sum(dict(study.costs).values()) - study.cost) < 0.01
for name, columns in json.loads(Path("study/members.json").read_bytes()).items():
    member = getattr(study, name)
    assert set(columns) <= set(member() if callable(member) else member), name
study.save("study.json")
study.save("study.xlsx")
then, now = (json.loads(Path(path).read_bytes()) for path in ("wrote/study.json", "study.json"))
assert set(then) <= set(now) and set(then["networks"][0]) <= set(now["networks"][0])
now = pd.read_excel("study.xlsx", sheet_name=None)
assert set(pd.read_excel("wrote/study.xlsx", sheet_name=None)) <= set(now)

# A variant of the problem, and a method made of blocks.
words = ["run", "experiment=study/study.yaml", "output_dir=fresh", "runner.n_jobs=1"]
subprocess.run([sys.executable, "-m", "lrp", *words], check=True)
runs = lrp.load_runs("study", "fresh", routes=True).set_index("algorithm")
assert runs["cost"].to_dict() == {"built": 33, "cooler": 33} and runs["routes"].map(len).all()
print("The program ran to its end.")
