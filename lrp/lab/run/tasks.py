"""What passes between the laboratory and a worker."""

from dataclasses import dataclass, field
from typing import Any

from lrp.model.instance import Instance
from lrp.solving.registry import Algorithm
from lrp.solving.variant import ProblemVariant

OK, INFEASIBLE, FAILED = "ok", "infeasible", "failed"


@dataclass(frozen=True)
class Task:
    key: str
    instance: Instance
    algorithm: Algorithm
    code: str  # the algorithm's digest when the run was planned
    parameters: dict[str, Any]
    seed: int
    time_limit: float | None
    iterations: int | None
    shared: dict[Any, Any] = field(default_factory=dict)
    workers: int = 1
    variant: ProblemVariant | None = None  # a user's variant of the problem, with its columns


@dataclass(frozen=True)
class RunOutcome:
    status: str
    cause: str = ""
    routes: list[list[Any]] = field(default_factory=list)  # depot, vehicle type, customers
    measures: dict[str, float] = field(default_factory=dict)
    curve: list[tuple[float, float]] = field(default_factory=list)
    provenance: dict[str, str] = field(default_factory=dict)
    shared: dict[Any, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Limits:
    """Past these a run is stopped, and recorded as failed."""

    seconds: float | None  # of wall time
    megabytes: float | None

    def wall_seconds(self, task: Task) -> float:
        if self.seconds is not None:
            return self.seconds
        return 6 * 3600 if task.time_limit is None else 60 + 5 * task.time_limit
