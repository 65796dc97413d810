"""Benchmark instances that hold the same data under two names, and so count once in our figures."""

from collections.abc import Iterable
from functools import cache

import pandas as pd

from lrp.formats.named.catalogue import data_rows, read


def find_duplicates(names: Iterable[str]) -> dict[str, str]:
    """Read these instances, and map each repeated one to the first name with the same data."""
    firsts: dict[str, str] = {}
    originals = {name: firsts.setdefault(read(name).digest, name) for name in names}
    return {name: first for name, first in originals.items() if name != first}


@cache
def duplicates() -> dict[str, str]:
    """What `find_duplicates` gives for the kept experiments, as data/duplicates.csv has it."""
    return {row["instance"]: row["same_as"] for row in data_rows("duplicates.csv")}


def original(name: str) -> str:
    """The first name of the instance's data."""
    return duplicates().get(name, name)


def distinct(rows: pd.DataFrame, *keys: str) -> pd.DataFrame:
    """The rows without those that repeat an earlier row's data and `keys`.

    The columns `set` and `instance` name each row's instance.
    """
    data = (rows["set"] + "/" + rows["instance"]).map(original)
    return rows[~rows[list(keys)].assign(data=data).duplicated()]
