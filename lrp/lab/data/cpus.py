"""The speed of a CPU: PassMark's single-thread rating, as it was published or as a user gave it."""

import json
import sys
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from numbers import Real
from typing import Any

from lrp.formats.named.catalogue import data_rows
from lrp.formats.saving import save
from lrp.locations import settings_folder
from lrp.model.errors import InputError, warn

BASE = "Core Duo 2.0 GHz"  # the CPU of the thesis, to which times are scaled
RATINGS_PAGE = "cpubenchmark.net/singleThread.html"
# No core has a rating outside these, but a CPU Mark often does.
_LOWEST = 100
_HIGHEST = 7000
Ratings = Mapping[str, float]  # by the name of a CPU


@cache
def published_ratings() -> Ratings:
    """The ratings of the CPUs that the papers name."""
    return {row["cpu"]: float(row["single_thread_rating"]) for row in data_rows("cpus.csv")}


def scaled(seconds: Any, rating: Any) -> Any:
    """The seconds that the base CPU would take for the same work."""
    return seconds * rating / published_ratings()[BASE]


def is_rating(value: object) -> bool:
    """Whether one core of some CPU could have this rating."""
    return isinstance(value, Real) and _LOWEST <= float(value) <= _HIGHEST


def check_rating(value: object) -> None:
    """Refuse a `cpu_index` that is no single-thread rating."""
    if value is not None and not is_rating(value):
        raise InputError(
            f"cpu_index is {value!r}, but it must be PassMark's single-thread rating, which lies "
            f"between {_LOWEST} and {_HIGHEST:,}. The CPU Mark counts all cores, while a run uses "
            f"one. Look it up at {RATINGS_PAGE}"
        )


def remembered() -> dict[str, float]:
    """The ratings that the user has given so far."""
    with suppress(OSError, ValueError, AttributeError):
        given = json.loads((settings_folder() / "cpus.json").read_bytes())
        return {cpu: rating for cpu, rating in given.items() if is_rating(rating)}
    return {}


def remember(cpu: str, rating: float) -> None:
    """Keep a CPU's rating for later commands."""
    known = remembered()
    if known.get(cpu) == rating:
        return
    try:
        save(settings_folder() / "cpus.json", json.dumps(known | {cpu: rating}, indent=1))
        print(f"From now on, {cpu} has the single-thread rating {rating:g}.", file=sys.stderr)
    except InputError as error:
        warn(f"{error}; so give cpu_index= again next time")
