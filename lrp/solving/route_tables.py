"""Lays out an instance and a variant's values as arrays of numbers, for its function of a route."""

import keyword
import math
from collections import namedtuple
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from numbers import Real
from typing import Any

import numpy as np

from lrp.formats.tables.columns.vocabulary import PART_OF
from lrp.model.instance import Instance
from lrp.model.items import FIELDS

Columns = Mapping[str, Mapping[str, Sequence[Any]]]  # by table and name, a value for each row
_FIRST_CODE = 2e15  # of a text; above any number that a column may hold, so that none equals it
_IF_NOT_GIVEN = {"speed": 1.0, "x": math.nan, "y": math.nan}  # any other is a limit, and infinite


def tables_of(
    instance: Instance, columns: Columns, parameters: Mapping[str, Any]
) -> tuple[Any, Any]:
    """The `data` and the `parameters` that the function is given, as named tuples.

    Every number is a float, so that no other value changes the types for which it is compiled.
    """
    lists = [values for table in columns.values() for values in table.values()]
    texts = sorted(set(_texts_in([*lists, *parameters.values()])))
    codes = {text: _FIRST_CODE + rank for rank, text in enumerate(texts)}

    tables = {}
    for table, of_model in _columns_of_model(instance).items():
        own = {name: _numbers(values, codes) for name, values in columns.get(table, {}).items()}
        if table == "customers":
            own = {name: _by_place(instance, values) for name, values in own.items()}
        tables[table] = _named(table, of_model | own)
    distance = _read_only(instance.distance_matrix())
    time = distance if instance.durations is None else _read_only(instance.durations)
    values = {name: _numbers(value, codes) for name, value in parameters.items()}
    data = _named("data", {"distance": distance, "time": time, **tables})
    return data, _named("parameters", values)


def _texts_in(values: Iterable[Any]) -> Iterator[str]:
    for value in values:
        if isinstance(value, str):
            yield value
        elif isinstance(value, list | tuple):
            yield from _texts_in(value)


def _columns_of_model(instance: Instance) -> dict[str, dict[str, Any]]:
    """By table and name, the instance's own numbers and truth values."""
    tables = {}
    for table, part in PART_OF.items():
        columns = {}
        for name, field in FIELDS[part].items():
            if field.is_numeric or isinstance(field.default, bool):
                given = [getattr(item, name) for item in getattr(instance, part)]
                absent = _IF_NOT_GIVEN.get(name, math.inf)
                values = _read_only([absent if value is None else value for value in given])
                columns[name] = _by_place(instance, values) if table == "customers" else values
        tables[table] = columns
    return tables


def _by_place(instance: Instance, of_customers: np.ndarray | None) -> np.ndarray | None:
    """The customers' values behind a 0 for each depot."""
    if of_customers is None or of_customers.ndim > 1:
        return None
    return _read_only(np.r_[np.zeros(len(instance.depots)), of_customers])


def _numbers(value: Any, codes: Mapping[str, float]) -> Any:
    """A number or a text as a float, and a list or a table of them as an array; else None."""
    if isinstance(value, str):
        return codes.get(value)
    if isinstance(value, Real | np.bool_):
        return float(value)
    if not isinstance(value, list | tuple):
        return None
    entries = [_numbers(each, codes) for each in value]
    if any(entry is None for entry in entries) or len(set(map(np.shape, entries))) > 1:
        return None
    return _read_only(entries)


def _read_only(values: Any) -> np.ndarray:
    array = np.ascontiguousarray(values, float).view()
    array.flags.writeable = False
    return array


def _named(kind: str, values: Mapping[str, Any]) -> Any:
    """A named tuple of those values that are not None, and whose name Python allows."""
    kept = {name: value for name, value in values.items() if value is not None and _is_name(name)}
    return _tuple_class(kind, tuple(kept))(**kept)


def _is_name(name: object) -> bool:
    text = str(name)
    return text.isidentifier() and not keyword.iskeyword(text) and not text.startswith("_")


@cache
def _tuple_class(kind: str, names: Iterable[str]) -> Any:
    return namedtuple(kind, names)
