"""The public parts from which a researcher builds a method. All run on the compiled kernels.

A method builds a first solution, puts it into a `WorkingSolution`, and improves that with moves of
its own, with local search, or by ruin and recreate. docs/blocks.md describes each name.

Start with `working`.
"""

from lrp.blocks.acceptance import Annealing, Improving, LateAcceptance, RecordToRecord
from lrp.blocks.constructions import greedy, hybrid, likely_depots, savings
from lrp.blocks.descending import NEIGHBOURHOODS, descend
from lrp.blocks.moves import Exchange, NewRoute, Reassignment, Reversal
from lrp.blocks.published import anneal, gsa_steps, tabu_search
from lrp.blocks.removing import remove_random, remove_related, remove_strings, remove_worst
from lrp.blocks.ruining import ruin_and_recreate
from lrp.blocks.splitting import split
from lrp.blocks.working import WorkingSolution
from lrp.model.instance import FEATURES as SUPPORTS

__all__ = [
    "NEIGHBOURHOODS",
    "SUPPORTS",
    "Annealing",
    "Exchange",
    "Improving",
    "LateAcceptance",
    "NewRoute",
    "Reassignment",
    "RecordToRecord",
    "Reversal",
    "WorkingSolution",
    "anneal",
    "descend",
    "greedy",
    "gsa_steps",
    "hybrid",
    "likely_depots",
    "remove_random",
    "remove_related",
    "remove_strings",
    "remove_worst",
    "ruin_and_recreate",
    "savings",
    "split",
    "tabu_search",
]
