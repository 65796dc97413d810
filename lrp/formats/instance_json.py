"""The project's own JSON form of an instance. It holds the whole model."""

import json
import math
from dataclasses import fields
from pathlib import Path
from typing import Any

from lrp.formats.text import located, member
from lrp.model.errors import InputError, unknown
from lrp.model.instance import Customer, Depot, Instance, VehicleType, check_size

FORMAT = 1
_PARTS: dict[str, tuple[type, str | None]] = {
    "depots": (Depot, None),
    "customers": (Customer, "demand"),
    "vehicle_types": (VehicleType, None),
}


def parse(content: dict[str, Any], path: Path) -> Instance:
    if content.get("format") != FORMAT:
        raise InputError(f"'format' is {content.get('format')!r}; this release reads {FORMAT}")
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
    return Instance(**parts, rounding=rounding, matrix=content.get("distances"))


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
    content: dict[str, Any] = {"format": FORMAT, "rounding": instance.rounding}
    for part in _PARTS:
        content[part] = [
            {k: None if v == math.inf else v for k, v in vars(item).items() if v != ""}
            for item in getattr(instance, part)
        ]
    if instance.matrix is not None:
        content["distances"] = instance.matrix.tolist()
    return json.dumps(content, ensure_ascii=False) + "\n"
