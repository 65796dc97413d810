"""The steps to a proof: a plan from `lns`, a coarse bound, and branching while the time lasts."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from lrp.exact import compact
from lrp.exact.coarse.location import IGNORED, coarse_bounds
from lrp.exact.problem import ExactProblem, suits_column_generation
from lrp.exact.tree import Tree
from lrp.formats.yaml_file import read_yaml
from lrp.lns import solver as lns
from lrp.lns.parameters import Parameters
from lrp.locations import CONF
from lrp.model.instance import CLASSIC_FEATURES, Instance
from lrp.model.solution import Solution
from lrp.model.verify import verify
from lrp.toolkit.context import Context
from lrp.toolkit.findings import LowerBound

# The features under which the bounds are known to hold. A new one must be kept or relaxed first:
# one that lowers costs, as optional customers would, makes them false.
SUPPORTS = (
    *CLASSIC_FEATURES,
    "travel times",
    "distance limits",
    "home depots",
    "open routes",
    "missing roads",
)
MEETS = 1 - 1e-9  # of a cost: a bound so high proves it optimal
_ITERATIONS = 200  # of lns, for each pair of customers: tiny instances need few


class _Deadlines(NamedTuple):
    """The shares of the time by which the first two steps must end."""

    plan: float
    coarse_bound: float


_WITH_BRANCHING = _Deadlines(plan=0.06, coarse_bound=0.12)
_WITHOUT_BRANCHING = _Deadlines(plan=0.6, coarse_bound=1.0)


class _TimeUpError(Exception):
    pass


class Proof:
    """One search for a bound and a plan, within so many CPU seconds."""

    def __init__(self, instance: Instance, context: Context, seconds: float) -> None:
        self._instance = instance
        self._context = context
        self._seconds = seconds
        self._plan: Solution | None = None
        self._cost = math.inf  # of that plan
        self._coarse = 0.0  # the bound from facility location
        self._fine = 0.0  # the bound from the tree or from the compact model

    def run(self, needs_plan: bool) -> Solution | None:
        """Return the best plan that was met. The bound goes into the context's findings.

        Without `needs_plan`, `lns` is asked for a plan only if branching can make use of it.
        """
        try:
            self._steps(needs_plan)
        except KeyboardInterrupt:
            self._context.findings.interrupted = True
        self._context.findings.bound = self._bound()
        return self._plan

    @property
    def _done(self) -> bool:
        return max(self._coarse, self._fine) >= MEETS * self._cost

    def _bound(self) -> LowerBound:
        value = min(max(self._coarse, self._fine), self._cost)
        if value == math.inf:
            return LowerBound(value)
        relaxed = tuple(name for name in IGNORED if name in self._instance.features)
        from_coarse = self._coarse > self._fine and not self._done
        return LowerBound(value, optimal=self._done, relaxed=relaxed if from_coarse else ())

    def _steps(self, needs_plan: bool) -> None:
        instance = self._instance
        branching = suits_column_generation(instance)
        due = _WITH_BRANCHING if branching else _WITHOUT_BRANCHING
        self._offer(self._context.start)
        if branching or needs_plan:
            self._improve(due.plan * self._seconds)
        with suppress(_TimeUpError):
            for bound in coarse_bounds(instance, self._clock(due.coarse_bound)):
                self._coarse = max(self._coarse, float(bound))
        with suppress(_TimeUpError):
            if branching and not self._done:
                self._branch()
            # Labelling gives up on some small instances with long routes.
            if compact.suits(instance) and not self._done:
                plan, bound = compact.solve(instance, self._seconds - self._context.elapsed())
                if MEETS * bound <= self._offer(plan):
                    self._fine = max(self._fine, bound)

    def _clock(self, share: float) -> Callable[[], None]:
        """A function that shows progress, and raises once this share of the time is spent."""

        def check_time() -> None:
            spent = self._context.elapsed() / self._seconds
            self._context.show(spent)
            if spent > share:
                raise _TimeUpError

        return check_time

    def _offer(self, plan: Solution | None) -> float:
        """Keep the plan if it is feasible and the cheapest so far; return the least cost so far."""
        cost = verify(self._instance, plan).cost if plan else math.inf
        if plan and cost < self._cost:
            self._plan, self._cost = plan, cost
            self._context.report(plan)
        return self._cost

    def _improve(self, seconds: float) -> None:
        """Have `lns` look for a plan for so many seconds."""
        context, n = self._context, len(self._instance.customers)
        p = Parameters(**read_yaml(CONF / "params" / "lns.yaml")["lns"])
        iterations = round(n * min(_ITERATIONS * n, p.iterations_per_customer))
        own = Context(
            self._instance,
            context.seed,
            time_limit=seconds,
            iterations=iterations,
            start=context.start,
        )
        self._offer(lns.search(self._instance, p, own))
        if own.findings.interrupted:
            raise KeyboardInterrupt

    def _branch(self) -> None:
        """Branch, cut and price until the time is up."""
        check_time = self._clock(1)
        check_time()
        scale = (self._cost if self._plan else self._coarse) or 1.0
        problem = ExactProblem(self._instance, scale)
        tree = Tree(problem, self._plan, offer=self._offer, check_time=check_time)
        try:
            tree.run()
        finally:
            self._fine = tree.bound
