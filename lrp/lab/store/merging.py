"""Joins the stores of several machines."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from lrp.lab.data.references import best_known
from lrp.lab.run.tasks import FAILED
from lrp.lab.store.database import Store
from lrp.lab.store.runs import UNUSED, RunPlan, curves_of
from lrp.model.errors import InputError, warn


class Merged(NamedTuple):
    """How many runs a merge has copied, and how many usable runs its source has."""

    copied: int
    offered: int


def merge_runs(source: Store, target: Store) -> Merged:
    """Copy each run of `source` that `target` lacks, or has only as failed."""
    offered = _usable_rows(source)
    held = _usable_rows(target)
    experiments = {experiment.id: experiment for experiment in source.experiments()}
    copied = 0
    for run in source.tagged(list(experiments.values()), "lrp.key"):
        key = run.tags["lrp.key"]
        row = offered.get(key)
        if row is None or row["run_id"] != run.id:  # another run of this key counts, or none
            continue
        if key in held and not _mends(row, held[key]):
            continue
        name = f"{run.params.get('set')}/{run.params.get('instance')}"
        reference = best_known(name) if "gap" in run.metrics else None
        curves = curves_of(row["curve"], run.metrics, reference)
        tags = {tag: value for tag, value in run.tags.items() if tag != UNUSED}
        target.add(experiments[run.experiment_id].name, run._replace(tags=tags), curves)
        copied += 1
    return Merged(copied, len(offered))


def _usable_rows(store: Store) -> dict[str, dict[str, Any]]:
    """Return the rows of all runs by their keys, without those that were lost."""
    return {key: row for key, row in store.runs(None).items() if "run_id" in row}


def _mends(offered: Mapping[str, Any], held: Mapping[str, Any]) -> bool:
    return held["status"] == FAILED and offered["status"] != FAILED


def plans_of(store: Store) -> Iterator[RunPlan]:
    """Yield the plan of each experiment, the latest used last. A damaged one gives a warning."""
    for experiment in reversed(store.experiments()):
        if not experiment.active:
            continue
        try:
            yield RunPlan.load(store, experiment.name)
        except InputError as error:
            warn(str(error))


def united(ours: RunPlan, theirs: RunPlan, source: str) -> RunPlan:
    """Return a plan with the instances, variants and seeds of both.

    Where they disagree on a run, ours holds, and a warning names `source` as the origin of theirs.
    """
    cells = {cell.names: cell for cell in ours.cells}
    our_methods = defaultdict(set)
    for cell in ours.cells:
        our_methods[cell.label].add(cell.method)
    clashing_labels = []
    for cell in theirs.cells:
        own = cells.get(cell.names, cell)
        is_other_method = cell.label in our_methods and cell.method not in our_methods[cell.label]
        if own.key != cell.key or is_other_method:
            clashing_labels.append(cell.label)
        else:
            cells[cell.names] = replace(own, seeds=list(dict.fromkeys(own.seeds + cell.seeds)))
    if clashing_labels:
        warn(
            f"{source}: in '{ours.name}', {', '.join(dict.fromkeys(clashing_labels))} ran with "
            "other code, settings or data. Those runs are kept, but are not in the experiment's "
            "tables"
        )
    labels = list(dict.fromkeys(cell.label for cell in cells.values()))
    joint = sorted(cells.values(), key=lambda cell: labels.index(cell.label))
    if joint == ours.cells:
        return ours
    return replace(ours, cells=joint, config="")  # no one configuration gives the joint plan
