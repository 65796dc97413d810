"""The project's own JSON form of an instance. It holds the whole model."""

import json
import math
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from lrp.formats.text import located, member
from lrp.model.errors import InputError, unknown
from lrp.model.instance import Instance, check_size
from lrp.model.items import Customer, Depot, VehicleType, stated

FORMAT = 3  # the one that is written
_READ_FORMATS = range(1, FORMAT + 1)  # each only adds to the one before, so one reader serves all
_DEPOT_LIMIT = ("min_depots", "max_depots")
_PARTS: dict[str, tuple[type, str | None]] = {
    "depots": (Depot, None),
    "customers": (Customer, "demand"),
    "vehicle_types": (VehicleType, None),
}
_KEYS = ("format", "rounding", "units", "names", "distances", "durations", *_DEPOT_LIMIT, *_PARTS)
_DESCRIPTIVE_KEYS = ("name", "comment", "description", "note", "notes")


def parse(content: dict[str, Any], path: Path) -> Instance:
    if content.get("format") not in _READ_FORMATS:
        raise InputError(f"'format' is {content.get('format')!r}; this release reads 1 to {FORMAT}")
    if strangers := [key for key in content if key not in (*_KEYS, *_DESCRIPTIVE_KEYS)]:
        raise unknown("key", strangers[0], _KEYS)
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
    parts |= {key: content[key] for key in _DEPOT_LIMIT if key in content}
    parts["names"] = _names(member(content, "names", dict), parts) if "names" in content else {}
    return Instance(**parts, rounding=rounding, units={k: str(v) for k, v in units.items()})


def _names(given: Any, parts: dict[str, Any]) -> dict[str, dict[str, str]]:
    """For the depots and the customers, the file has a list with a name or null for each."""
    names = {}
    for part in (part for part in ("depots", "customers") if part in given):
        if len(member(given, part, list)) != len(parts[part]):
            raise InputError(f"'names' must have one entry for each of the {part}")
        names[part] = {item.id: str(name) for item, name in zip(parts[part], given[part]) if name}
    return names


def _item(kind: type, entry: Any, required: str | None) -> Any:
    if not isinstance(entry, dict):
        raise InputError("expected an object")
    if required:
        member(entry, required)
    names = [field.name for field in fields(kind)]
    if strangers := [key for key in entry if key not in names]:
        raise unknown("key", strangers[0], names)
    return kind(**{**entry, "id": str(entry.get("id", ""))})


def render(instance: Instance) -> str:
    content: dict[str, Any] = {"format": FORMAT, "rounding": instance.rounding}
    content |= {key: value for key in _DEPOT_LIMIT if (value := getattr(instance, key))}
    content |= {"units": dict(instance.units)} if instance.units else {}
    for part in _PARTS:
        content[part] = [
            {k: None if v == math.inf else v for k, v in stated(item).items() if v != ""}
            for item in getattr(instance, part)
        ]
    if instance.names:
        content["names"] = {
            part: [own.get(item.id) for item in getattr(instance, part)]
            for part, own in instance.names.items()
        }
    for name, table in (("distances", instance.matrix), ("durations", instance.durations)):
        if table is not None:
            content[name] = np.where(np.isinf(table), np.array(None), table).tolist()
    return json.dumps(content, ensure_ascii=False) + "\n"
