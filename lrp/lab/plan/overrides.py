"""Hands `key=value` arguments to Hydra's parser, with quotes around paths and names."""

import os
import re
from collections.abc import Sequence
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, Quote, QuotedString
from hydra.core.utils import setup_globals
from hydra.errors import HydraException
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from lrp.model.errors import InputError, unknown

_TEXTS = ("output_dir", "name", "tracking.uri", "runner.address", "encoding", "out")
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
_WORD = re.compile(r"(\+{0,2}|~)([\w./-]+)(?:=(.*))?", re.DOTALL)
_SWEEP = re.compile(r"(glob|choice|range|sort|shuffle)\(.*\)")
_INSTEAD = {
    "launcher": "a sweep runs on one pool; choose it with runner=joblib, dask or slurm",
    "sweeper": "-m runs a grid; to search for parameters, use lrp tune",
    "run": "use output_dir= and name=",
    "sweep": "use output_dir= and name=",
}


def parse(words: Sequence[str], options: Any = None) -> list[Override]:
    """`options` has the method `get_group_options`, which glob() calls."""
    parser, parsed = OverridesParser.create(options), []
    for word in words:
        found = _WORD.fullmatch(word)
        if not found or (found[3] is None and found[1] != "~"):
            raise InputError(f"'{word}' is not of the form key=value")
        prefix, key, text = found.groups()
        refuse_hydra_key(key)
        try:
            line = prefix + key + ("" if text is None else f"={_in_grammar(key, text)}")
            parsed += parser.parse_overrides([line])
        except (HydraException, ValueError):
            raise InputError(f"cannot read the value of {word}; put text in quotes") from None
    return parsed


def single(words: Sequence[str], known: Sequence[str] = ()) -> dict[str, Any]:
    """For the few settings of a command that composes nothing; `known` lists its keys."""
    values = {}
    for override in parse(words):
        key = override.key_or_group
        if known and key not in known:
            raise unknown("setting", key, known)
        if override.is_sweep_override():
            raise InputError(f"{key} has several values; only lrp run --multirun sweeps")
        values[key] = None if override.is_delete() else resolved(override.value())
    return values


def refuse_hydra_key(key: str) -> None:
    head, part, *_ = [*re.split(r"[./]", key), ""]
    if head == "hydra":
        instead = _INSTEAD.get(
            part, "lrp starts the runs itself, so Hydra's own settings are unused"
        )
        raise InputError(f"{key} has no effect here: {instead}")


def resolved(value: Any) -> Any:
    """With interpolations that need no configuration, such as ${oc.env:HOME}."""
    setup_globals()
    try:
        content: Any = OmegaConf.to_container(OmegaConf.create({"value": value}), resolve=True)
    except OmegaConfBaseException as error:
        raise InputError(f"cannot resolve {value}: {str(error).splitlines()[0]}") from None
    return content["value"]


def literal(text: str) -> str:
    """Text in which nothing is taken for an interpolation."""
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", text)


def quoted(text: str) -> str:
    return QuotedString(text, Quote.single).with_quotes()


def _in_grammar(key: str, text: str) -> str:
    if key in _TEXTS:
        return text if text == "null" else _as_text(text)
    if key not in _NAMES or (_SWEEP.fullmatch(text) and not _is_path(text)):
        return text
    if text[:1] + text[-1:] == "[]" and not _is_path(text):
        return ",".join(f"[{_as_names(each)}]" for each in text[1:-1].split("],["))
    return _as_names(text) or "[]"


def _is_path(text: str) -> bool:
    return os.path.exists(os.path.expanduser(text))


def _in_quotes(text: str) -> bool:
    return len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" and not _is_path(text)


def _as_text(text: str) -> str:
    text = text[1:-1] if _in_quotes(text) else text
    return quoted(literal(text) if _is_path(text) else text)


def _as_names(text: str) -> str:
    """A comma stays in its name if it is in quotes, in an interpolation or part of a path."""
    pieces, names = text.split(",") if text else [], []
    while pieces:
        joins = [",".join(pieces[:count]).strip() for count in range(1, len(pieces) + 1)]
        whole = [i for i, j in enumerate(joins) if _is_path(j)][::-1]
        whole += [i for i, j in enumerate(joins) if _in_quotes(j) and j[0] == joins[0][0]]
        whole += [i for i, j in enumerate(joins) if j.count("${") <= j.count("}")]
        last = whole[0] if whole else 0
        names.append(_as_text(joins[last]))
        pieces = pieces[last + 1 :]
    return ",".join(names)
