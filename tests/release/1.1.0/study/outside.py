"""An external program that reads a vehicle's speed and home from the instance JSON."""

import json
import sys
from pathlib import Path

given, answer = map(Path, sys.argv[1:])
instance = json.loads(given.read_text(encoding="utf-8"))
(van,) = instance["vehicle_types"]
assert (instance["format"], van["speed"], van["depot"], van["return_to_depot"]) == (4, 2, 0, False)
route = {"depot": 0, "vehicle_type": 0, "customers": [1, 0]}
answer.write_text(json.dumps({"routes": [route]}), encoding="utf-8")
