"""Compiles the kernels of the blocks, so that a run's limit on wall time does not count that."""

from lrp.blocks import constructions, ruining, searches
from lrp.blocks.moves import Reversal
from lrp.blocks.working import WorkingSolution
from lrp.model.instance import Instance
from lrp.toolkit.context import Context


def warm_up(instance: Instance) -> None:
    """Use each block once on this instance, which should be small."""
    context = Context(instance)
    constructions.likely_depots(instance, context)
    work = WorkingSolution(instance, constructions.hybrid(instance, context), context)
    work.price(Reversal(0, 0, 1))
    work.insert(ruining.remove_strings(work))
    ruining.ruin_and_recreate(work, 10)
    searches.anneal(work, 1.0, 10)
    searches.tabu_search(work, 1)
    searches.descend(work)
