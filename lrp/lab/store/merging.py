"""Joins the stores of several machines."""

from collections.abc import Iterator
from dataclasses import replace

from lrp.lab.data.references import best_known
from lrp.lab.run.tasks import FAILED
from lrp.lab.store.database import Store
from lrp.lab.store.runs import UNUSED, RunPlan, curves_of
from lrp.model.errors import InputError, warn


def merge_runs(source: Store, target: Store) -> tuple[int, int]:
    """Copy each run that `target` lacks or has only as failed. How many, and of how many."""
    offered, held = source.runs(None), target.runs(None)
    homes, copied = {experiment.id: experiment for experiment in source.experiments()}, 0
    for run in source.tagged(list(homes.values()), "lrp.key"):
        row, own = offered.get(key := run.tags["lrp.key"], {}), held.get(key, {})
        if row.get("run_id") != run.id:
            continue
        if "run_id" not in own or (own["status"] == FAILED and row["status"] != FAILED):
            name = f"{run.params.get('set')}/{run.params.get('instance')}"
            reference = best_known(name) if "gap" in run.metrics else None
            curves = curves_of(row["curve"], run.metrics, reference)
            tags = {key: value for key, value in run.tags.items() if key != UNUSED}
            target.add(homes[run.experiment].name, run._replace(tags=tags), curves)
            copied += 1
    return copied, sum("run_id" in row for row in offered.values())


def plans_of(store: Store) -> Iterator[RunPlan]:
    for experiment in reversed(store.experiments()):
        try:
            if experiment.active:
                yield RunPlan.load(store, experiment.name)
        except InputError as error:
            warn(str(error))


def united(ours: RunPlan, theirs: RunPlan, source: str) -> RunPlan:
    """The instances, variants and seeds of both. Where they disagree on a run, ours holds."""
    cells = {(cell.label, cell.set, cell.instance): cell for cell in ours.cells}
    methods, clashes = {cell.label: set[str]() for cell in ours.cells}, dict[str, None]()
    for cell in ours.cells:
        methods[cell.label].add(cell.method)
    for cell in theirs.cells:
        own = cells.get(place := (cell.label, cell.set, cell.instance), cell)
        if own.key != cell.key or cell.method not in methods.get(cell.label, {cell.method}):
            clashes[cell.label] = None
        else:
            cells[place] = replace(own, seeds=list(dict.fromkeys(own.seeds + cell.seeds)))
    if clashes:
        warn(
            f"{source}: in '{ours.name}', {', '.join(clashes)} ran with other code, settings or "
            "data. Those runs are kept, but are not in the experiment's tables"
        )
    labels = list(dict.fromkeys(label for label, _, _ in cells))
    joint = sorted(cells.values(), key=lambda cell: labels.index(cell.label))
    # No one configuration gives the joint plan.
    return ours if joint == ours.cells else replace(ours, cells=joint, config="")
