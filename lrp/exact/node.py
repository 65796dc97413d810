"""A part of the search tree: the plans that keep its rows and its bounds on the depots."""

from dataclasses import dataclass

import numpy as np

from lrp.exact.master.program import Basis, DepotLimits
from lrp.exact.master.routes import Column
from lrp.exact.master.rows import Row
from lrp.exact.pricing.relaxation import Relaxation


@dataclass(eq=False, slots=True)
class Node:
    """A part of the search tree, with what is proved of it and what its parent hands on."""

    bound: float  # proved for all its plans
    depots: DepotLimits
    rows: list[Row]
    columns: list[Column]
    relaxation: Relaxation
    duals: dict[Row, float]  # a guess
    # At [state, depot], the bound for the plans in which that depot is closed (0) or open (1).
    depot_bounds: np.ndarray
    start: Basis | None = None
    value: float = 0.0  # of the program before the last cuts
    stalls: int = 0  # rounds of cuts that have gained little
    hard: bool = False  # pricing can bear no more cuts, and no tighter relaxation

    def prove(self, bound: float, reduced: np.ndarray) -> None:
        """Take in a Lagrangian bound, under whose prices the depots had these reduced costs."""
        self.bound = max(self.bound, bound)
        forced = np.where(self.depots.undecided, np.maximum(0, [-reduced, reduced]), 0)
        self.depot_bounds = np.maximum(self.depot_bounds, bound + forced)
