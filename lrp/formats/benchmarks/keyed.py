"""Files of `KEY : value` lines and of sections, as VRPLIB and SMIO have them."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lrp.formats.benchmarks.rows import Row
from lrp.formats.numerals import is_number, parse_number, usual_mark
from lrp.formats.text import excerpt, located
from lrp.model.errors import InputError, warn
from lrp.model.instance import MAX_PLACES, check_size

_PLAIN_NAMES = {"time_window": "time windows", "backhaul": "backhauls", "prize": "prizes"}
_PLAIN_NUMBERS = re.compile(r"[0-9. \t]+")
_ALIKE_DIGITS = str.maketrans("23456789", "11111111")


class Line(NamedTuple):
    """A row that is cut only when it is read, since a matrix has millions of cells."""

    line: int
    text: str

    @property
    def cells(self) -> list[str]:
        """The values of the row, as texts."""
        return self.text.split()


class Dialect(NamedTuple):
    """The keys and the sections that a format may have, all in lower case."""

    specifications: Collection[str]
    widths: Mapping[str, int]  # of the rows of each section, with the id; 0 for a stream
    ignored: Collection[str]


@dataclass
class KeyedFile:
    """The specifications and sections of a file, each with its line for error messages."""

    path: Path
    dialect: Dialect
    specifications: dict[str, Row] = field(default_factory=dict)
    sections: dict[str, list[Line]] = field(default_factory=dict)
    mark: str | None = "."

    def word(self, name: str, default: str) -> str:
        """The value of a specification in capitals, or the `default` if the file lacks it."""
        row = self.specifications.get(name)
        return row.cells[0].upper() if row else default

    def number(self, name: str) -> float | None:
        """The value of a specification as a number; None if the file lacks it."""
        if name not in self.specifications:
            return None
        return self.numbers(self.specifications[name], name.upper())[0]

    def numbers(self, row: Row | Line, what: str) -> list[float]:
        """The values of a row as numbers. `what` names one of them in an error."""
        with located(f"{self.path}, line {row.line}"):
            return [parse_number(cell, self.mark, what) for cell in row.cells]

    def column(
        self, name: str, size: int, default: float | None = None, first: int = 1
    ) -> list[Any]:
        """The values of a section in the order of their ids, or one value for all."""
        title = f"{name.upper()}_SECTION"
        if name not in self.sections:
            value = self.number(name) if name in self.specifications else default
            if value is None:
                title = title if name in self.dialect.widths else name.upper()
                raise InputError(f"{title} is missing; is the file truncated?")
            return [value] * size
        values: dict[float, Any] = {}
        width = self.dialect.widths[name]
        for row in self.sections[name]:
            with located(f"{self.path}, line {row.line}"):
                if len(row.cells) != width:
                    raise InputError(f"a row of {title} has {width} values, not {len(row.cells)}")
                key, *rest = self.numbers(row, f"a value of {title}")
                if key in values or not (key.is_integer() and first <= key < first + size):
                    raise InputError(
                        f"the id {key:g} is repeated, or not within {first} to {first + size - 1}"
                    )
                # The first two of several values are coordinates.
                amounts = rest[2:] if len(rest) > 1 else rest
                least = min(amounts, default=0)
                if least < 0:
                    raise InputError(f"{name} has {least:g}, but it cannot be negative")
                values[key] = rest if len(rest) > 1 else rest[0]
        if len(values) < size:
            raise InputError(f"{title} has {len(values)} rows of {size}; is the file truncated?")
        if name in self.specifications and set(values.values()) != {self.number(name)}:
            with located(f"{self.path}, line {self.specifications[name].line}"):
                raise InputError(f"{name.upper()} and {title} differ; remove one of them")
        return [values[key] for key in sorted(values)]

    def count(self, name: str) -> int:
        """The value of a specification that the file must have, and that counts something."""
        value = self.number(name)
        if value is None:
            raise InputError(f"{name.upper()} is missing")
        if not (value.is_integer() and 1 <= value <= MAX_PLACES):
            raise InputError(
                f"{name.upper()} is {value:g}; expected a whole number, 1 to {MAX_PLACES:,}"
            )
        return int(value)

    def stream(self, name: str, size: int) -> np.ndarray:
        """The distances of a section, however they are cut into lines."""
        values = np.concatenate([np.empty(0), *map(self._distances, self.sections.get(name, []))])
        if len(values) != size:
            raise InputError(f"{name.upper()}_SECTION has {len(values)} values, not {size}")
        return values

    def _distances(self, row: Line) -> np.ndarray:
        if self.mark == "." and _PLAIN_NUMBERS.fullmatch(row.text):
            with suppress(ValueError):  # the slow path reads other spellings, or names the cell
                values = np.array(row.cells, dtype=float)
                if np.isfinite(values).all():
                    return values
        return np.array(self.numbers(row, "a distance"))


def split(text: str, path: Path, dialect: Dialect) -> KeyedFile:
    """Cut the text of a file into its specifications and sections. Unknown ones are refused."""
    file = KeyedFile(path, dialect)
    section: list[Line] | None = None
    lines = enumerate(text.split("\n"), 1)
    for number, raw in lines:
        line = raw.replace(";", " ").strip()
        if not line or line.startswith("#"):
            continue
        if line.upper() == "EOF":
            break
        with located(f"{path}, line {number}"):
            if line.upper().rstrip(": \t").endswith("_SECTION"):
                name = line.lower().rstrip(": \t").removesuffix("_section")
                if name not in dialect.ignored:
                    _check_key(name, dialect.widths, file.sections)
                section = file.sections.setdefault(name, [])
            elif ":" in line:
                name, value = (part.strip() for part in line.split(":", 1))
                name = name.lower()
                if name not in dialect.ignored:
                    _check_key(name, dialect.specifications, file.specifications)
                file.specifications[name] = Row(number, [value])
                if name == "dimension":
                    check_size(file.number(name) or 0)
            elif section is not None:
                section.append(Line(number, line))
            elif file.specifications or _lacks_its_colon(line, dialect):
                raise InputError("expected 'KEY : value' or the name of a section")
            else:
                warn(f"{path}: skipped the text on line {number}")
    for number, raw in lines:
        name = raw.partition(":")[0].strip("; \t").lower()
        if name in dialect.specifications or name.endswith("_section"):
            with located(f"{path}, line {number}"):
                raise InputError(f"{excerpt(name.upper())} comes after EOF; move EOF to the end")
    file.mark = _decimal_mark(file)
    return file


def _decimal_mark(file: KeyedFile) -> str | None:
    shapes: set[str] = set()  # which are few, and prove the same mark as the numbers
    for rows in file.sections.values():
        for row in rows:
            shapes.update(row.text.translate(_ALIKE_DIGITS).split())
    return usual_mark(list(shapes), " ")


def _lacks_its_colon(line: str, dialect: Dialect) -> bool:
    """Whether a line above all keys is itself a key with its value, and so is no title."""
    words = line.replace("=", " ").split()
    if len(words) != 2 or words[0].lower() not in dialect.specifications:
        return False
    return is_number(words[1]) or "_" in words[0] or line.isupper()


def _check_key(name: str, modelled: Collection[str], seen: Collection[str]) -> None:
    if name not in modelled:
        what = _PLAIN_NAMES.get(name, "the key")
        raise InputError(f"not modelled: {what} ({excerpt(name.upper())})")
    if name in seen:
        raise InputError(f"{name.upper()} is given twice")
