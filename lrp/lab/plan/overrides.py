"""Reads `key=value` arguments in Hydra's grammar, except that a path may be written as it is."""

import os
import re
from collections.abc import Sequence
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Transformer
from hydra.errors import HydraException

from lrp.model.errors import InputError, unknown

_TEXTS = ("output_dir", "name", "tracking.uri", "runner.address", "encoding", "out")
_NAMES = ("experiment", "problem", "algorithm", "params", "instances", "only", "test", "space")


def parse(arguments: Sequence[str]) -> dict[str, list[Any]]:
    """The values of each key: more than one is a sweep."""
    parsed = {}
    for argument in arguments:
        key, equals, text = argument.lstrip("+").partition("=")
        if not equals or not re.fullmatch(r"[\w.-]+", key):
            raise InputError(f"'{argument}' is not of the form key=value")
        parsed[key] = _values(key, text)
    return parsed


def single(arguments: Sequence[str], known: Sequence[str] = ()) -> dict[str, Any]:
    """For a command that sweeps nothing; `known`, if given, lists all its keys."""
    values = {}
    for key, choices in parse(arguments).items():
        if known and key not in known:
            raise unknown("setting", key, known)
        if len(choices) != 1:
            raise InputError(f"{key} has several values; only lrp run --multirun sweeps")
        values[key] = choices[0]
    return values


def _values(key: str, text: str) -> list[Any]:
    if key in _TEXTS:
        return [None if text == "null" else _unquoted(text)]
    if key in _NAMES:
        listed = text[:1] + text[-1:] == "[]" and not _is_path(text)
        return [_names(text[1:-1])] if listed else _names(text) or [[]]
    try:
        (override,) = OverridesParser.create().parse_overrides([f"key={text}"])
        if override.is_sweep_override():
            return list(override.sweep_iterator(Transformer.encode))
        return [override.value()]
    except HydraException:
        raise InputError(f"cannot read the value of {key}={text}; put text in quotes") from None


def _is_path(text: str) -> bool:
    return os.path.exists(os.path.expanduser(text))


def _unquoted(text: str) -> str:
    quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "'\""
    return text[1:-1] if quoted and not _is_path(text) else text


def _names(text: str) -> list[str]:
    """Split at the commas that are neither in quotes nor part of a path. Names stay text."""
    pieces, names = text.split(",") if text else [], []
    while pieces:
        joins = [",".join(pieces[:count]).strip() for count in range(1, len(pieces) + 1)]
        whole = [i for i, j in enumerate(joins) if _is_path(j)][::-1]
        whole += [i for i, j in enumerate(joins) if _unquoted(j) != j]
        last = whole[0] if whole else 0
        names.append(_unquoted(joins[last]))
        pieces = pieces[last + 1 :]
    return names
