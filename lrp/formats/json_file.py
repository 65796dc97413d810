"""Parses JSON files, with errors that name the file and the cause."""

import json
from pathlib import Path
from typing import Any

from lrp.formats.text import MAX_LINES, located
from lrp.model.errors import InputError


def parse_json(text: str, path: Path, most: int = MAX_LINES) -> dict[str, Any]:
    """The object in the text of this file, with all keys in lower case.

    A text with more than `most` lists and objects is refused before it is parsed.
    """
    with located(path):
        if text.count("[") + text.count("{") > most:
            raise InputError(f"there are more than the limit of {most:,} lists and objects")
        try:
            content = json.loads(text, object_pairs_hook=_without_repeats)
        except json.JSONDecodeError as error:
            raise InputError(f"line {error.lineno}: bad or truncated JSON ({error.msg})") from None
        except InputError:
            raise
        except (RecursionError, ValueError):
            raise InputError("the JSON is nested too deeply, or holds an endless number") from None
        if not isinstance(content, dict):
            raise InputError("expected a JSON object")
    return content


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for key, value in pairs:
        name = key.strip().lower()
        if name in content:
            raise InputError(f"the key '{name}' is given twice in one object")
        content[name] = value
    return content


def member(content: Any, key: str, kind: type = object) -> Any:
    """The value of a key that a JSON object must have. It is refused unless it is of this kind."""
    if not isinstance(content, dict) or content.get(key) is None:
        raise InputError(f"'{key}' is missing")
    if not isinstance(content[key], kind):
        raise InputError(f"'{key}' must be a {kind.__name__}")
    return content[key]
