"""Changes the annealings of a plan that skips many customers, or skips some at a high cost."""

from dataclasses import replace

from lrp.lns.annealing.options import AnnealingOptions
from lrp.lns.annealing.skip_costs import skip_discount
from lrp.lns.plans.priced import PricedPlan
from lrp.lns.search import Search

_MANY = 0.03  # the share of the customers that a plan must skip for its opening to have rounds
_PREMIUMS = (1.0, 0.3, 0.8, 0.1, 0.6, 0.4)  # of each round, as a share of `skip_premium`
_ROUND = 0.09  # the effort of a round, as a share of the opening's
_ROUND_HEAT = 2.6  # a factor on the first temperature of a round
_SETTLED_HEAT = 0.6  # the same for the long annealing after the rounds
_CHOICE_END = 0.7  # of the budget; from here on, a plan with dear skips keeps its customers
_CHOICE_SLACK = 0.02  # of the budget; by so much the annealing before may run over


def skips_many(s: Search, base: PricedPlan) -> bool:
    """Whether the plan skips so many customers that its opening has rounds."""
    return base.plan.routes["skipped"].sum() >= _MANY * len(s.customers)


def with_rounds(
    s: Search, options: AnnealingOptions, base: PricedPlan, *, opening: float, done: float
) -> AnnealingOptions:
    """Change the options of a long annealing if the plan skips many customers.

    At a high temperature, whole routes of optional customers are dropped, and seldom return. So
    short annealings with raised skip costs, called rounds, first decide which routes there are,
    and the long one starts cooler. Of the `opening`'s effort, so much is `done`.
    """
    if not base.feasible or not skips_many(s, base) or s.p.without == "rounds":
        return options
    round_effort = _ROUND * opening
    number = int(done / round_effort + 0.01)  # a round may have been granted a little less
    if number >= len(_PREMIUMS):
        return replace(options, restart=False, heat=_SETTLED_HEAT)
    return replace(
        options,
        restart=False,
        effort=min(options.effort, round_effort),
        heat=_ROUND_HEAT,
        skip_premium=_PREMIUMS[number] * s.p.skip_premium,
    )


def with_fixed_skips(s: Search, options: AnnealingOptions, base: PricedPlan) -> AnnealingOptions:
    """Change the options of an annealing if the plan pays skip costs far above its other costs.

    Squeezing in one more customer then outweighs any detour, and leaves the routes tangled. So
    the last part of the budget keeps to the customers that are served, and orders their routes.
    """
    has_dear_skips = skip_discount(s.problem, base.plan) < 1
    if not base.feasible or not has_dear_skips or s.p.without == "fixing skips":
        return options
    left = _CHOICE_END - s.budget.spent
    if left > 0:
        return replace(options, effort=min(options.effort, s.effort_of(left + _CHOICE_SLACK)))
    assert options.region
    served = options.region.routes & ~base.plan.routes["skipped"]
    if not served.any():
        return options
    return replace(options, region=options.region._replace(routes=served), restart=False)
