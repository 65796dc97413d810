"""Turns the ids by which one item refers to others into positions, and checks the positions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from lrp.model.errors import InputError, unknown
from lrp.model.fields import Field, Values
from lrp.model.items import FIELDS, JOINED_IDS, Item

REFERRING_FIELDS = [
    field
    for fields in FIELDS.values()
    for field in fields.values()
    if field.values in (Values.REFERENCE, Values.REFERENCES)
]
_NOUNS = {"depots": "depot", "customers": "customer", "vehicle_types": "vehicle"}


def with_positions(items: Sequence[Item], field: Field, targets: Sequence[Item]) -> Sequence[Item]:
    """The items, with positions among the `targets` for what they have in this field.

    A list of them is sorted, and has no repeats. Raises `InputError` if a target does not exist.
    """
    if all(getattr(item, field.name) is None for item in items):
        return items
    by_id = _positions_by_id(targets)

    def position(given: int | str) -> int:
        if isinstance(given, str):
            if given not in by_id:
                raise unknown(_NOUNS[field.refers], given, by_id)
            return by_id[given]
        if not 0 <= given < len(targets):
            raise InputError(
                f"a {_NOUNS[field.part]}'s {field.name} is {given}, outside 0 to {len(targets) - 1}"
            )
        return int(given)

    def resolved(item: Any) -> Item:
        given = getattr(item, field.name)
        if given is None:
            return item
        found: int | tuple[int, ...]
        if field.values is Values.REFERENCE:
            found = position(given)
        else:
            found = tuple(sorted(set(map(position, given))))
        # NumPy's integers equal Python's, but would give the instance another digest.
        return item if repr(found) == repr(given) else replace(item, **{field.name: found})

    return tuple(map(resolved, items))


def _positions_by_id(targets: Sequence[Item]) -> dict[str, int]:
    """A type that was made of equal vehicles also answers to the id of each of them."""
    of_members = {}
    of_targets: dict[str, int] = {}
    for position, target in enumerate(targets):
        of_targets.setdefault(target.id, position)
        for member in target.id.split(JOINED_IDS):
            of_members[member] = position
    positions = of_members | of_targets
    positions.pop("", None)
    return positions
