"""The hash of an instance's content. Users' run stores hold it, so it must never change."""

import hashlib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from lrp.model.items import FIELDS, Item, stated


def digest_of(rounding: str, items: Iterable[Item], further: Mapping[str, Any]) -> str:
    """A hash of an instance's rounding rule, its items without their ids, and `further` fields.

    Those are given by name, and only if they are not at their defaults. So a new field changes
    nothing for the instances that do not use it.
    """
    rows = [_values_of(item) for item in items]
    digest = hashlib.sha256(repr((rounding, rows)).encode())
    for name, value in further.items():
        if name != "matrix":  # the first digests were made without this name
            digest.update(name.encode())
        digest.update(value.data if isinstance(value, np.ndarray) else repr(value).encode())
    return digest.hexdigest()[:16]


def _values_of(item: Item) -> list[Any]:
    """The item's classic values, and any others with their names."""
    declared = FIELDS[item.part]
    return [
        value if declared[name].classic else (name, value)
        for name, value in stated(item).items()
        if name != "id"
    ]
