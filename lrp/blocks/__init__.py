"""The public parts from which a researcher builds a method. All run on the compiled kernels.

A method builds a first solution, puts it into a `WorkingSolution`, and improves that with moves of
its own, with local search, or by ruin and recreate. docs/blocks.md describes each name.

Start with `working`.
"""

from lrp.blocks.acceptance import Annealing, Improving, LateAcceptance, RecordToRecord
from lrp.blocks.constructions import greedy, hybrid, likely_depots, savings
from lrp.blocks.moves import Exchange, Reversal
from lrp.blocks.ruining import remove_strings, ruin_and_recreate
from lrp.blocks.searches import NEIGHBOURHOODS, anneal, descend, gsa_steps, tabu_search
from lrp.blocks.working import WorkingSolution

__all__ = [
    "NEIGHBOURHOODS",
    "Annealing",
    "Exchange",
    "Improving",
    "LateAcceptance",
    "RecordToRecord",
    "Reversal",
    "WorkingSolution",
    "anneal",
    "descend",
    "greedy",
    "gsa_steps",
    "hybrid",
    "likely_depots",
    "remove_strings",
    "ruin_and_recreate",
    "savings",
    "tabu_search",
]
