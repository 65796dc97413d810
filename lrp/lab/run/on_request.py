"""Makes runs for a caller that learns as it goes which ones it needs, as a study does.

`runs_for` takes an `OpenExperiment` and `RunRequest`s, and yields `Answer`s. These four names are
all that such a caller needs of the laboratory.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from lrp.lab.plan import overrides
from lrp.lab.plan.config import configure
from lrp.lab.plan.planning import Job, as_folder_name, cell_key, method_key, table_of
from lrp.lab.run.experiment import open_store
from lrp.lab.run.recording import record
from lrp.lab.run.runners import Runner
from lrp.lab.run.tasks import FAILED, OK, Task
from lrp.lab.store.database import Store
from lrp.lab.store.runs import Cell, RunPlan, run_key, solution_from
from lrp.model.errors import SolverError, unknown
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.solving.execution import workers_for
from lrp.solving.registry import find

_SETTINGS = ("runner", "output_dir", "tracking")
_BATCH_BYTES = 150e6  # held for the requests that wait for a worker at one time
_FEWEST_IN_BATCH = 8  # requests, however large they are


@dataclass(frozen=True, kw_only=True, eq=False)
class RunRequest:
    """A run that is asked for. A request equals only itself, so it can be the key of a dict."""

    instance: Instance
    seed: int
    iterations: int
    label: str  # names the run in the store, with the day
    day: str
    held_bytes: float = 0.0  # the memory that the caller holds until the request is answered


class Answer(NamedTuple):
    """The solution for a request, or the cause of there being none."""

    request: RunRequest
    key: str  # of the run in the store
    solution: Solution | None
    cause: str
    wall_seconds: float
    is_new: bool  # whether the run was made for this request


class _Finished(NamedTuple):
    routes: str | list[list] | None  # as the store has them; None if no solution was found
    cause: str
    wall_seconds: float


class OpenExperiment:
    """An experiment of one algorithm, to which runs are added as they are asked for.

    `parameters` override the algorithm's defaults. `settings` are words such as `runner=slurm`, and
    an `output_dir` wins over theirs. `workers` is the number of runs at once on this machine.

    Building it checks all these and writes nothing. As a context manager it opens the store, and
    keeps the workers alive from one call of `runs_for` to the next.
    """

    def __init__(
        self,
        *,
        name: str,
        algorithm: str,
        parameters: Mapping[str, Any],
        settings: Sequence[str] = (),
        output_dir: str | None = None,
        workers: int | str = "auto",
    ) -> None:
        for override in overrides.parse(settings):
            if override.key_or_group.split(".")[0] not in _SETTINGS:
                raise unknown("setting of a study", override.key_or_group, _SETTINGS)
        self._algorithm = find(algorithm)
        at_once = workers_for(self._algorithm, workers)
        self._config = configure(*settings)
        if output_dir is not None:
            self._config["output_dir"] = output_dir
        if self._config["runner"]["backend"] == "joblib" and workers != "auto":
            self._config["runner"]["n_jobs"] = at_once
        self._name = as_folder_name(name).strip("-")
        self._code = self._algorithm.code_digest()
        self._parameters = dict(vars(self._algorithm.parameters("default", parameters)))
        self._method = method_key(self._algorithm.name, self._code, self._parameters)
        self._table = table_of(self._config, [])
        self._cells: dict[tuple[str, str], Cell] = {}  # by label and day

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            runner = stack.enter_context(Runner(self._config["runner"]))
            self._open_on(open_store(self._config), runner)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    @property
    def runs_at_once(self) -> int:
        """How many runs go at once, as far as that is known beforehand."""
        return self._runner.size

    def _open_on(self, store: Store, runner: Runner) -> None:
        self._store = store
        self._runner = runner
        self._finished: dict[str, _Finished] = {}
        for key, run in store.runs({self._method}).items():
            if run["status"] != FAILED:
                routes = run["routes"] if run["status"] == OK else None
                self._finished[key] = _Finished(routes, run["cause"], run["wall_seconds"])

    def _job(self, request: RunRequest) -> Job:
        """Return the request's job, and add it to the experiment's plan."""
        digest = request.instance.digest
        key = cell_key(self._method, digest, {"time_limit": None, "iterations": request.iterations})
        own = Cell(
            set=self._name,
            instance=request.day,
            source="",
            label=request.label,
            algorithm=self._algorithm.name,
            published=None,
            swept={},
            method=self._method,
            key=key,
            digest=digest,
            reading={"rounding": None},
            seeds=[],
        )
        cell = self._cells.setdefault((request.label, request.day), own)
        if cell.key == key and request.seed not in cell.seeds:
            cell.seeds.append(request.seed)
        task = Task(
            key=run_key(key, request.seed),
            instance=request.instance,
            algorithm=self._algorithm,
            code=self._code,
            parameters=self._parameters,
            seed=request.seed,
            time_limit=None,
            iterations=request.iterations,
        )
        return Job(cell, task)

    def _run(self, batch: Mapping[RunRequest, Job]) -> Iterator[Answer]:
        """Make each different run of the batch, store it as it ends, and answer its requests."""
        if not batch:
            return
        RunPlan(self._name, self._table, list(self._cells.values())).save(self._store)
        jobs = {job.task.key: job for job in batch.values()}
        requests = defaultdict(list)
        for request, job in batch.items():
            requests[job.task.key].append(request)
        for task, outcome in self._runner.run([job.task for job in jobs.values()]):
            job = jobs[task.key]
            outcome = record(self._store, self._name, job, outcome)
            if outcome.status == FAILED:
                raise SolverError(
                    f"routing {job.cell.label} on day {job.cell.instance} failed: {outcome.cause}"
                )
            routes = outcome.routes if outcome.status == OK else None
            seconds = outcome.measures["wall_seconds"]
            self._finished[task.key] = _Finished(routes, outcome.cause, seconds)
            for request in requests[task.key]:
                yield self._answer(request, task.key, is_new=request is requests[task.key][0])

    def _answer(self, request: RunRequest, key: str, *, is_new: bool) -> Answer:
        finished = self._finished[key]
        return Answer(
            request=request,
            key=key,
            solution=None if finished.routes is None else solution_from(finished.routes),
            cause=finished.cause,
            wall_seconds=finished.wall_seconds,
            is_new=is_new,
        )


def runs_for(experiment: OpenExperiment, requests: Iterable[RunRequest]) -> Iterator[Answer]:
    """Answer each request: at once if the store has its run, and otherwise when a new run ends.

    The requests are drawn a batch at a time, so that memory does not grow with their number.
    A run that fails is stored, and raises SolverError.
    """
    batch: dict[RunRequest, Job] = {}
    held_bytes = 0.0
    for request in requests:
        job = experiment._job(request)
        if job.task.key in experiment._finished:
            yield experiment._answer(request, job.task.key, is_new=False)
            continue
        batch[request] = job
        held_bytes += request.held_bytes
        if held_bytes > _BATCH_BYTES and len(batch) >= _FEWEST_IN_BATCH:
            yield from experiment._run(batch)
            batch = {}
            held_bytes = 0.0
    yield from experiment._run(batch)
