"""Reads numbers with a decimal point or comma, and never guesses what 1,234 means."""

import math
import re
from collections.abc import Iterable

from lrp.formats.text import excerpt
from lrp.model.errors import InputError

_PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(
    r"(?P<whole>[+-]?[1-9][0-9]{0,2}(?P<gap>[., '])[0-9]{3}(?:(?P=gap)[0-9]{3})*)"
    r"(?:(?!(?P=gap))(?P<mark>[.,])(?P<decimals>[0-9]*))?"
)
_LOOK_ALIKES = {0x2212: "-", 0xA0: " ", 0x202F: " ", 0x2019: "'"}
_LOOK_ALIKES |= {0xFEE0 + code: chr(code) for code in range(0x21, 0x7F)}  # the full-width forms
_OTHER_MARK = {".": ",", ",": "."}


def in_ascii(text: str) -> str:
    """The text without outer spaces, and with plain signs for those that only look like them."""
    return text.strip() if text.isascii() else text.translate(_LOOK_ALIKES).strip()


def is_number(text: str) -> bool:
    """Whether the text is one number, with either decimal mark and any grouping of thousands."""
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
        elif grouped := _GROUPED.fullmatch(text):
            mark = grouped["mark"] or _OTHER_MARK.get(grouped["gap"])
            if mark:
                proven.add(mark)
    if not proven:
        return default
    return proven.pop() if len(proven) == 1 else None


def parse_number(raw: str, mark: str | None, what: str) -> float:
    """Read one number of a file whose decimal mark is `mark`, or is not known."""
    text = in_ascii(raw)
    ambiguous = _AMBIGUOUS.fullmatch(text)
    if ambiguous and ambiguous[1] != mark:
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
        whole = grouped["whole"].replace(grouped["gap"], "")
        number = float(f"{whole}.{grouped['decimals'] or 0}")
    elif text:
        raise InputError(f"{what} is '{excerpt(text)}', which is not a number")
    else:
        raise InputError(f"{what} is empty")
    if math.isinf(number):
        raise InputError(f"{what} '{excerpt(text)}' is too large")
    return number


def usual_mark(texts: list[str], delimiter: str) -> str | None:
    """The decimal mark of a file: by its own numbers, or else by the habit of its delimiter."""
    has_commas = any("," in in_ascii(text) for text in texts)
    if delimiter == ";":
        has_only_commas = has_commas and not any("." in text for text in texts)
        return decimal_mark(texts, "," if has_only_commas else None)
    return decimal_mark(texts, None if has_commas else ".")


def spell(number: float | None) -> str:
    """The shortest text that reads back as `number`; nothing for an absent limit."""
    if number is None or number == math.inf:
        return ""
    return repr(float(number)).removesuffix(".0")
