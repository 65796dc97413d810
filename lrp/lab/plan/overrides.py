"""Hands `key=value` arguments to Hydra's parser, with quotes around paths and names."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from lrp.lab.plan.hydra_adapter import (
    OptionsOf,
    Override,
    parse_override,
    quoted,
    register_resolvers,
)
from lrp.model.errors import InputError, unknown

# The keys whose value is one text, whatever characters it holds.
_TEXTS = ("output_dir", "name", "tracking.uri", "runner.address", "encoding", "out")
# The keys whose value is one or more names or paths.
_NAMES = (
    "experiment",
    "problem",
    "algorithm",
    "params",
    "instances",
    "only",
    "ignore",
    "columns",
    "keep",
    "test",
    "space",
)
_WORD = re.compile(r"(?P<prefix>\+{0,2}|~)(?P<key>[\w./-]+)(?:=(?P<text>.*))?", re.DOTALL)
_SWEEP = re.compile(r"(glob|choice|range|sort|shuffle)\(.*\)")
_DOTTED_PROFILE = re.compile(r"((?:.+\.)?profiles)\.(\w+)\.(\w+)")
# What to do in place of setting a group below `hydra`.
_INSTEAD = {
    "launcher": "a sweep runs on one pool; choose it with runner=joblib, dask or slurm",
    "sweeper": "-m runs a grid; to search for parameters, use lrp tune",
    "run": "use output_dir= and name=",
    "sweep": "use output_dir= and name=",
}


def parse(words: Sequence[str], options_of: OptionsOf | None = None) -> list[Override]:
    """Parse the `key=value` words of a command line. glob() chooses from `options_of`."""
    return [_parse_word(word, options_of) for word in words]


def _parse_word(word: str, options_of: OptionsOf | None) -> Override:
    found = _WORD.fullmatch(word)
    if not found or (found["text"] is None and found["prefix"] != "~"):
        raise InputError(f"'{word}' is not of the form key=value")
    refuse_hydra_key(found["key"])
    _refuse_dotted_profile(found["key"])
    line = found["prefix"] + found["key"]
    try:
        if found["text"] is not None:
            line += "=" + _in_grammar(found["key"], found["text"])
        return parse_override(line, options_of)
    except ValueError:
        raise InputError(f"cannot read the value of {word}; put text in quotes") from None


def single(words: Sequence[str], known: Sequence[str] = ()) -> dict[str, Any]:
    """Return each key's one value, for a command that composes nothing.

    If `known` lists any keys, all others are refused.
    """
    values = {}
    for override in parse(words):
        key = override.key_or_group
        if known and key not in known:
            raise unknown("setting", key, known)
        if override.is_sweep:
            raise InputError(f"{key} has several values; only lrp run --multirun sweeps")
        values[key] = None if override.deletes else resolved(override.value)
    return values


def refuse_hydra_key(key: str) -> None:
    """Refuse a key of Hydra's own settings, and say what takes its place."""
    head, *below = re.split(r"[./]", key)
    if head != "hydra":
        return
    instead = "lrp starts the runs itself, so Hydra's own settings are unused"
    if below:
        instead = _INSTEAD.get(below[0], instead)
    raise InputError(f"{key} has no effect here: {instead}")


def _refuse_dotted_profile(key: str) -> None:
    if found := _DOTTED_PROFILE.fullmatch(key):
        mapping, profile, name = found.groups()
        raise InputError(f"in place of {key}, write '{mapping}={{{profile}: {{{name}: VALUE}}}}'")


def resolved(value: Any) -> Any:
    """Resolve the interpolations that need no configuration, such as ${oc.env:HOME}."""
    register_resolvers()
    try:
        content: Any = OmegaConf.to_container(OmegaConf.create({"value": value}), resolve=True)
    except OmegaConfBaseException as error:
        raise InputError(f"cannot resolve {value}: {str(error).splitlines()[0]}") from None
    return content["value"]


def literal(text: str) -> str:
    """Escape the text so that nothing in it is taken for an interpolation."""
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", text)


def _in_grammar(key: str, text: str) -> str:
    """Write a value as Hydra's grammar needs it."""
    if key in _TEXTS:
        return text if text == "null" else _as_text(text)
    if key not in _NAMES:
        return text
    if not _is_path(text):
        if _SWEEP.fullmatch(text):
            return text
        if text.startswith("[") and text.endswith("]"):
            return ",".join(f"[{_as_names(each)}]" for each in text[1:-1].split("],["))
    return _as_names(text) or "[]"


def _is_path(text: str) -> bool:
    return os.path.exists(os.path.expanduser(text))


def _in_quotes(text: str) -> bool:
    return len(text) > 1 and text[0] in "'\"" and text.endswith(text[0]) and not _is_path(text)


def _as_text(text: str) -> str:
    if _in_quotes(text):
        text = _unquoted(text)
    return quoted(literal(text) if _is_path(text) else text)


def _unquoted(text: str) -> str:
    """Take off the quotes, and undo the escapes if Hydra's grammar reads it as one text."""
    with suppress(ValueError):
        override = parse_override(f"text={text}")
        if not override.is_sweep:
            return override.value
    return text[1:-1]


def _as_names(text: str) -> str:
    """Quote each of the names between the commas."""
    pieces = text.split(",") if text else []
    names = []
    while pieces:
        count = _pieces_of_first_name(pieces)
        names.append(_as_text(",".join(pieces[:count]).strip()))
        pieces = pieces[count:]
    return ",".join(names)


def _pieces_of_first_name(pieces: Sequence[str]) -> int:
    """A comma stays in its name if it is part of a path, in quotes or in an interpolation."""
    names = {count: ",".join(pieces[:count]).strip() for count in range(1, len(pieces) + 1)}
    if paths := [count for count, name in names.items() if _is_path(name)]:
        return max(paths)
    if in_quotes := [count for count, name in names.items() if _in_quotes(name)]:
        return min(in_quotes)
    closed = [count for count, name in names.items() if name.count("${") <= name.count("}")]
    return min(closed, default=1)
