"""Reads numbers with a decimal point or comma, and never guesses what 1,234 means."""

import math
import re
from collections.abc import Iterable

from lrp.model.errors import InputError

_PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(
    r"([+-]?[1-9][0-9]{0,2}([., '])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)([.,])([0-9]*))?"
)
_LOOK_ALIKES = {0x2212: "-", 0xA0: " ", 0x202F: " ", 0x2019: "'"}
_LOOK_ALIKES |= {0xFEE0 + code: chr(code) for code in range(0x21, 0x7F)}  # the full-width forms
_OTHER_MARK = {".": ",", ",": "."}


def in_ascii(text: str) -> str:
    """With the plain signs for those that only look like them."""
    return text.strip() if text.isascii() else text.translate(_LOOK_ALIKES).strip()


def is_number(text: str) -> bool:
    text = in_ascii(text)
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))


def decimal_mark(texts: Iterable[str], default: str | None) -> str | None:
    """The decimal mark that these numbers prove, `default` if they prove none, None if both."""
    proven = set()
    for text in map(in_ascii, texts):
        if ("," not in text and "." not in text) or _AMBIGUOUS.fullmatch(text):
            continue
        if _PLAIN.fullmatch(text):
            proven.add("," if "," in text else ".")
        elif (grouped := _GROUPED.fullmatch(text)) and (grouped[3] or grouped[2] in _OTHER_MARK):
            proven.add(grouped[3] or _OTHER_MARK[grouped[2]])
    if not proven:
        return default
    return proven.pop() if len(proven) == 1 else None


def parse_number(raw: str, mark: str | None, what: str) -> float:
    """Read one number of a file whose decimal mark is `mark`, or is not known."""
    text = in_ascii(raw)
    if (ambiguous := _AMBIGUOUS.fullmatch(text)) and ambiguous[1] != mark:
        whole = text.replace(ambiguous[1], "")
        if mark is None:
            raise InputError(
                f"{what} '{text}' is ambiguous: its mark may be decimal or may separate thousands. "
                f"Write {whole}, or {text}0"
            )
        return float(whole)
    if _PLAIN.fullmatch(text):
        number = float(text.replace(",", "."))
    elif grouped := _GROUPED.fullmatch(text):
        number = float(f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}")
    elif text:
        raise InputError(f"{what} is '{text[:40]}', which is not a number")
    else:
        raise InputError(f"{what} is empty")
    if math.isinf(number):
        raise InputError(f"{what} '{text[:40]}' is too large")
    return number


def usual_mark(texts: list[str], delimiter: str) -> str | None:
    """The decimal mark of a file: by its own numbers, or else by the habit of its delimiter."""
    commas = any("," in in_ascii(text) for text in texts)
    if delimiter == ";":
        return decimal_mark(texts, "," if commas and not any("." in t for t in texts) else None)
    return decimal_mark(texts, None if commas else ".")


def spell(number: float | None) -> str:
    """The shortest text that reads back as `number`; nothing for an absent limit."""
    if number is None or number == math.inf:
        return ""
    return repr(float(number)).removesuffix(".0")
