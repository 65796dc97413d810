"""The restricted master program in HiGHS, and the Lagrangian bound that any dual prices give."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import highspy
import numpy as np
from scipy import sparse

from lrp.exact.master.routes import Column, FractionalSolution, costs_of, packed
from lrp.exact.master.rows import Row, entries, table_of
from lrp.exact.problem import ExactProblem
from lrp.toolkit import highs

_Status = highspy.HighsBasisStatus
_STATUSES = _Status.kLower, _Status.kBasic, _Status.kUpper
_DUAL, _PRIMAL = 1, 4
_ITERATIONS = 500  # between two looks at the clock
_ROUNDING = 1e-13  # of the sum of the sizes of the bound's terms
_ZERO = 1e-7


class Basis(NamedTuple):
    """A simplex basis that one program hands on to the next, as positions in `_STATUSES`."""

    depots: Sequence[int]
    basic: int  # so many of the first columns
    rows: dict[Row, int]  # of those that are not basic


class MasterProgram:
    """The linear program of one node.

    Its variables are the depots' opening, then an artificial variable for each row that the routes
    may fail to meet, and then the routes. The artificial variables keep it feasible, and their
    costs hold the dual prices within a box.
    """

    def __init__(
        self,
        problem: ExactProblem,
        rows: Sequence[Row],
        depots: np.ndarray,
        check_time: Callable[[], None],
    ) -> None:
        """`depots` has a line of lower bounds on their opening, and a line of upper bounds."""
        self.problem, self.rows, self.depots, self._check_time = problem, rows, depots, check_time
        self.table = table = table_of(problem, rows)
        self.columns: list[Column] = []
        self._known: set[Column] = set()
        self._solver = solver = highs.configured(
            highspy.Highs(), presolve="off", simplex_iteration_limit=_ITERATIONS
        )
        none = np.zeros(0)
        highs.checked(
            solver.addRows(len(rows), table.lower, table.upper, 0, none, none, none), "the rows"
        )
        self._append(problem.opening, sparse.csr_matrix(table.opening.T), *depots)
        excess = (table.opening * depots[0]).sum(axis=1) > table.upper
        short, over = np.flatnonzero(table.lower > 0), np.flatnonzero(excess)
        self._artificial_rows = np.r_[short, : problem.n, over]
        self._signs = np.repeat([1.0, -1.0], [len(short), problem.n + len(over)])
        count = len(self._artificial_rows)
        lines = sparse.csr_matrix(
            (self._signs, self._artificial_rows, range(count + 1)), (count, len(rows))
        )
        # A route of next to no load takes no room at its depot. Only a limit on the surplus visits
        # then keeps the program bounded, while the artificial variables are too cheap.
        most = np.repeat([math.inf, problem.n, math.inf], [len(short), problem.n, len(over)])
        self._append(np.zeros(count), lines, np.zeros(count), most)
        self._first = problem.m + count

    def _append(
        self,
        costs: np.ndarray,
        lines: sparse.csr_matrix,
        lower: np.ndarray | None = None,
        upper: np.ndarray | None = None,
    ) -> None:
        count = len(costs)
        bounds = (np.zeros(count), np.full(count, math.inf)) if lower is None else (lower, upper)
        parts = lines.nnz, lines.indptr[:-1], lines.indices, lines.data
        highs.checked(self._solver.addCols(count, costs, *bounds, *parts), "the columns")

    def add(self, columns: Sequence[Column], duals: np.ndarray | None = None) -> int:
        """Add the new columns and count them; with `duals`, only those of negative reduced cost."""
        columns = [column for column in columns if column not in self._known]
        if not columns:
            return 0
        routes = packed(columns)
        costs, lines = costs_of(self.problem, routes), entries(self.table, routes)
        if duals is not None:
            useful = np.flatnonzero(costs - lines @ duals < -2 * _ZERO)
            columns, costs, lines = [columns[k] for k in useful], costs[useful], lines[useful]
            highs.configured(self._solver, simplex_strategy=_PRIMAL)
        self._append(costs, lines)
        self.columns += columns
        self._known.update(columns)
        return len(columns)

    def resume(self, start: Basis, basic: int) -> None:
        """Start from a basis, of whose basic columns the first `basic` here are left."""
        basis = highspy.HighsBasis()
        artificials, rest = self._first - self.problem.m, len(self.columns) - basic
        columns = [*start.depots, *[0] * artificials, *[1] * basic, *[0] * rest]
        basis.col_status = [_STATUSES[status] for status in columns]
        basis.row_status = [_STATUSES[start.rows.get(row, 1)] for row in self.rows]
        basis.alien = columns.count(1) != sum(row in start.rows for row in self.rows)
        self._solver.setBasis(basis)

    def stabilise(self, duals: np.ndarray, width: float) -> None:
        """Price the artificial variables so that the duals stay within `width` of these."""
        widths = np.where(self._artificial_rows < self.problem.n, width, width * self.problem.n)
        which = np.arange(self.problem.m, self._first)
        self._solver.changeColsCost(
            len(which), which, self._signs * duals[self._artificial_rows] + widths
        )

    def solve(self) -> None:
        """Solve the program, and set `value` and `duals`."""
        while True:
            self._check_time()
            highs.run(self._solver, math.inf)
            if self._solver.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                break
        solution, table = self._solver.getSolution(), self.table
        self.value = float(self._solver.getObjectiveValue())
        self._values = np.array(solution.col_value)
        self._reduced = np.array(solution.col_dual)[self._first :]
        # A price of the wrong sign, however small, would make the bound infinite.
        self.duals = np.clip(
            solution.row_dual,
            np.where(table.upper < math.inf, -math.inf, 0),
            np.where(table.lower > -math.inf, math.inf, 0),
        )

    @property
    def uses_artificials(self) -> bool:
        """Whether the solution leans on an artificial variable, and so is not a true one."""
        return bool(self._values[self.problem.m : self._first].max() > _ZERO)

    def fractional(self) -> FractionalSolution:
        used = np.flatnonzero((shares := self._values[self._first :]) > _ZERO)
        opened = self._values[: self.problem.m]
        return FractionalSolution(
            self.problem, [self.columns[k] for k in used], shares[used], opened
        )

    def lagrangian(self, duals: np.ndarray) -> tuple[float, np.ndarray]:
        """The Lagrangian value of these duals, and the depots' reduced costs.

        No plan costs less than that value plus the reduced costs of its routes.
        """
        table, opening = self.table, self.problem.opening
        sides = np.where(duals > 0, table.lower, np.where(duals < 0, table.upper, 0))
        earned = duals[:, None] * table.opening
        reduced = opening - earned.sum(axis=0)
        terms = np.r_[
            duals * sides, reduced * np.where(reduced < 0, self.depots[1], self.depots[0])
        ]
        doubt = _ROUNDING * (np.abs(terms).sum() + np.abs(earned).sum())
        return math.fsum(terms) - doubt, reduced

    def drop_columns(self, most: int) -> None:
        """Keep the `most` columns of least reduced cost, and all whose reduced cost is zero."""
        order = np.argsort(self._reduced, kind="stable")[most:]
        gone = np.sort(order[self._reduced[order] > _ZERO])
        self._solver.deleteCols(len(gone), gone + self._first)
        self._known.difference_update(self.columns[k] for k in gone)
        self.columns = [column for column in self.columns if column in self._known]

    def warm_start(self, most: int) -> tuple[list[Column], Basis]:
        """The `most` likeliest columns for the next program, the basic first, and the basis."""
        basis = self._solver.getBasis()
        columns = np.minimum([status.value for status in basis.col_status], 2)
        rows = [min(status.value, 2) for status in basis.row_status]
        basic = columns[self._first :] == 1
        order = np.argsort(np.where(basic, -math.inf, self._reduced), kind="stable")
        binding = {row: status for row, status in zip(self.rows, rows) if status != 1}
        start = Basis(columns[: self.problem.m].tolist(), int(basic.sum()), binding)
        return [self.columns[k] for k in order[: max(most, start.basic)]], start

    def rises(self, choices: Sequence[tuple[Row, Row]], iterations: int) -> np.ndarray:
        """Strong branching: about how far each row of each pair would raise the value."""
        solver, basis, last = self._solver, self._solver.getBasis(), len(self.rows)
        highs.configured(solver, simplex_strategy=_DUAL, simplex_iteration_limit=iterations)
        table = table_of(self.problem, [pair[0] for pair in choices])
        lines = np.c_[
            table.opening,
            np.zeros((len(choices), self._first - self.problem.m)),
            entries(table, packed(self.columns)).T.toarray(),
        ]
        rises = np.zeros((len(choices), 2))
        for index, (pair, line) in enumerate(zip(choices, lines)):
            for side, row in enumerate(pair):
                self._check_time()
                used = np.flatnonzero(line)
                solver.addRow(row.lower, row.upper, len(used), used, line[used])
                highs.run(solver, math.inf)
                beyond = solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible
                rises[index, side] = math.inf if beyond else solver.getObjectiveValue() - self.value
                solver.deleteRows(1, np.array([last]))
                solver.setBasis(basis)
        return rises
