"""Reads the instance that a command names, and tells which outputs would harm it."""

import re
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from lrp.formats.reading import instance_files
from lrp.formats.tables.cells.finding import table_name
from lrp.lab.data.reader import Reader
from lrp.model.errors import InputError
from lrp.model.instance import Instance, forced
from lrp.solving.variant import ProblemVariant

_TABLE_SUFFIXES = (".csv", ".xlsx", ".json")  # of the outputs that could be read as a table
# The forms of --depots.
_EXACTLY = re.compile(r"\d{1,6}")
_FROM = re.compile(r"(?P<fewest>\d{1,6})\s*(\.\.|-)\s*(?P<most>\d{1,6})?")
_UP_TO = re.compile(r"\.\.\s*(?P<most>\d{1,6})")


def instance_and_variant(arguments: Namespace) -> tuple[Instance, ProblemVariant | None]:
    """The instance, and the user's variant of the problem if --problem names one."""
    problem = getattr(arguments, "problem", None)
    instance, variant = Reader().read(
        arguments.instance, problem=problem, **reading_flags(arguments)
    )
    return restricted(instance, arguments), variant


def reading_flags(arguments: Namespace) -> dict[str, Any]:
    """The flags that say how to read the data, by their names in `lrp.read`."""
    names = ("rounding", "encoding", "ignore", "keep", "days_per_year")
    return {name: getattr(arguments, name) for name in names} | {"columns": arguments.column}


def restricted(instance: Instance, arguments: Namespace) -> Instance:
    """The instance with what --open, --close and --depots say."""
    instance = forced(instance, arguments.open, arguments.close)
    if arguments.depots is None:
        return instance
    limits = _depot_limits(arguments.depots.strip())
    if limits is not None:
        fewest, most = limits
        if most is None or most >= max(1, fewest):
            return replace(instance, min_depots=fewest, max_depots=most)
    raise InputError(
        f"--depots is '{arguments.depots}'; "
        "write a number such as 3, or a range such as 2..4 or ..4"
    )


def _depot_limits(text: str) -> tuple[int, int | None] | None:
    """The fewest and the most depots that 3, 2..4, 2.. or ..4 allows; None for any other text."""
    if _EXACTLY.fullmatch(text):
        return int(text), int(text)
    if found := _FROM.fullmatch(text):
        return int(found["fewest"]), int(found["most"]) if found["most"] else None
    if found := _UP_TO.fullmatch(text):
        return 0, int(found["most"])
    return None


def inputs_of(arguments: Namespace) -> list[Path]:
    """The files that an output must not replace."""
    source = Path(arguments.instance).expanduser()
    return instance_files(source) if source.is_dir() else [source]


def would_be_read(path: Path, arguments: Namespace) -> bool:
    """Whether an output with this path would be taken for one of the instance's tables."""
    if path.suffix.lower() not in _TABLE_SUFFIXES or not table_name(path.stem):
        return False
    return path.resolve().parent == Path(arguments.instance).expanduser().resolve()
