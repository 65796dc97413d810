"""The project's own JSON form of an instance. It holds the whole model."""

import json
import math
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from lrp.formats.json_file import member
from lrp.formats.text import located
from lrp.model.errors import InputError, unknown
from lrp.model.instance import Instance, check_size
from lrp.model.items import Customer, Depot, Item, VehicleType, stated

FORMAT = 4  # the one that is written
_READ_FORMATS = range(1, FORMAT + 1)  # each only adds to the one before, so one reader serves all
_DEPOT_LIMIT = ("min_depots", "max_depots")
_PARTS: dict[str, type] = {"depots": Depot, "customers": Customer, "vehicle_types": VehicleType}
_KEYS = ("format", "rounding", "units", "names", "distances", "durations", *_DEPOT_LIMIT, *_PARTS)
_DESCRIPTIVE_KEYS = ("name", "comment", "description", "note", "notes")


def parse(content: dict[str, Any], path: Path) -> Instance:
    """The instance in the JSON object of the file at `path`, in any of our formats."""
    if content.get("format") not in _READ_FORMATS:
        raise InputError(f"'format' is {content.get('format')!r}; this release reads 1 to {FORMAT}")
    if strangers := [key for key in content if key not in (*_KEYS, *_DESCRIPTIVE_KEYS)]:
        raise unknown("key", strangers[0], _KEYS)
    parts: dict[str, Any] = {part: _items(content, part, path) for part in _PARTS}
    units = member(content, "units", dict) if "units" in content else {}
    names = _names(member(content, "names", dict), parts) if "names" in content else {}
    return Instance(
        **parts,
        **{key: content[key] for key in _DEPOT_LIMIT if key in content},
        rounding=str(content.get("rounding", "exact")).strip().lower(),
        matrix=content.get("distances"),
        durations=content.get("durations"),
        units={kind: str(label) for kind, label in units.items()},
        names=names,
    )


def _items(content: dict[str, Any], part: str, path: Path) -> list[Any]:
    entries = member(content, part, list)
    check_size(len(entries))
    items = []
    seen = set()
    for index, entry in enumerate(entries):
        with located(f"{path}, {part}[{index}]"):
            item = _item(_PARTS[part], entry)
            if item.id and item.id in seen:
                raise InputError(f"the id '{item.id}' is repeated")
        items.append(item)
        seen.add(item.id)
    return items


def _names(given: Any, parts: dict[str, Any]) -> dict[str, dict[str, str]]:
    """For the depots and the customers, the file has a list with a name or null for each."""
    names = {}
    for part in ("depots", "customers"):
        if part not in given:
            continue
        if len(member(given, part, list)) != len(parts[part]):
            raise InputError(f"'names' must have one entry for each of the {part}")
        names[part] = {item.id: str(name) for item, name in zip(parts[part], given[part]) if name}
    return names


def _item(kind: type, entry: Any) -> Any:
    if not isinstance(entry, dict):
        raise InputError("expected an object")
    if kind is Customer:
        member(entry, "demand")
    names = [field.name for field in fields(kind)]
    if strangers := [key for key in entry if key not in names]:
        raise unknown("key", strangers[0], names)
    return kind(**{**entry, "id": str(entry.get("id", ""))})


def render(instance: Instance) -> str:
    """The instance as the text of a JSON file, in the newest format."""
    content: dict[str, Any] = {"format": FORMAT, "rounding": instance.rounding}
    content |= {key: getattr(instance, key) for key in _DEPOT_LIMIT if getattr(instance, key)}
    if instance.units:
        content["units"] = dict(instance.units)
    for part in _PARTS:
        content[part] = [_entry(item) for item in getattr(instance, part)]
    if instance.names:
        content["names"] = {
            part: [own.get(item.id) for item in getattr(instance, part)]
            for part, own in instance.names.items()
        }
    for name, table in (("distances", instance.matrix), ("durations", instance.durations)):
        if table is not None:
            content[name] = np.where(np.isinf(table), np.array(None), table).tolist()
    return json.dumps(content, ensure_ascii=False) + "\n"


def _entry(item: Item) -> dict[str, Any]:
    """The item's fields, with null for no limit and without empty texts."""
    given = {name: value for name, value in stated(item).items() if value != ""}
    if "windows" in given:
        given["windows"] = [[start, _limit(end)] for start, end in given["windows"]]
    return {name: _limit(value) for name, value in given.items()}


def _limit(value: Any) -> Any:
    return None if value == math.inf else value
