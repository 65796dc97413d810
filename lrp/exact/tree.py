"""Branch, cut and price. The node of the least bound is always the next."""

import heapq
import itertools
import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lrp.exact import branching
from lrp.exact.cuts.capacity import capacity_cuts
from lrp.exact.cuts.depots import cover_cuts, departure_cuts, linking_cuts, rounding_cuts
from lrp.exact.cuts.triples import triple_cuts
from lrp.exact.generation import ColumnGeneration
from lrp.exact.master.program import DepotLimits, MasterProgram
from lrp.exact.master.routes import FractionalSolution, columns_of, first_prices
from lrp.exact.master.rows import TRIPLE, Row, model_rows
from lrp.exact.node import Node
from lrp.exact.pricing.pricer import MOST_SUBSET_ROWS, Pricer, TooHard
from lrp.exact.pricing.relaxation import MOST_NEIGHBOURS, Relaxation
from lrp.exact.problem import ExactProblem
from lrp.model.errors import SolverError
from lrp.model.solution import Solution

# The tightest relaxation while there is something to branch on.
_NEIGHBOURS = 14
_STEPS = 5000
_INHERITED = 4  # the columns that a node hands on, for each customer
_STALL = 0.03  # of the gap: a round of cuts that gains less has stalled
_STALLS_FOR_DEPOTS = 1  # stalls before branching on depots
_STALLS_FOR_ROUTES = 3  # stalls before branching on routes
_HARD = 100_000_000  # the work of one exact pricing from which a node gets no more subset-row cuts
_TRIPLES = 30  # the most subset-row cuts in a round
_TRIAL_ITERATIONS = 60  # simplex iterations for each side of a candidate for branching
_LEAST_RISE = 1e-4  # of the gap: what a side counts at least, so that the other side still matters
_LAST_VIOLATION = 1e-6  # of a linking cut, once nothing is left to branch on
_MOST_OPEN = 12_000  # the most open nodes, for the sake of memory
_CLOSING_GAP = 5e-10  # of the best cost: a node whose bound is so near it is closed
_WHOLE_GAP = 0.999  # the same where all costs are whole numbers, in the instance's units
_ROUNDING = 1e-12  # of a bound: what it loses before it is rounded up to a whole number


class _Queued(NamedTuple):
    """An open node in the heap."""

    bound: float
    order: int  # of equal bounds, the newest node comes first
    node: Node


