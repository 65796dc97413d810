"""`lrp run`, `lrp reproduce`, `lrp table`, `lrp report` and `lrp tune`."""

import shutil
import sys
import textwrap
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import pandas as pd
import yaml

from lrp.cli.main import DONE, NO_RESULT
from lrp.lab.data.references import check_table
from lrp.lab.plan import overrides, planning
from lrp.lab.plan.config import Config, Library, Point
from lrp.lab.report.publishing import publish, save_solutions
from lrp.lab.report.rendering import as_text
from lrp.lab.run.experiment import complete, complete_all
from lrp.lab.run.runners import Runner
from lrp.lab.run.tasks import OK
from lrp.lab.store.database import Store
from lrp.lab.store.runs import Plan, runs_frame
from lrp.model.errors import InputError

_MOST_CAUSES = 10


def run(arguments: Namespace) -> int:
    points = Library(arguments.config_dir).points(
        overrides.parse(arguments.overrides), arguments.multirun
    )
    if arguments.cfg:
        print(
            yaml.safe_dump_all(
                [point.config for point in points], sort_keys=False, allow_unicode=True
            )
        )
        return DONE
    config = points[0].config
    with Runner(config["runner"]) as runner:
        plan, jobs = planning.plan(points)
        store = _store(config)
        runs = complete(plan, jobs, store, runner)
    save_solutions(plan, runs, jobs, store.folder / plan.name)
    return _show(plan, runs, store)


def reproduce(arguments: Namespace) -> int:
    from lrp.lab.manual.result_files import STUDIES, TABLES, expected_seconds

    library, planner = Library(), planning.Planner()
    words = [word for word in arguments.overrides if "=" not in word] or ["tables"]
    groups = {"tables": TABLES, "studies": STUDIES}
    names = dict.fromkeys(name for word in words for name in groups.get(word, [word]))
    values = overrides.single([word for word in arguments.overrides if "=" in word])
    for key in values.keys() & {"experiment", "name"}:
        raise InputError(f"{key}= has no meaning here; name the experiments as plain words")
    configs = [library.configure(values | {"experiment": name}) for name in names]
    with Runner(configs[0]["runner"]) as runner:
        planned = [planner.plan([Point(config, {})]) for config in configs]
        store = _store(configs[0])
        frames = complete_all(planned, store, runner, expected_seconds([p for p, _ in planned]))
    for (plan, jobs), runs in zip(planned, frames):
        save_solutions(plan, runs, jobs, store.folder / plan.name)
        publish(plan, runs, store.folder / plan.name)
    print(f"The tables of {len(planned)} experiments are in {store.folder}, a folder each")
    return _status(pd.concat(frames).drop_duplicates("key"))


def _store(config: Config) -> Store:
    return Store(Path(config["output_dir"] or "outputs"), config["tracking"]["uri"])


def _show(plan: Plan, runs: pd.DataFrame, store: Store) -> int:
    folder = store.folder / plan.name
    tables = publish(plan, runs, folder)
    shown = [table for table in tables if table.name in plan.table["show"]] or tables
    for table in shown:
        print(as_text(table, shutil.get_terminal_size((160, 0)).columns))
    for note in dict.fromkeys(note for table in shown for note in table.notes):
        print(textwrap.fill(note, 100))
    print(f"The tables and runs.csv are in {folder}")
    return _status(runs)


def _status(runs: pd.DataFrame) -> int:
    holes = runs[runs["status"] != OK]
    for hole in holes.head(_MOST_CAUSES).itertuples():
        print(
            f"{hole.status}: {hole.variant} on {hole.instance}, seed {hole.seed}: {hole.cause}",
            file=sys.stderr,
        )
    if len(holes) > _MOST_CAUSES:
        print(f"and {len(holes) - _MOST_CAUSES} more: see runs.csv", file=sys.stderr)
    return NO_RESULT if len(holes) else DONE


def _stored(arguments: Namespace) -> tuple[Plan, pd.DataFrame, Store]:
    values = overrides.single(
        arguments.overrides, ("output_dir", "tracking.uri", "reference", "cpu_index")
    )
    store = Store(
        Path(values.pop("output_dir", None) or "outputs"),
        values.pop("tracking.uri", None),
        create=False,
    )
    name = arguments.experiment.removeprefix("experiment=")
    plan = Plan.load(store, Path(name).stem if name.endswith((".yaml", ".yml")) else name)
    plan = replace(plan, table=plan.table | values)
    check_table(plan.table)
    return plan, runs_frame(plan, plan.stored_runs(store)), store


def table(arguments: Namespace) -> int:
    return _show(*_stored(arguments))


def report(arguments: Namespace) -> int:
    from lrp.lab.report.page import write_report

    plan, runs, store = _stored(arguments)
    print(f"Wrote {write_report(plan, runs, store.folder / plan.name)}")
    return _status(runs)


def tune(arguments: Namespace) -> int:
    from lrp.lab.tuning.study import KEYS, Tuning

    values = overrides.single(arguments.overrides)
    own = {key: values.pop(key) for key in KEYS if key in values}
    tuning = Tuning(Library(arguments.config_dir), values, **own)
    with Runner(tuning.config["runner"]) as runner:
        store = _store(tuning.config)
        written = tuning.search(store, runner)
        plan, runs = tuning.compare(store, runner)
    status = _show(plan, runs, store)
    print(f"Wrote the parameter set {written}; use it with params=")
    return status
