"""Lower bounds. The search for one is run like an algorithm, so it too sees no names."""

from lrp.exact import proof
from lrp.model.errors import interruption
from lrp.model.instance import Instance
from lrp.model.screening import screen
from lrp.model.solution import Solution
from lrp.solving.execution import Result, check_budget, execute
from lrp.solving.registry import Algorithm
from lrp.toolkit.context import Context, Watcher

SUPPORTS, TAKES_START = proof.SUPPORTS, True


def search(instance: Instance, seconds: float, context: Context) -> Solution | None:
    return proof.Proof(instance, context, seconds).run(needs_plan=False)


def bounded(
    instance: Instance, seconds: float, plan: Solution | None = None, watcher: Watcher | None = None
) -> Result:
    """Search for a bound, starting from a `plan` if there is one. It is in `findings.bound`."""
    method = Algorithm("the bound", __name__)
    return execute(instance, method, seconds, seed=1, start=plan, watcher=watcher)


def lower_bound(instance: Instance, time_limit: float = 60) -> float:
    """A cost that no feasible plan goes below. It is infinite if there is proved to be none.

    On Ctrl-C, the `KeyboardInterrupt` has the bound so far as its `result`.
    """
    seconds = check_budget(time_limit=60 if time_limit is None else time_limit)["time_limit"]
    screen(instance)
    findings = bounded(instance, seconds).findings
    assert findings.bound
    if findings.interrupted:
        raise interruption(float(findings.bound.value))
    return float(findings.bound.value)
