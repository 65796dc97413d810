"""Schneider and Löffler's CLRP instances, as JSON."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lrp.formats.benchmarks.finite_limits import finite_capacity
from lrp.formats.json_file import member
from lrp.formats.text import excerpt, located
from lrp.model.errors import InputError
from lrp.model.instance import Instance, check_size
from lrp.model.items import Customer, Depot, VehicleType

_KEYS = ("depots", "customers", "vehicle_capacity", "vehicle_costs")
_MOST_NAMED = 10  # unknown keys that a message lists
_LABELS = ("name", "type", "comment")  # keys of the file that change no plan
_PLACE_LABELS = ("index", "id", "name", "comment")  # and those of a depot or a customer


def parse(content: dict[str, Any], path: Path) -> Instance:
    """The instance in the JSON object of the file at `path`. Unknown keys are refused."""

    def build(kind: type, part: str, *keys: str) -> list[Any]:
        items = []
        check_size(len(member(content, part, list)))
        for index, entry in enumerate(content[part]):
            with located(f"{path}, {part}[{index}]"):
                items.append(kind(*(member(entry, key) for key in keys)))
                _refuse_other_keys(entry, [*keys, *_PLACE_LABELS])
        return items

    instance = Instance(
        build(Depot, "depots", "x", "y", "capacity", "costs"),
        build(Customer, "customers", "x", "y", "demand"),
        [VehicleType(member(content, "vehicle_capacity"), member(content, "vehicle_costs"))],
        rounding="ceil100",
    )
    _refuse_other_keys(content, [*_KEYS, *_LABELS])
    return instance


def _refuse_other_keys(entry: dict[str, Any], known: Sequence[str]) -> None:
    if others := [f"'{excerpt(key)}'" for key in entry if key not in known]:
        raise InputError(
            f"Schneider's format has no key {' or '.join(others[:_MOST_NAMED])} here, only "
            f"{', '.join(known)}. Remove the others, or use lrp convert --to json on the file "
            "without them, and state the further rules in that format"
        )


def render(instance: Instance) -> str:
    """The instance as the text of a file, with its first vehicle type."""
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
