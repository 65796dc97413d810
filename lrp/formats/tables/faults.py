"""The faults of a user's tables. They stay values until one refusal reports them all."""

import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import Enum, auto
from typing import NamedTuple

from lrp.formats.text import LocatedError
from lrp.model.errors import InputError

_MOST_ALIKE = 3  # faults of one kind in one column that are spelt out
_MOST_SHOWN = 80  # lines of one refusal


class Kind(Enum):
    """What sort of fault it is."""

    NOT_UNDERSTOOD = auto()  # a column or a table
    MISSING = auto()  # a column or a table
    UNREADABLE = auto()  # a file, a row or a cell
    OUT_OF_RANGE = auto()
    REPEATED = auto()
    UNKNOWN_ID = auto()
    UNIT = auto()
    NO_SENSE = auto()  # data that cannot be what it says


class Fault(NamedTuple):
    """One thing that is wrong, where it is, and how to go on."""

    kind: Kind
    file: str  # empty if the cause names it
    cause: str
    row: int | None = None
    column: str = ""
    way_on: str = ""
    flags: tuple[str, ...] = ()  # that go on, as the words of a command line
    notes: tuple[str, ...] = ()  # sentences that several faults may share
    rows: int = 1  # that have this fault; `row` is the first
    stands_alone: bool = False  # whether it is shown even if its column has many like it

    def __str__(self) -> str:
        place = f"{self.file}, row {self.row}" if self.row is not None else self.file
        sentence = f"{self.cause}; {self.way_on}" if self.way_on else self.cause
        return f"{place}: {sentence}" if place else sentence


class Refusal(LocatedError):
    """The error that refuses a user's tables. It has all their `faults`."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n  ".join([*_lines(self.faults), *_ways_on(self.faults)])


class Faults(list[Fault]):
    """The faults of one reading so far."""

    @contextmanager
    def at(
        self, file: object, row: int | None = None, column: str = "", kind: Kind = Kind.UNREADABLE
    ) -> Iterator[None]:
        """Note an input error that the block raises, with this place if it has none, and go on."""
        try:
            yield
        except Refusal as error:
            self.extend(error.faults)
        except LocatedError as error:
            self.append(Fault(kind, "", str(error), column=f"{file} {column}"))
        except InputError as error:
            self.append(Fault(kind, str(file), str(error), row=row, column=column))
        except OSError as error:
            self.append(Fault(kind, str(file), error.strerror or str(error)))

    def raise_if_any(self) -> None:
        """Raise one refusal that has them all. A cell that gives two fields counts once."""
        if self:
            raise Refusal(*dict.fromkeys(self))


def flag(name: str, value: str) -> tuple[str, ...]:
    """The words of a flag with its value."""
    return (f"--{name}={value}",) if value.startswith("-") else (f"--{name}", value)


def typed(name: str, value: str) -> str:
    """A flag with its value, as it is typed in a shell."""
    return shlex.join(flag(name, value))


def _lines(faults: Sequence[Fault]) -> list[str]:
    """A line for each fault. Of many that differ only in their row, the first few stand for all."""
    groups: dict[object, list[Fault]] = {}
    for fault in faults:
        is_of_a_row = fault.row is not None and not fault.stands_alone
        alike = (fault.file, fault.column, fault.kind) if is_of_a_row else fault
        groups.setdefault(alike, []).append(fault)
    lines: list[str] = []
    for group in groups.values():
        shown = group[:_MOST_ALIKE]
        lines += map(str, shown)
        more = sum(fault.rows for fault in group) - len(shown)
        if more:
            lines[-1] += f" (and {more:,} more like this)"
    if len(lines) == 1:
        return lines
    first = f"; the first {_MOST_SHOWN}" if len(lines) > _MOST_SHOWN else ""
    return [f"there are {sum(f.rows for f in faults):,} faults{first}:", *lines[:_MOST_SHOWN]]


def _ways_on(faults: Sequence[Fault]) -> Iterator[str]:
    """Yield the notes, with those that most faults share last, and then one line of flags."""
    notes = Counter(note for fault in faults for note in fault.notes)
    yield from sorted(notes, key=notes.__getitem__)
    if flags := dict.fromkeys(fault.flags for fault in faults if fault.flags):
        start = "These flags" if all(f.flags for f in faults) else "Once the rest is mended, these"
        yield f"{start} go on. Check that the plan does not depend on what they drop:"
        yield shlex.join(word for words in flags for word in words)
