"""`exact`: the search for a proof, run until it ends or the time is up."""

from dataclasses import dataclass

from lrp.exact import proof
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.toolkit.context import Context
from lrp.toolkit.parameters import Checked, Positive

SUPPORTS = proof.SUPPORTS
COUNTS_ITERATIONS, TAKES_START = False, True


@dataclass(frozen=True)
class Parameters(Checked):
    seconds: Positive  # the time limit, when none is given


def search(instance: Instance, p: Parameters, context: Context) -> Solution | None:
    return proof.Proof(instance, context, context.time_limit or p.seconds).run(needs_plan=True)
