"""Column generation: solves the master program of one node, and raises the node's bound."""

from collections.abc import Callable

import numpy as np

from lrp.exact.master.program import MasterProgram
from lrp.exact.master.rows import prices_of
from lrp.exact.node import Node
from lrp.exact.pricing.pricer import Pricer, PricingResult

_SMOOTHING = 0.7  # the weight of the former dual prices
_CLOSE = 0.03  # of the gap to the best plan: the bound may stay so far below the program's value
_GAIN_WITH_ARTIFICIALS = 0.3  # of that gap: what new columns must promise while those are used
_BATCH = 60  # the most columns added at a time
_MOST_COLUMNS, _KEPT_COLUMNS = 12, 6  # columns for each customer
_WIDTH, _WIDEST, _GROW = 100.0, 1e12, 2.0  # of the box that holds the dual prices


class ColumnGeneration:
    def __init__(
        self, node: Node, program: MasterProgram, pricer: Pricer, cutoff: Callable[[], float]
    ):
        self._node, self._program, self._pricer, self._cutoff = node, program, pricer, cutoff
        depot_of = program.problem.depot_of
        self._layers = np.flatnonzero(node.depots[1, depot_of]).tolist()
        self._productive = self._layers  # those that have lately given columns
        self._centre = np.array([node.duals.get(row, 0.0) for row in node.rows])
        self.work = 0  # of the last proof

    def run(self) -> None:
        """Add columns until the bound is close to the program's value, or reaches the cutoff."""
        node, program = self._node, self._program
        program.stabilise(self._centre, width := _WIDTH)
        program.solve()
        while node.bound < self._cutoff():
            if self._price_heuristically():
                program.solve()
            elif program.uses_artificials and program.value < self._cutoff() and width < _WIDEST:
                program.stabilise(program.duals, width := _GROW * width)
                program.solve()
            elif self._price_exactly():
                program.solve()
            elif program.uses_artificials and node.bound < self._cutoff() and width < _WIDEST:
                program.stabilise(program.duals, width := _GROW * width)
                program.solve()
            else:
                return
            if len(program.columns) > _MOST_COLUMNS * program.problem.n + 500:
                program.drop_columns(_KEPT_COLUMNS * program.problem.n + 250)
                program.solve()

    @property
    def _close(self) -> bool:
        """Whether further columns could raise the bound only a little."""
        value = self._program.value
        return value - self._node.bound <= _CLOSE * (self._cutoff() - value)

    def _smoothed(self, weight: float) -> np.ndarray:
        """The dual prices, mixed with the former ones so that they swing less (Wentges 1997)."""
        duals = self._program.duals
        if weight:
            duals = weight * self._centre + (1 - weight) * duals
        self._centre = duals
        return duals

    def _price(self, duals: np.ndarray, layers: list[int], proof: bool) -> PricingResult:
        prices = prices_of(self._program.table, duals)
        priced = self._pricer.price(prices, layers, self._node.relaxation, proof, _BATCH)
        self._productive = priced.layers
        return priced

    def _price_heuristically(self) -> bool:
        """Look quickly for columns, and return whether any were added. This proves nothing."""
        program = self._program
        for weight, layers in ((_SMOOTHING, self._productive), (_SMOOTHING / 2, self._layers)):
            duals = self._smoothed(weight)
            priced = self._price(duals, layers, False)
            if priced.gain < (
                _GAIN_WITH_ARTIFICIALS if program.uses_artificials else _CLOSE / 2
            ) * (self._cutoff() - program.value):
                continue
            if program.add(priced.columns, program.duals):
                return True
        return False

    def _price_exactly(self) -> bool:
        """Raise the node's bound by exact pricing; return whether columns were added too."""
        node, program = self._node, self._program
        for weight in (_SMOOTHING / 2, 0):
            duals = self._smoothed(weight)
            priced = self._price(duals, self._layers, True)
            value, reduced = program.lagrangian(duals)
            node.prove(value - priced.gain, reduced)
            self.work = priced.work
            if self._close or node.bound >= self._cutoff():
                return False
            if program.add(priced.columns, program.duals):
                return True
        return False
