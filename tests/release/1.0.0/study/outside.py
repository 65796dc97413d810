"""An external program that takes each placeholder of release 1.0.0."""

import json
import sys
from pathlib import Path

given, answer, seed, time_limit, iterations, depot = sys.argv[1:]
instance = json.loads(Path(given).read_text(encoding="utf-8"))
assert (instance["format"], float(time_limit), int(iterations)) == (4, 20, 0) and int(seed) > 0
routes = [
    {"depot": int(depot), "vehicle_type": 0, "customers": [customer]}
    for customer in range(len(instance["customers"]))
]
Path(answer).write_text(json.dumps({"routes": routes}), encoding="utf-8")
