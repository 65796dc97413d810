"""`exact`: the search for a proof, run until it ends or the time is up."""

from dataclasses import dataclass

from lrp.exact import proof
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.toolkit.context import Context
from lrp.toolkit.parameters import Checked, Positive

SUPPORTS = proof.SUPPORTS
COUNTS_ITERATIONS = False
TAKES_START = True


@dataclass(frozen=True)
class Parameters(Checked):
    """The parameters of `exact`."""

    seconds: Positive  # the time limit, when none is given


def search(instance: Instance, p: Parameters, context: Context) -> Solution | None:
    """Return the best plan that the search meets. Its bound goes into the context's findings."""
    seconds = context.time_limit or p.seconds
    return proof.Proof(instance, context, seconds).run(needs_plan=True)
