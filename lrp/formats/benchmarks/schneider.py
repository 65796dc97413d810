"""Schneider and Löffler's CLRP instances, as JSON."""

import json
from pathlib import Path
from typing import Any

from lrp.formats.benchmarks.finite_limits import finite_capacity
from lrp.formats.tables.headers.unused import refuse_unmodelled
from lrp.formats.text import located, member
from lrp.model.instance import Instance, check_size
from lrp.model.items import Customer, Depot, VehicleType


def parse(content: dict[str, Any], path: Path) -> Instance:
    def build(kind: type, part: str, *keys: str) -> list[Any]:
        items = []
        check_size(len(member(content, part, list)))
        for index, entry in enumerate(content[part]):
            with located(f"{path}, {part}[{index}]"):
                items.append(kind(*(member(entry, key) for key in keys)))
                refuse_unmodelled(entry)
        return items

    return Instance(
        build(Depot, "depots", "x", "y", "capacity", "costs"),
        build(Customer, "customers", "x", "y", "demand"),
        [VehicleType(member(content, "vehicle_capacity"), member(content, "vehicle_costs"))],
        rounding="ceil100",
    )


def render(instance: Instance) -> str:
    content = {
        "customers": [{"x": c.x, "y": c.y, "demand": c.demand} for c in instance.customers],
        "depots": [
            {"x": d.x, "y": d.y, "capacity": finite_capacity(instance, d), "costs": d.opening_cost}
            for d in instance.depots
        ],
        "vehicle_capacity": finite_capacity(instance, instance.vehicle_types[0]),
        "vehicle_costs": instance.vehicle_types[0].fixed_cost,
    }
    return json.dumps(content, indent=1) + "\n"
