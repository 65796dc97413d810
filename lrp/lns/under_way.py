"""Looks at the best routes of the annealings under way, since one may take most of a run."""

from collections.abc import Callable, Iterator

from lrp.lns.annealing.annealer import Annealer, Pace
from lrp.lns.annealing.job import AnnealingJob
from lrp.lns.plans.priced import PricedPlan, priced
from lrp.lns.plans.routes import RouteArrays, joined
from lrp.lns.preparation.problem import SearchProblem

_LOOKS = 20  # at one annealing


class UnderWay:
    """Knows each worker's latest annealing, and the routes that lie outside it."""

    def __init__(self, problem: SearchProblem) -> None:
        self._problem = problem
        self._latest: dict[Annealer, tuple[AnnealingJob, RouteArrays]] = {}

    def note(self, annealer: Annealer, job: AnnealingJob, outside: RouteArrays) -> None:
        """Note that an annealing begins. Each worker writes only its own entry."""
        self._latest[annealer] = job, outside

    def plans(self) -> Iterator[PricedPlan]:
        """The whole plan with each annealing's best feasible routes. No kernel may be running."""
        for annealer, (job, outside) in self._latest.items():
            routes = annealer.best_so_far(job)
            if routes and (plan := priced(self._problem, joined(outside, routes), job.penalties)):
                yield plan


def with_looks(pace: Pace, look: Callable[[float], None]) -> Pace:
    """The same pace, which now and then calls `look` with the share of the steps that is done."""

    def next_step(last: int, steps: int) -> int:
        step = pace(last, steps)
        if step * _LOOKS // steps > last * _LOOKS // steps:
            look(last / steps)
        return step

    return next_step
