"""Lower bounds. The search for one is run like an algorithm, so it too sees no names."""

from dataclasses import replace
from typing import Any

from lrp.exact import proof
from lrp.model.constraints.listing import CONSTRAINTS
from lrp.model.errors import interruption
from lrp.model.instance import PARTS, Instance
from lrp.model.screening import screen
from lrp.model.solution import Solution
from lrp.model.verify import verify
from lrp.solving.execution import Result, check_budget, execute
from lrp.solving.registry import Algorithm
from lrp.toolkit.context import Context, Watcher

SUPPORTS = proof.SUPPORTS
TAKES_START = True
METHOD = Algorithm("the bound", __name__)
_DEFAULT_SECONDS = 60


def search(instance: Instance, seconds: float, context: Context) -> Solution | None:
    """Put a bound into the context's findings, and return the best plan met on the way."""
    return proof.Proof(instance, context, seconds).run(needs_plan=False)


def bounded(
    instance: Instance, seconds: float, plan: Solution | None = None, watcher: Watcher | None = None
) -> Result:
    """Search for a bound, starting from a `plan` if there is one. It is in `findings.bound`.

    The bound is that of the `relaxed` instance. A plan met on the way is priced on the true one.
    """
    simpler, dropped = relaxed(instance)
    found = execute(simpler, METHOD, seconds, seed=1, start=plan, watcher=watcher)
    if not dropped:
        return found
    bound = found.findings.bound
    assert bound
    bound = replace(bound, optimal=False, relaxed=(*dropped, *bound.relaxed))
    findings = replace(found.findings, bound=bound)
    return replace(found, verdict=verify(instance, found), findings=findings)


def relaxed(instance: Instance) -> tuple[Instance, list[str]]:
    """The instance without the rules that the bounds lack and that only make plans dearer.

    No plan costs more on it, so its bounds hold. The names of the dropped features come with it.
    """
    lacking = instance.features - set(SUPPORTS)
    rules = [rule for rule in CONSTRAINTS if rule.feature in lacking and rule.only_restricts]
    if not rules:
        return instance, []
    dropped = [field for rule in rules for field in rule.fields]
    changes: dict[str, Any] = {"min_depots": 0, "max_depots": None}
    for part in PARTS:
        defaults = {field.name: field.default for field in dropped if field.part == part}
        changes[part] = [replace(item, **defaults) for item in getattr(instance, part)]
    return replace(instance, **changes), [str(rule.feature) for rule in rules]


def lower_bound(instance: Instance, time_limit: float = _DEFAULT_SECONDS) -> float:
    """A cost that no feasible plan goes below. It is infinite if there is proved to be none.

    On Ctrl-C, the `KeyboardInterrupt` has the bound so far as its `result`.
    """
    seconds = check_budget(time_limit=time_limit)["time_limit"] or _DEFAULT_SECONDS
    screen(instance)
    findings = bounded(instance, seconds).findings
    assert findings.bound
    if findings.interrupted:
        raise interruption(float(findings.bound.value))
    return float(findings.bound.value)
