"""Lower bounds. The search for one is run like an algorithm, so it too sees no names."""

import math

from lrp.exact.proof import Proof
from lrp.model.errors import interruption
from lrp.model.instance import FEATURES, Instance
from lrp.model.screening import screen
from lrp.model.solution import Solution
from lrp.solving.execution import Result, check_budget, execute
from lrp.solving.registry import Algorithm
from lrp.toolkit.context import Context, Watcher

SUPPORTS, TAKES_START = FEATURES, True


def search(instance: Instance, seconds: float, context: Context) -> Solution | None:
    return Proof(instance, context, seconds).run(needs_plan=False)


def bounded(
    instance: Instance, seconds: float, plan: Solution | None = None, watcher: Watcher | None = None
) -> Result:
    """The best plan that the search knows, with the facts that `exact` gives."""
    method = Algorithm("the bound", __name__)
    return execute(instance, method, seconds, seed=1, start=plan, watcher=watcher)


def lower_bound(instance: Instance, time_limit: float = 60) -> float:
    """No feasible plan costs less. It is infinite if there is proved to be none.

    On Ctrl-C, the `KeyboardInterrupt` has the bound so far as its `result`.
    """
    seconds = check_budget(time_limit=60 if time_limit is None else time_limit)["time_limit"]
    screen(instance)
    facts = bounded(instance, seconds).facts
    bound = float(facts.get("bound", math.inf))
    if facts.get("interrupted"):
        raise interruption(bound)
    return bound
