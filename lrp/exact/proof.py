"""The steps to a proof: a plan from `lns`, a coarse bound, and branching while the time lasts."""

import math
from collections.abc import Callable
from contextlib import suppress

from lrp.exact import compact
from lrp.exact.coarse.location import IGNORED, coarse_bounds
from lrp.exact.problem import Problem, within_reach
from lrp.exact.tree import Tree
from lrp.formats.yaml_file import read_yaml
from lrp.lns import solver as lns
from lrp.lns.parameters import Parameters
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.model.verify import verify
from lrp.toolkit.context import Context
from lrp.toolkit.locations import CONF

MEETS = 1 - 1e-9  # of a cost: a bound so high proves it optimal
# The shares of the time by which the plan and the coarse bound are due, with and without branching.
_DUE, _DUE_ALONE = (0.06, 0.12), (0.6, 1.0)
_ITERATIONS = 200  # of lns, for each pair of customers: tiny instances need few


class _TimeUpError(Exception):
    pass


class Proof:
    def __init__(self, instance: Instance, context: Context, seconds: float) -> None:
        self._instance, self._context, self._seconds = instance, context, seconds
        self._plan: Solution | None = None
        self._cost, self._coarse, self._fine = math.inf, 0.0, 0.0

    def run(self, needs_plan: bool) -> Solution | None:
        """The best plan that was met. What is proved goes into the context's facts."""
        try:
            self._steps(needs_plan)
        except KeyboardInterrupt:
            self._context.facts["interrupted"] = True
        self._context.facts |= self._facts()
        return self._plan

    @property
    def _done(self) -> bool:
        return max(self._coarse, self._fine) >= MEETS * self._cost

    def _facts(self) -> dict[str, object]:
        bound = min(max(self._coarse, self._fine), self._cost)
        if bound == math.inf:
            return {"optimal": False, "proved_infeasible": True}
        facts: dict[str, object] = {"bound": bound, "optimal": self._done}
        ignored = [name for name in IGNORED if name in self._instance.features]
        if ignored and self._coarse > self._fine and not self._done:
            facts["relaxed"] = ", ".join(ignored)
        return facts

    def _steps(self, needs_plan: bool) -> None:
        instance, branching = self._instance, within_reach(self._instance)
        planned, bounded = _DUE if branching else _DUE_ALONE
        self._offer(self._context.start)
        if branching or needs_plan:
            self._improve(planned * self._seconds)
        with suppress(_TimeUpError):
            for bound in coarse_bounds(instance, self._clock(bounded)):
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
        def tick() -> None:
            self._context.show(spent := self._context.elapsed() / self._seconds)
            if spent > share:
                raise _TimeUpError

        return tick

    def _offer(self, plan: Solution | None) -> float:
        """Returns the best cost so far."""
        if plan and (cost := verify(self._instance, plan).cost) < self._cost:
            self._plan, self._cost = plan, cost
            self._context.report(plan)
        return self._cost

    def _improve(self, seconds: float) -> None:
        context, n = self._context, len(self._instance.customers)
        p = Parameters(**read_yaml(CONF / "params" / "lns.yaml")["lns"])
        iterations = round(n * min(_ITERATIONS * n, p.iterations_per_customer))
        own = Context(self._instance, context.seed, seconds, iterations, context.start)
        self._offer(lns.search(self._instance, p, own))
        if own.facts.get("interrupted"):
            raise KeyboardInterrupt

    def _branch(self) -> None:
        (tick := self._clock(1))()
        scale = (self._cost if self._plan else self._coarse) or 1.0
        tree = Tree(Problem(self._instance, scale), self._plan, self._offer, tick)
        try:
            tree.run()
        finally:
            self._fine = tree.bound
