"""An external program. It knows nothing of lrp but two JSON files, so any language would do."""

import json
import math
import sys

instance_file, solution_file, start = sys.argv[1], sys.argv[2], float(sys.argv[3])
with open(instance_file, encoding="utf-8") as file:
    instance = json.load(file)
depot, customers = instance["depots"][0], instance["customers"]


def angle(index):
    x, y = customers[index]["x"] - depot["x"], customers[index]["y"] - depot["y"]
    return (math.degrees(math.atan2(y, x)) - start) % 360


# One entry for each vehicle, the largest first; null is "no limit".
fleet = sorted(
    (
        (kind["capacity"] or math.inf, number)
        for number, kind in enumerate(instance["vehicle_types"])
        for _ in range(len(customers) if kind["count"] is None else kind["count"])
    ),
    reverse=True,
)
waiting, routes = sorted(range(len(customers)), key=angle), []
for room, number in fleet:
    stops = []
    while waiting and customers[waiting[0]]["demand"] <= room:
        room -= customers[waiting[0]]["demand"]
        stops.append(waiting.pop(0))
    routes.append({"depot": 0, "vehicle_type": number, "customers": stops})

with open(solution_file, "w", encoding="utf-8") as file:
    json.dump({"format": 1, "routes": [] if waiting else routes}, file)
