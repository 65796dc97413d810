"""`lrp check`."""

import math
import sys
from argparse import Namespace
from dataclasses import replace

from lrp.cli.files import instance_and_variant
from lrp.cli.main import DONE, NO_RESULT
from lrp.cli.summary import amount, describe, plan_summary
from lrp.formats.plans.solution_file import read_solution
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.model.travel import GREAT_CIRCLE, RULES
from lrp.model.verify import verify
from lrp.solving.variant import verify_under

_MOST_VIOLATIONS = 20
_SCALES = (10, 1000, 100_000)


def check(arguments: Namespace) -> int:
    instance, variant = instance_and_variant(arguments)
    solution, stated = read_solution(arguments.solution, instance)
    verdict = verify_under(variant, instance, solution)
    print(describe(instance))
    if verdict.feasible:
        print(f"feasible, {plan_summary(instance, verdict)}")
    else:
        print(
            "infeasible:", *(v.message for v in verdict.violations[:_MOST_VIOLATIONS]), sep="\n  "
        )
        if (more := len(verdict.violations) - _MOST_VIOLATIONS) > 0:
            print(f"  and {more} more")
        print(f"\n{plan_summary(instance, verdict)}")
    claim = stated.get("variant_cost" if variant else "cost")
    slack = 0.05 if stated.get("cost_decimals") == 1 else 0.005
    if stated.get("cost_may_be_scaled") and isinstance(claim, int) and verdict.feasible:
        # Solvers that work in whole numbers state a multiple of the cost, rounded leg by leg.
        for scale in _SCALES:
            claim = (
                None if claim and math.isclose(claim / scale, verdict.cost, rel_tol=2e-5) else claim
            )
    if isinstance(claim, int | float) and not _agree(claim, verdict.cost, slack):
        rules = _rules_that_give(claim, slack, instance, solution)
        own = f"the routes cost {amount(verdict.cost)}" if verdict.feasible else "it is infeasible"
        advice = (
            f"They agree with --rounding {' or '.join(rules)}"
            if rules
            else "No rounding rule explains that"
        )
        if rules or verdict.feasible:
            print(
                f"warning: {arguments.solution} states a cost of {claim}, but {own}. {advice}",
                file=sys.stderr,
            )
    return DONE if verdict.feasible else NO_RESULT


def _agree(claim: float, cost: float, slack: float) -> bool:
    return abs(claim) < 1e300 and math.isclose(claim, cost, rel_tol=1e-6, abs_tol=slack)


def _rules_that_give(
    claim: float, slack: float, instance: Instance, solution: Solution
) -> list[str]:
    if instance.matrix is not None or instance.rounding == GREAT_CIRCLE:
        return []
    others = (rule for rule in RULES if rule != GREAT_CIRCLE)
    return [
        r
        for r in others
        if _agree(claim, verify(replace(instance, rounding=r), solution).cost, slack)
    ]