class Tree:
    """The search tree of one problem. Its `bound` may be read at any time."""

    def __init__(
        self,
        problem: ExactProblem,
        plan: Solution | None,
        *,
        offer: Callable[[Solution | None], float],
        check_time: Callable[[], None],
    ) -> None:
        """`offer` takes a plan, feasible or not, and returns the best verified cost so far."""
        self.problem = problem
        self._check_time = check_time
        self._pricer = Pricer(problem, check_time)
        self._offered = offer
        self._whole = problem.whole_costs
        self._best = self._ceiling = problem.ceiling
        self._closed = math.inf  # the least bound of the nodes that are done with
        self._order = itertools.count(1)
        self._offer(plan)
        root = _root(problem, plan)
        self._open = [_Queued(root.bound, 0, root)]
        # The node in work and a bound on all other plans: one value, which Ctrl-C cannot split.
        self._proved: tuple[Node | None, float] = (None, 0.0)

    @property
    def bound(self) -> float:
        """The proved bound, in the instance's units. It holds also in the middle of a step."""
        node, others = self._proved
        bound = min(others, node.bound if node else math.inf, self._best)
        if self._best == self._ceiling and bound >= self._cutoff():
            return math.inf
        bound = float(bound * self.problem.unit)
        return float(math.ceil(bound * (1 - _ROUNDING))) if self._whole else bound

    def _cutoff(self) -> float:
        """The bound at which a node is closed, since it can hold no plan cheaper than the best."""
        step = _WHOLE_GAP / self.problem.unit if self._whole and self._best < self._ceiling else 0
        return self._best - max(step, _CLOSING_GAP * self._best)

    def _offer(self, plan: Solution | None) -> None:
        self._best = min(self._best, self._offered(plan) / self.problem.unit)

    def run(self) -> None:
        """Work on nodes until the bound meets the best plan, or a node that was given up."""
        while self._open and self._open[0].bound < min(self._closed, self._cutoff()):
            node = heapq.heappop(self._open).node
            self._proved = node, self._least()
            try:
                children = self._step(node)
            except TooHard:
                children = self._eased(node)
            except SolverError:
                children = [replace(node, start=None)] if node.start else []
            if not children:
                self._closed = min(self._closed, node.bound)
            for child in children:
                heapq.heappush(self._open, _Queued(child.bound, -next(self._order), child))
            if len(self._open) > _MOST_OPEN:
                self._open.sort()
                self._closed = min(self._closed, self._open[_MOST_OPEN // 2].bound)
                del self._open[_MOST_OPEN // 2 :]
        self._proved = None, self._least()

    def _least(self) -> float:
        """The least bound of all nodes, open or closed, but the one in work."""
        return min(self._closed, self._open[0].bound if self._open else math.inf)

    def _step(self, node: Node) -> list[Node]:
        """Solve a node by column generation, and return the nodes that take its place."""
        program = self._program(node)
        generation = ColumnGeneration(node, program, pricer=self._pricer, cutoff=self._cutoff)
        generation.run()
        if node.bound >= self._cutoff() or program.uses_artificials:
            return []
        fractional = program.fractional()
        best_before = self._best
        self._offer(fractional.rounded())
        columns, start = program.warm_start(_INHERITED * self.problem.n)
        stalled = program.value - node.value < _STALL * (self._best - program.value)
        successor = replace(
            node,
            rows=[row for row in node.rows if not row.cut or row in start.rows],
            columns=columns,
            start=start,
            duals={row: dual for row, dual in zip(node.rows, program.duals.tolist()) if dual},
            value=program.value,
            stalls=node.stalls + 1 if stalled else node.stalls,
            hard=node.hard or generation.work > _HARD,
        )
        self._fix_depots(successor)
        if self._best < best_before:
            return [successor]
        return self._successors(successor, program, fractional)

    def _program(self, node: Node) -> MasterProgram:
        """The node's master program, with those of its columns that it still allows."""
        program = MasterProgram(
            self.problem, node.rows, depots=node.depots, check_time=self._check_time
        )
        usable = set(node.depots.usable_layers(self.problem))
        kept = [
            allowed and column.layer in usable
            for column, allowed in zip(node.columns, node.relaxation.allows(node.columns))
        ]
        program.add(list(itertools.compress(node.columns, kept)))
        if node.start:
            program.resume(node.start, sum(kept[: node.start.basic]))
        return program

    def _eased(self, node: Node) -> list[Node]:
        """The node with easier pricing, or no node if it cannot be made easier."""
        if any(row.kind == TRIPLE for row in node.rows):
            rows = [row for row in node.rows if row.kind != TRIPLE]
            return [replace(node, rows=rows, hard=True)]
        eased = node.relaxation.eased()
        return [] if eased == node.relaxation else [replace(node, relaxation=eased, hard=True)]

    def _fix_depots(self, node: Node) -> None:
        """Close each depot whose opening is proved too dear, and the other way round."""
        for state, depot in np.argwhere(node.depot_bounds >= self._cutoff()):
            if node.depots.undecided[depot]:
                node.depots = node.depots.fixing(depot, 1 - state)
                self._closed = min(self._closed, node.depot_bounds[state, depot])

    def _successors(
        self, node: Node, program: MasterProgram, fractional: FractionalSolution
    ) -> list[Node]:
        """The node with more cuts while they help, and after that its two branches."""
        splits = branching.on_depots(fractional)
        if node.stalls < (_STALLS_FOR_DEPOTS if splits else _STALLS_FOR_ROUTES):
            cuts = _robust_cuts(fractional)
            relaxation = node.relaxation
            # What makes pricing harder waits until the depots are whole.
            if not node.hard and not splits:
                relaxation = relaxation.without_cycles(fractional.columns, _NEIGHBOURS)
                relaxation = relaxation.without_overloads(fractional.columns, _STEPS)
                if node.stalls or not cuts:
                    room = MOST_SUBSET_ROWS - sum(row.kind == TRIPLE for row in node.rows)
                    cuts += triple_cuts(fractional, min(room, _TRIPLES))
            if tightened := _tightened(node, cuts, relaxation):
                return tightened
        splits = splits or branching.on_routes(fractional)
        if splits:
            rises = program.rises(splits, _TRIAL_ITERATIONS)
            gap = self._best - program.value
            chosen = splits[np.clip(rises, _LEAST_RISE * gap, gap).prod(axis=1).argmax()]
            return [self._child(node, row) for row in chosen]
        # With nothing to branch on, only a cycle or a slight overload can make the solution false.
        cuts = [*linking_cuts(fractional, _LAST_VIOLATION), *cover_cuts(fractional)]
        relaxation = node.relaxation.without_cycles(fractional.columns, MOST_NEIGHBOURS)
        return _tightened(node, cuts, relaxation.without_overloads(fractional.columns))

    def _child(self, node: Node, row: Row) -> Node:
        """The branch of a node that keeps this row. A row on one depot becomes a bound on it."""
        child = replace(node, stalls=0)
        if row.opening is None or np.count_nonzero(row.opening) > 1:
            child.rows = [*node.rows, row]
        else:
            depot = int(row.opening.argmax())
            state = 1 if row.lower > 0 else 0
            child.depots = node.depots.fixing(depot, state)
            child.bound = max(node.bound, node.depot_bounds[state, depot])
        return child


def _root(problem: ExactProblem, plan: Solution | None) -> Node:
    """The node of all plans. A depot with no layer is closed; any other is open if it is free."""
    usable = np.isin(range(problem.m), problem.depot_of)
    free = usable & (problem.opening == 0)
    rows = model_rows(problem)
    columns = columns_of(problem, plan) if plan else []
    return Node(
        bound=0.0,
        depots=DepotLimits(lower=free.astype(float), upper=usable.astype(float)),
        rows=rows,
        columns=columns,
        relaxation=Relaxation.first(problem),
        duals=dict(zip(rows, first_prices(problem, columns))),
        depot_bounds=np.zeros((2, problem.m)),
    )


def _robust_cuts(fractional: FractionalSolution) -> list[Row]:
    """The violated cuts of the kinds that make pricing no harder."""
    return [
        *linking_cuts(fractional),
        *rounding_cuts(fractional),
        *departure_cuts(fractional),
        *capacity_cuts(fractional),
    ]


def _tightened(node: Node, cuts: list[Row], relaxation: Relaxation) -> list[Node]:
    """The node with these further cuts and this relaxation, or no node if that changes nothing."""
    if cuts or relaxation != node.relaxation:
        return [replace(node, rows=node.rows + cuts, relaxation=relaxation)]
    return []
