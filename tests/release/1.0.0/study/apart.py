"""A plug-in that uses all that docs/extending.md listed in release 1.0.0."""

from dataclasses import dataclass

import lrp


@dataclass(frozen=True)
class Parameters:
    joint: bool = False
    give_up: bool = False


def search(instance, parameters, context):
    assert instance.name == "" and isinstance(context.seed, int) and 0 <= context.rng.random() < 1
    assert context.time_limit is None or context.remaining() <= context.time_limit
    assert context.elapsed() >= 0 and not context.expired()
    context.facts["rounds"] = context.iterations or 0
    if parameters.give_up:
        return None
    customers = range(len(instance.customers))
    groups = [customers] if parameters.joint else [[customer] for customer in customers]
    solution = lrp.Solution([lrp.Route(0, 0, group) for group in groups])
    context.report(solution)
    return solution
