"""Keeps an experiment's files when a command with other runs is about to replace them."""

import itertools
import shutil
from collections.abc import Iterable
from pathlib import Path

from lrp.formats.text import located
from lrp.model.errors import warn


def keep_earlier(folder: Path, files: Iterable[Path], dropped: int, count: int) -> None:
    """Copy the files below `earlier`, since so many `dropped` of their `count` runs are to go."""
    with located(f"cannot keep the earlier files of {folder}"):
        places = (folder / "earlier" / str(number) for number in itertools.count(1))
        place = next(each for each in places if not each.exists())
        for path in files:
            (copy := place / path.relative_to(folder)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(path, copy)
    warn(
        f"{folder} had the tables of {count} runs, of which {dropped} are not in this plan. "
        f"Those tables are now in {place}, and the store still has their runs. Give a name= to "
        "keep a plan apart"
    )
