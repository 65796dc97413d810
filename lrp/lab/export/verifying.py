"""Prices every solution of an export again, and compares it with the cost that runs.csv states."""

import math
from collections.abc import Iterator
from pathlib import Path

from lrp.formats.plans.solution_file import read_solution
from lrp.formats.tables.cells.sheets import as_text, csv_sheet
from lrp.formats.text import MAX_MATRIX_BYTES
from lrp.lab.export.exporting import Tasks, planned_in
from lrp.lab.run.tasks import OK, Task
from lrp.lab.store.runs import CellNames
from lrp.model.errors import InputError
from lrp.solving.variant import verify_under

_NEEDED = ("set", "instance", "variant", "seed", "status", "cost", "solution")
_COST_TOLERANCE = 1e-9  # relative; runs.csv has rounded costs


def verified(folder: Path) -> Iterator[str | None]:
    """Yield None for each solution that is right, and a message for each fault."""
    if not ((folder / "config.yaml").is_file() and (folder / "runs.csv").is_file()):
        raise InputError(
            f"{folder} is not an export, which is a folder with config.yaml and runs.csv. "
            "To check a single plan, use lrp check INSTANCE PLAN."
        )
    tasks = planned_in(folder).tasks
    sheet = csv_sheet(folder / "runs.csv", MAX_MATRIX_BYTES)
    _, header = next(sheet.rows, (0, []))
    missing = [name for name in _NEEDED if name not in header]
    if missing:
        raise InputError(f"{sheet.name}: there is no column '{missing[0]}'; lrp export writes it")
    for number, cells in sheet.rows:
        given = {as_text(name): as_text(cell) for name, cell in zip(header, cells)}
        row = dict.fromkeys(_NEEDED, "") | given
        try:
            task = _take_task(row, tasks)
            if row["status"] == OK:
                _check_solution(row, task, folder)
                yield None
        except ValueError as error:  # an InputError, or a seed or a cost that is no number
            yield f"{sheet.at(number)}: {error}"
    for names, seed in tasks:
        yield f"{sheet.name} lacks the run of {names.label} on {names.instance} with seed {seed}"


def _take_task(row: dict[str, str], tasks: Tasks) -> Task:
    """Take the task of the row's run off the `tasks`, and return it."""
    names = CellNames(row["set"], row["instance"], row["variant"])
    task = tasks.pop((names, int(row["seed"])), None)
    if task is None:
        raise InputError("config.yaml plans no such run, or the row is repeated")
    return task


def _check_solution(row: dict[str, str], task: Task, folder: Path) -> None:
    solution, _ = read_solution(folder / row["solution"], task.instance)
    verdict = verify_under(task.variant, task.instance, solution)
    if not verdict.feasible:
        raise InputError(f"{row['solution']} is infeasible: {verdict.violations[0].message}")
    if not math.isclose(verdict.cost, float(row["cost"]), rel_tol=_COST_TOLERANCE):
        raise InputError(f"{row['solution']} costs {verdict.cost:.10g}, not {row['cost']}")
