"""Compiles the kernels of the blocks, so that a run's limit on wall time does not count that."""

from lrp.blocks import constructions, descending, published, removing, ruining
from lrp.blocks.moves import Reversal
from lrp.blocks.working import WorkingSolution
from lrp.model.instance import Instance
from lrp.toolkit.context import Context


def warm_up(instance: Instance) -> None:
    """Use the usual blocks once on this instance, which should be small."""
    context = Context(instance)
    constructions.likely_depots(instance, context)
    work = WorkingSolution(instance, constructions.hybrid(instance, context), context)
    work.price(Reversal(0, 0, 1))
    work.insert(removing.remove_strings(work))
    work.insert_by_regret(removing.remove_worst(work, 2), strict=False)
    work.adapt_penalties()
    ruining.ruin_and_recreate(work, 10)
    published.anneal(work, 1.0, 10)
    published.tabu_search(work, 1)
    descending.descend(work)
