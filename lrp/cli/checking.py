"""`lrp check`: verifies a solution file, and doubts the cost that it states."""

import math
import sys
from argparse import Namespace
from dataclasses import replace
from typing import Any

from lrp.cli.inputs import instance_and_variant
from lrp.cli.main import DONE, NO_RESULT
from lrp.cli.summary import amount, describe, plan_summary
from lrp.formats.plans.solution_file import read_solution
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.model.travel import GREAT_CIRCLE, RULES
from lrp.model.verify import Verdict, verify
from lrp.solving.variant import verify_under

_MOST_VIOLATIONS = 20  # that are listed
_SLACK = 0.005  # by which a stated cost may be off, as one with two decimals is
_SLACK_OF_ONE_DECIMAL = 0.05
_RELATIVE_SLACK = 1e-6
_GREATEST_CLAIM = 1e300  # a whole number in a file may be too large for a float
# Solvers that work in whole numbers state one of these multiples of the cost, rounded leg by leg.
_SCALES = (10, 1000, 100_000)
_RELATIVE_SLACK_IF_SCALED = 2e-5


def check(arguments: Namespace) -> int:
    """Print the verdict on a solution file. The exit status says whether it is feasible."""
    instance, variant = instance_and_variant(arguments)
    solution, stated = read_solution(arguments.solution, instance)
    verdict = verify_under(variant, instance, solution)
    print(describe(instance))
    if verdict.feasible:
        print(f"feasible, {plan_summary(instance, verdict)}")
    else:
        print("infeasible:")
        for violation in verdict.violations[:_MOST_VIOLATIONS]:
            print(f"  {violation.message}")
        if len(verdict.violations) > _MOST_VIOLATIONS:
            print(f"  and {len(verdict.violations) - _MOST_VIOLATIONS} more")
        print(f"\n{plan_summary(instance, verdict)}")

    claim = stated.get("variant_cost" if variant else "cost")
    slack = _SLACK_OF_ONE_DECIMAL if stated.get("cost_decimals") == 1 else _SLACK
    is_scaled = stated.get("cost_may_be_scaled") and _is_scaled(claim, verdict)
    if isinstance(claim, int | float) and not is_scaled and not _agree(claim, verdict.cost, slack):
        rules = _rules_that_give(instance, solution, claim=claim, slack=slack)
        if rules or verdict.feasible:
            doubt = _doubt(claim, verdict, rules)
            print(f"warning: {arguments.solution} {doubt}", file=sys.stderr)
    return DONE if verdict.feasible else NO_RESULT


def _is_scaled(claim: Any, verdict: Verdict) -> bool:
    """Whether the claim is a whole number that is about a usual multiple of the true cost."""
    if not (isinstance(claim, int) and verdict.feasible and 0 < claim < _GREATEST_CLAIM):
        return False
    return any(
        math.isclose(claim / scale, verdict.cost, rel_tol=_RELATIVE_SLACK_IF_SCALED)
        for scale in _SCALES
    )


def _agree(claim: float, cost: float, slack: float) -> bool:
    if abs(claim) >= _GREATEST_CLAIM:
        return False
    return math.isclose(claim, cost, rel_tol=_RELATIVE_SLACK, abs_tol=slack)


def _rules_that_give(
    instance: Instance, solution: Solution, *, claim: float, slack: float
) -> list[str]:
    """The rules of rounding under which the solution costs what is claimed."""
    if instance.matrix is not None or instance.rounding == GREAT_CIRCLE:
        return []

    def cost_under(rule: str) -> float:
        return verify(replace(instance, rounding=rule), solution).cost

    return [
        rule for rule in RULES if rule != GREAT_CIRCLE and _agree(claim, cost_under(rule), slack)
    ]


def _doubt(claim: float, verdict: Verdict, rules: list[str]) -> str:
    """What is said of a file that states another cost than the verifier's."""
    truth = f"the routes cost {amount(verdict.cost)}" if verdict.feasible else "it is infeasible"
    if rules:
        advice = f"They agree with --rounding {' or '.join(rules)}"
    else:
        advice = "No rounding rule explains that"
    return f"states a cost of {claim}, but {truth}. {advice}"
