"""The project's own JSON form of an instance. It holds the whole model."""

import json
import math
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from lrp.formats.text import located, member
from lrp.model.errors import InputError, unknown
from lrp.model.instance import CLASSIC_FEATURES, Instance, check_size
from lrp.model.items import Customer, Depot, VehicleType, stated

FORMATS = (1, 2)
_FIRST_RULES = ("exact", "round", "floor", "ceil", "ceil100", "great-circle")
_PARTS: dict[str, tuple[type, str | None]] = {
    "depots": (Depot, None),
    "customers": (Customer, "demand"),
    "vehicle_types": (VehicleType, None),
}


def parse(content: dict[str, Any], path: Path) -> Instance:
    if content.get("format") not in FORMATS:
        raise InputError(f"'format' is {content.get('format')!r}; this release reads 1 and 2")
    parts: dict[str, Any] = {}
    for part, (kind, required) in _PARTS.items():
        check_size(len(member(content, part, list)))
        parts[part], seen = [], set()
        for index, entry in enumerate(content[part]):
            with located(f"{path}, {part}[{index}]"):
                parts[part].append(item := _item(kind, entry, required))
                if item.id and item.id in seen:
                    raise InputError(f"the id '{item.id}' is repeated")
                seen.add(item.id)
    rounding = str(content.get("rounding", "exact")).strip().lower()
    units = member(content, "units", dict) if "units" in content else {}
    parts |= {"matrix": content.get("distances"), "durations": content.get("durations")}
    return Instance(**parts, rounding=rounding, units={k: str(v) for k, v in units.items()})


def _item(kind: type, entry: Any, required: str | None) -> Any:
    if not isinstance(entry, dict):
        raise InputError("expected an object")
    if required:
        member(entry, required)
    names = [field.name for field in fields(kind)]
    for key in entry.keys() - set(names):
        raise unknown("key", key, names)
    return kind(**{**entry, "id": str(entry.get("id", ""))})


def render(instance: Instance) -> str:
    """In format 1 if that can hold it, so that programs for that format go on working."""
    first = instance.features <= set(CLASSIC_FEATURES) and instance.rounding in _FIRST_RULES
    first = first and (instance.matrix is None or instance.matrix.max() < math.inf)
    content: dict[str, Any] = {"format": 1 if first else 2, "rounding": instance.rounding}
    content |= {"units": dict(instance.units)} if instance.units else {}
    for part in _PARTS:
        content[part] = [
            {k: None if v == math.inf else v for k, v in stated(item).items() if v != ""}
            for item in getattr(instance, part)
        ]
    for name, table in (("distances", instance.matrix), ("durations", instance.durations)):
        if table is not None:
            content[name] = np.where(np.isinf(table), np.array(None), table).tolist()
    return json.dumps(content, ensure_ascii=False) + "\n"
