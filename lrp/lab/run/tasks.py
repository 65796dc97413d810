"""What passes between the laboratory and a worker."""

from dataclasses import dataclass, field
from typing import Any

from lrp.model.instance import Instance
from lrp.solving.registry import Algorithm
from lrp.solving.variant import ProblemVariant

# The statuses of a run.
OK = "ok"  # the verifier accepts its solution
INFEASIBLE = "infeasible"  # it ended without a feasible solution
FAILED = "failed"  # it went wrong, and will be tried again

# The wall time that a run is allowed, unless the user sets a hard limit.
_SECONDS_WITHOUT_LIMIT = 6 * 3600
_TIMES_THE_LIMIT = 5
_SECONDS_TO_SPARE = 60


@dataclass(frozen=True)
class Task:
    """All that a worker needs for one run."""

    key: str
    instance: Instance
    algorithm: Algorithm
    code: str  # the algorithm's digest when the run was planned
    parameters: dict[str, Any]
    seed: int
    time_limit: float | None  # CPU seconds
    iterations: int | None
    shared: dict[Any, Any] = field(default_factory=dict)  # constructions of earlier runs
    workers: int = 1
    variant: ProblemVariant | None = None  # a user's variant of the problem, with its columns


@dataclass(frozen=True)
class RunOutcome:
    """What a worker answers: a run's status, and its solution or the cause of there being none."""

    status: str
    cause: str = ""
    routes: list[list[Any]] = field(default_factory=list)  # depot, type, customers, any reloads
    measures: dict[str, float] = field(default_factory=dict)
    curve: list[tuple[float, float]] = field(default_factory=list)
    provenance: dict[str, str] = field(default_factory=dict)
    shared: dict[Any, Any] = field(default_factory=dict)  # new constructions, for later runs


@dataclass(frozen=True)
class Limits:
    """The hard limits, past which a run is stopped and recorded as failed."""

    seconds: float | None  # of wall time
    megabytes: float | None

    def wall_seconds(self, task: Task) -> float:
        """Return the wall seconds after which this task is stopped."""
        if self.seconds is not None:
            return self.seconds
        if task.time_limit is None:
            return _SECONDS_WITHOUT_LIMIT
        return _SECONDS_TO_SPARE + _TIMES_THE_LIMIT * task.time_limit
