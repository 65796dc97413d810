"""Makes a study's runs in the laboratory, and finds those that its store has already."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from lrp.lab.plan.options import Config
from lrp.lab.plan.planning import Job, keys_of, table_of
from lrp.lab.run.experiment import record
from lrp.lab.run.runners import Runner
from lrp.lab.run.tasks import FAILED, OK, Task
from lrp.lab.store.database import Store
from lrp.lab.store.runs import Cell, RunPlan, run_key
from lrp.model.errors import SolverError
from lrp.model.instance import Instance
from lrp.solving.registry import find


class Finished(NamedTuple):
    """What is kept of a run."""

    routes: str | list[list] | None  # as the store has them; None if no plan was found
    cause: str
    wall_seconds: float


class Laboratory:
    """The store and the runner, for runs of `lns` whose default parameters `tuning` overrides.

    All of a study's runs are one experiment.
    """

    def __init__(
        self, name: str, tuning: Mapping[str, float], config: Config, store: Store, runner: Runner
    ) -> None:
        self._store, self._runner, self._algorithm = store, runner, find("lns")
        self._code = self._algorithm.code_digest()
        self._parameters = dict(vars(self._algorithm.parameters("default", tuning)))
        self._name = re.sub(r"[^\w.-]+", "-", f"design-{name}")[:80].strip("-")
        self._table, self._cells = table_of(config, []), dict[str, Cell]()
        method, _ = keys_of(self._algorithm.name, self._code, self._parameters, "", {})
        self.finished = {
            key: Finished(
                run["routes"] if run["status"] == OK else None, run["cause"], run["wall_seconds"]
            )
            for key, run in store.runs({method}).items()
            if run["status"] != FAILED
        }

    def job(self, instance: Instance, *, day: str, label: str, seed: int, iterations: int) -> Job:
        """The job of routing an instance. The `day` and the `label` name its run in the store."""
        algorithm, budget = self._algorithm, {"time_limit": None, "iterations": iterations}
        method, key = keys_of(algorithm.name, self._code, self._parameters, instance.digest, budget)
        names = {"set": self._name, "instance": day, "source": "", "label": label}
        cell = Cell(
            **names, algorithm=algorithm.name, published=None, swept={}, method=method, key=key,
            digest=instance.digest, reading={"rounding": None}, seeds=[],
        )  # fmt: skip
        cell = self._cells.setdefault(f"{label}\n{day}", cell)
        if cell.key == key and seed not in cell.seeds:
            cell.seeds.append(seed)
        task = Task(
            run_key(key, seed),
            instance,
            algorithm,
            self._code,
            self._parameters,
            seed,
            None,
            iterations,
        )
        return Job(cell, task)

    def run(self, jobs: Iterable[Job]) -> Iterator[str]:
        """Make the runs, store each as it ends, and yield its key."""
        waiting = {job.task.key: job for job in jobs}
        if waiting:
            RunPlan(self._name, self._table, list(self._cells.values())).save(self._store)
        for task, outcome in self._runner.run([job.task for job in waiting.values()]):
            job = waiting[task.key]
            if (outcome := record(self._store, self._name, job, outcome)).status == FAILED:
                raise SolverError(
                    f"routing {job.cell.label} on day {job.cell.instance} failed: {outcome.cause}"
                )
            routes = outcome.routes if outcome.status == OK else None
            self.finished[task.key] = Finished(
                routes, outcome.cause, outcome.measures["wall_seconds"]
            )
            yield task.key
