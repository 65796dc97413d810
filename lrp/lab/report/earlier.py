"""Keeps an experiment's files when a command with other runs is about to replace them."""

import itertools
import shutil
from pathlib import Path

import pandas as pd

from lrp.formats.tables.cells.sheets import guarded
from lrp.formats.text import located
from lrp.lab.report.folder import ALL_FILES, files_in, written_runs
from lrp.lab.run.tasks import OK
from lrp.model.errors import warn

_RUN = ["set", "instance", "variant", "seed"]  # the columns that tell one run from another


def keep_earlier(runs: pd.DataFrame, folder: Path) -> None:
    """Copy the folder's files to earlier/NUMBER and warn, if they show a run that `runs` lacks."""
    planned = {tuple(str(guarded(value)) for value in run) for run in runs[_RUN].values.tolist()}
    earlier = [row for row in written_runs(folder) if row.get("status") == OK]
    dropped = [row for row in earlier if tuple(map(row.get, _RUN)) not in planned]
    if not dropped:
        return
    with located(f"cannot keep the earlier files of {folder}"):
        places = (folder / "earlier" / str(number) for number in itertools.count(1))
        place = next(each for each in places if not each.exists())
        for path in files_in(folder, ALL_FILES):
            copy = place / path.relative_to(folder)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(path, copy)
    warn(
        f"{folder} had the tables of {len(earlier)} runs, of which {len(dropped)} are not in this "
        f"plan. Those tables are now in {place}, and the store still has their runs. Give a name= "
        "to keep a plan apart"
    )
