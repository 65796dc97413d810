"""`exact`: the search for a proof, run until it ends or the time is up."""

from dataclasses import dataclass

from lrp.exact.proof import Proof
from lrp.model.instance import FEATURES, Instance
from lrp.model.solution import Solution
from lrp.toolkit.context import Context
from lrp.toolkit.parameters import Checked, Positive

SUPPORTS = FEATURES
COUNTS_ITERATIONS, TAKES_START = False, True


@dataclass(frozen=True)
class Parameters(Checked):
    seconds: Positive  # the time limit, when none is given


def search(instance: Instance, p: Parameters, context: Context) -> Solution | None:
    return Proof(instance, context, context.time_limit or p.seconds).run(needs_plan=True)
