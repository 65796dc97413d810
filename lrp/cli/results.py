"""`lrp table`, `lrp report` and `lrp merge`, which solve nothing."""

import shutil
import sys
import textwrap
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from lrp.cli.main import DONE, NO_RESULT
from lrp.lab.data.references import check_table
from lrp.lab.plan import overrides
from lrp.lab.report.publishing import check_nothing_is_lost, publish
from lrp.lab.report.tables.choosing import SCREEN_WIDTH, on_screen
from lrp.lab.store.database import Store
from lrp.lab.store.runs import RunPlan, runs_frame
from lrp.model.errors import InputError
from lrp.showing.table import printable
from lrp.showing.terminal import as_text

PLACE = ("output_dir", "tracking.uri")  # the settings that say where the store is
_MOST_CAUSES = 10  # runs with no result that are listed
# The settings of a table that may change without a run.
_LOOKS = [
    f"table.{key}"
    for key in ("title", "caption", "label", "columns", "facts", "rivals", "test_published")
]


def store_of(values: dict[str, Any], create: bool = False) -> Store:
    """The store that the settings of `PLACE` name. Those are taken out of the `values`."""
    folder = Path(values.pop("output_dir", None) or "outputs")
    return Store(folder, values.pop("tracking.uri", None), create)


def show(plan: RunPlan, runs: pd.DataFrame, store: Store) -> int:
    """Write the experiment's tables, print the main one, and return the exit status."""
    folder = plan.folder(store)
    width = min(shutil.get_terminal_size((SCREEN_WIDTH, 0)).columns, SCREEN_WIDTH)
    table = on_screen(publish(plan, runs, folder), width)
    notes = (textwrap.fill(printable(note), width, break_long_words=False) for note in table.notes)
    print(printable(table.title), "", as_text(table, width), "", *notes, "", sep="\n")
    print(f"The whole table is {folder / 'table.html'}, and likewise .md, .csv and .tex.")
    print("Beside it are runs.csv, the best solutions, and journal/ with fragments for a paper.")
    return status(plan.holes(runs))


def status(holes: pd.DataFrame) -> int:
    """Print why each of these runs has no result, and return the exit status."""
    for hole in holes.head(_MOST_CAUSES).itertuples():
        print(
            f"{hole.status}: {hole.variant} on {hole.instance}, seed {hole.seed}: {hole.cause}",
            file=sys.stderr,
        )
    if len(holes) > _MOST_CAUSES:
        print(f"and {len(holes) - _MOST_CAUSES} more: see runs.csv", file=sys.stderr)
    return NO_RESULT if len(holes) else DONE


def _runs(plan: RunPlan, store: Store) -> pd.DataFrame:
    runs = runs_frame(plan, plan.stored_runs(store))
    check_nothing_is_lost(runs, plan.folder(store))
    return runs


def stored(arguments: Namespace) -> tuple[RunPlan, pd.DataFrame, Store]:
    """The named experiment's latest plan with the given settings, its runs, and their store."""
    values = overrides.single(arguments.overrides, (*PLACE, "reference", "cpu_index", *_LOOKS))
    store = store_of(values)
    name = arguments.experiment.removeprefix("experiment=")
    if name.endswith((".yaml", ".yml")):
        name = Path(name).stem
    plan = RunPlan.load(store, name)
    changes = {key.removeprefix("table."): value for key, value in values.items()}
    plan = replace(plan, table=plan.table | changes)
    check_table(plan.table)
    return plan, _runs(plan, store), store


def table(arguments: Namespace) -> int:
    """Build an experiment's tables again from the store."""
    return show(*stored(arguments))


def report(arguments: Namespace) -> int:
    """Write an experiment's HTML report from the store."""
    from lrp.lab.report.page.page import write_report

    plan, runs, store = stored(arguments)
    print(f"Wrote {write_report(plan, runs, plan.folder(store))}")
    return status(plan.holes(runs))


def merge(arguments: Namespace) -> int:
    """Copy the runs and the plans of other stores into one, and write its tables again."""
    from lrp.lab.store.merging import merge_runs, plans_of, united

    settings = [word for word in arguments.stores if word.partition("=")[0] in PLACE]
    sources = [Store.to_read(word) for word in arguments.stores if word not in settings]
    if not sources:
        raise InputError("name the stores to merge: folders, mlflow.db files or addresses")
    target = store_of(overrides.single(settings, PLACE), create=True)
    plans = {plan.name: plan for plan in plans_of(target)}
    for source in sources:
        for plan in plans_of(source):
            joint = united(plans[plan.name], plan, source.place) if plan.name in plans else plan
            if joint != plans.get(plan.name):
                plans[plan.name] = joint
                joint.save(target)
        copied, offered = merge_runs(source, target)
        print(f"{source.place}: {copied} of its {offered} runs were new")
    _refresh(list(plans.values()), target)
    print(f"The tables of {len(plans)} experiments are in {target.folder}, a folder each")
    return DONE


def _refresh(plans: Sequence[RunPlan], store: Store) -> None:
    """Write each plan's tables again. One that fails does not keep the others from it."""
    from lrp.lab.interface import views

    problems = []
    for plan in plans:
        try:
            runs = _runs(plan, store)
            publish(plan, runs, plan.folder(store))
            views.show(store, plan, runs)
        except InputError as error:
            problems.append(f"{plan.name}: {error}")
    if problems:
        head = "the runs are merged, but the tables of these experiments are not up to date:"
        raise InputError("\n  ".join([head, *problems]))
