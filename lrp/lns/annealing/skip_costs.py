"""The skip costs that an annealing works with, which come to the true ones as it cools."""

from lrp.lns.annealing.job import AnnealingJob
from lrp.lns.plans.routes import RouteArrays
from lrp.lns.preparation.problem import SearchProblem

_PREMIUM_END = 0.4  # of an annealing; by here the premium on skip costs has fallen to nothing
_RISING_FROM = 0.3  # of an annealing; from here on the discount shrinks
_RISING_END = 0.75  # of an annealing; by here it is gone
_DEAR = 2.0  # a skip cost above so many times the most that serving costs calls for a discount
_MODEST = 0.25  # the discount brings it down to so many times that


def skip_discount(problem: SearchProblem, plan: RouteArrays) -> float:
    """The factor that makes the plan's greatest skip cost a modest one; 1 unless that is dear.

    While customers wait who would pay any penalty, the penalties must be so high that no route can
    pass a limit on its way to a better shape. So they start low, and so do the skip costs.
    """
    greatest = float(plan.routes["cost"].max(initial=0, where=plan.routes["skipped"]))
    return _MODEST * problem.dearest / greatest if greatest > _DEAR * problem.dearest else 1.0


def discount_at(job: AnnealingJob, progress: float) -> float:
    """What is left of the job's discount, as a factor, when this share of the job is done."""
    left = (_RISING_END - progress) / (_RISING_END - _RISING_FROM)
    return job.skip_discount ** min(1, max(0, left))


def skip_factor_at(job: AnnealingJob, progress: float) -> float:
    """The factor on all skip costs when this share of the job is done."""
    premium = job.skip_premium * max(0, 1 - progress / _PREMIUM_END)
    return (1 + premium) * discount_at(job, progress)
