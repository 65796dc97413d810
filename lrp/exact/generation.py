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
# A program with more than the most columns is cut down to the kept ones. Each of the two limits
# is a number for each customer, and a number besides.
_MOST_COLUMNS = 12
_MOST_BESIDES = 500
_KEPT_COLUMNS = 6
_KEPT_BESIDES = 250
# The width of the box that holds the dual prices, and the factor by which it grows.
_FIRST_WIDTH = 100.0
_MOST_WIDTH = 1e12
_WIDENING = 2.0


class ColumnGeneration:
    """One run of column generation, on the master program of one node."""

    def __init__(
        self, node: Node, program: MasterProgram, *, pricer: Pricer, cutoff: Callable[[], float]
    ) -> None:
        """`cutoff` returns the bound at which the node is closed."""
        self._node = node
        self._program = program
        self._pricer = pricer
        self._cutoff = cutoff
        self._layers = node.depots.usable_layers(program.problem)
        self._productive = self._layers  # those that have lately given columns
        self._centre = np.array([node.duals.get(row, 0.0) for row in node.rows])
        self._width = _FIRST_WIDTH
        self.work = 0  # of the last proof

    def run(self) -> None:
        """Add columns until the bound is close to the program's value, or reaches the cutoff."""
        node, program = self._node, self._program
        n = program.problem.n
        program.stabilise(self._centre, self._width)
        program.solve()
        while node.bound < self._cutoff():
            # The first of these steps that changes the program ends the round.
            changed = (
                self._price_heuristically()
                or self._widen_box(program.value)
                or self._price_exactly()
                or self._widen_box(node.bound)
            )
            if not changed:
                return
            program.solve()
            if len(program.columns) > _MOST_COLUMNS * n + _MOST_BESIDES:
                program.drop_columns(_KEPT_COLUMNS * n + _KEPT_BESIDES)
                program.solve()

    def _widen_box(self, value: float) -> bool:
        """Make the artificial variables dearer if they are used and `value` is below the cutoff."""
        program = self._program
        if program.uses_artificials and value < self._cutoff() and self._width < _MOST_WIDTH:
            self._width *= _WIDENING
            program.stabilise(program.duals, self._width)
            return True
        return False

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
        priced = self._pricer.price(prices, layers, self._node.relaxation, proof=proof, most=_BATCH)
        self._productive = priced.layers
        return priced

    def _price_heuristically(self) -> bool:
        """Look quickly for columns, and return whether any were added. This proves nothing."""
        program = self._program
        for weight, layers in ((_SMOOTHING, self._productive), (_SMOOTHING / 2, self._layers)):
            duals = self._smoothed(weight)
            priced = self._price(duals, layers, proof=False)
            worthwhile = _GAIN_WITH_ARTIFICIALS if program.uses_artificials else _CLOSE / 2
            if priced.gain < worthwhile * (self._cutoff() - program.value):
                continue
            if program.add(priced.columns, program.duals):
                return True
        return False

    def _price_exactly(self) -> bool:
        """Raise the node's bound by exact pricing; return whether columns were added too."""
        node, program = self._node, self._program
        for weight in (_SMOOTHING / 2, 0):
            duals = self._smoothed(weight)
            priced = self._price(duals, self._layers, proof=True)
            value, reduced = program.lagrangian(duals)
            node.prove(value - priced.gain, reduced)
            self.work = priced.work
            if self._close or node.bound >= self._cutoff():
                return False
            if program.add(priced.columns, program.duals):
                return True
        return False
