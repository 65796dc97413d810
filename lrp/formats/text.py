"""Opens text as people save it: any common encoding, any line ends."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

import charset_normalizer

from lrp.model.errors import InputError, warn

MAX_FILE_BYTES = 128 * 2**20
MAX_MATRIX_BYTES = 3 * 2**30
MAX_LINE_LENGTH = 2**20
MAX_LINES = 3_000_000  # enough for a JSON file of the most places that has a line for each value

_WIDE = ["utf_16", "utf_16_le", "utf_16_be", "utf_32"]  # in which text has bytes of 0
_SAMPLE_BYTES = 2**12
_LONGEST_EXCERPT = 40  # characters
_code_page: ContextVar[str | None] = ContextVar("code_page", default=None)


@contextmanager
def code_page(encoding: str | None) -> Iterator[None]:
    """Read the files that are not Unicode in this encoding."""
    try:
        "".encode(encoding or "ascii")
    except LookupError:
        raise InputError(f"unknown encoding '{encoding}'; try cp1250, cp1251 or cp1252") from None
    token = _code_page.set(encoding)
    try:
        yield
    finally:
        _code_page.reset(token)


class LocatedError(InputError):
    """An input error whose message already names its file."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` before the message of an input error that names none."""
    try:
        yield
    except LocatedError:
        raise
    except InputError as error:
        raise LocatedError(f"{place}: {error}") from None
    except OSError as error:
        raise LocatedError(f"{place}: {error.strerror or error}") from None


def excerpt(text: str) -> str:
    """The start of a user's text, which is as much as a message quotes."""
    return text[:_LONGEST_EXCERPT]


def _encoding(path: Path) -> str:
    """The file's encoding: some form of Unicode, or else the code page."""
    given = _code_page.get()
    page = given or "cp1252"
    with path.open("rb") as file:
        sample = file.read(_SAMPLE_BYTES)
        is_wide = b"\0" in sample
        candidates = _WIDE if is_wide else ["utf_8", page]
        if not is_wide:  # only the lines that are not ASCII tell these two apart
            file.seek(0)
            sample = b"".join(line for line in file if not line.isascii())
    matches = charset_normalizer.from_bytes(
        sample, cp_isolation=candidates, threshold=1, preemptive_behaviour=False
    )
    # A code page can decode any UTF-8, and may even find it the likelier text.
    if any("utf_8" in match.could_be_from_charset for match in matches):
        return "utf_8"
    fitting = [match.encoding for match in matches] if is_wide else [page]
    if not fitting:
        raise InputError(f"this is neither Unicode nor {page} text; set --encoding")
    if not (given or fitting[0] in _WIDE):
        warn(f"{path} is read as {fitting[0]}. If its ids look wrong, set --encoding")
    return fitting[0]


def lines(path: Path, most_bytes: int = MAX_FILE_BYTES) -> Iterator[str]:
    """The lines of a text file, one at a time, each but the last ending in a line feed."""
    with located(path):
        if (size := path.stat().st_size) > most_bytes:
            raise InputError(f"{size >> 20:,} MB is more than the limit of {most_bytes >> 20:,} MB")
        if not path.is_file():
            raise InputError("this is not a file")
        encoding = _encoding(path)
        blank = True
        # A file that may be huge has a limit on each line, and any other one on their number.
        may_be_huge = most_bytes >= MAX_MATRIX_BYTES
        longest = MAX_LINE_LENGTH if may_be_huge else most_bytes
        most_lines = MAX_LINES * most_bytes // MAX_FILE_BYTES
        with path.open(encoding=encoding) as file:
            try:
                for number, line in enumerate(iter(lambda: file.readline(longest + 1), ""), 1):
                    if len(line) > longest:
                        raise InputError(f"line {number} is longer than {longest:,} characters")
                    if number > most_lines and not may_be_huge:
                        raise InputError(f"there are more than the limit of {most_lines:,} lines")
                    if "\0" in line:
                        raise InputError(f"line {number} holds binary data, not text")
                    blank = blank and not line.strip()
                    yield line.lstrip("\ufeff").rstrip("\x1a")
            except UnicodeError:
                raise InputError(
                    f"this is not {encoding} text; save it as UTF-8, or set --encoding"
                ) from None
        if blank:
            raise InputError("the file is empty")


def read_text(path: Path, most_bytes: int = MAX_FILE_BYTES) -> str:
    """The whole text of a file, with line feeds. A file larger than `most_bytes` is refused."""
    return "".join(lines(path, most_bytes))
