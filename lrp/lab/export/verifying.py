"""Prices every solution of an export again, and compares it with the cost that runs.csv states."""

import math
from collections.abc import Iterator
from pathlib import Path

from lrp.formats.plans.solution_file import read_solution
from lrp.formats.tables.cells.sheets import as_text, csv_sheet
from lrp.formats.text import MAX_MATRIX_BYTES
from lrp.lab.export.exporting import Tasks, planned_in
from lrp.lab.run.tasks import OK
from lrp.model.errors import InputError
from lrp.solving.variant import verify_under

_NEEDED = ("set", "instance", "variant", "seed", "status", "cost", "solution")


def verified(folder: Path) -> Iterator[str | None]:
    """Yield None for each solution that is right, and a message for each fault."""
    if not ((folder / "config.yaml").is_file() and (folder / "runs.csv").is_file()):
        raise InputError(f"{folder}: this is no export, which has config.yaml and runs.csv")
    tasks, sheet = planned_in(folder)[1], csv_sheet(folder / "runs.csv", MAX_MATRIX_BYTES)
    header = next(sheet.rows, (0, []))[1]
    for name in (name for name in _NEEDED if name not in header):
        raise InputError(f"{sheet.name}: there is no column '{name}'; lrp export writes it")
    for number, cells in sheet.rows:
        row = dict.fromkeys(_NEEDED, "") | {as_text(k): as_text(v) for k, v in zip(header, cells)}
        try:
            yield from _checked(row, tasks, folder)
        except (InputError, ValueError) as error:
            yield f"{sheet.at(number)}: {error}"
    for _, instance, variant, seed in tasks:
        yield f"{sheet.name} lacks the run of {variant} on {instance} with seed {seed}"


def _checked(row: dict[str, str], tasks: Tasks, folder: Path) -> Iterator[None]:
    """Take the row's run off the `tasks`, and yield once if it has a solution."""
    if (
        task := tasks.pop((row["set"], row["instance"], row["variant"], int(row["seed"])), None)
    ) is None:
        raise InputError("config.yaml plans no such run, or the row is repeated")
    if row["status"] == OK:
        solution, _ = read_solution(folder / row["solution"], task.instance)
        if not (verdict := verify_under(task.variant, task.instance, solution)).feasible:
            raise InputError(f"{row['solution']} is infeasible: {verdict.violations[0].message}")
        if not math.isclose(verdict.cost, float(row["cost"]), rel_tol=1e-9):
            raise InputError(f"{row['solution']} costs {verdict.cost:.10g}, not {row['cost']}")
        yield None
