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
_AT_LOWER, _BASIC, _AT_UPPER = range(3)  # positions in `_STATUSES`, and HiGHS's own numbers
# HiGHS's numbers for its simplex strategies.
_DUAL = 1
_PRIMAL = 4
_ITERATIONS = 500  # between two looks at the clock
_ROUNDING = 1e-13  # of the sum of the sizes of the bound's terms
_ZERO = 1e-7  # HiGHS's tolerance for values and reduced costs


class DepotLimits(NamedTuple):
    """The least and the most by which each depot is open, each 0 or 1."""

    lower: np.ndarray
    upper: np.ndarray

    @property
    def undecided(self) -> np.ndarray:
        """Whether each depot may still be either open or closed."""
        return self.lower < self.upper

    def fixing(self, depot: int, state: int) -> "DepotLimits":
        """Return new limits in which this depot is closed (0) or open (1)."""
        lower = self.lower.copy()
        upper = self.upper.copy()
        lower[depot] = upper[depot] = state
        return DepotLimits(lower, upper)

    def usable_layers(self, problem: ExactProblem) -> list[int]:
        """Return the numbers of the layers whose depot may be open."""
        return np.flatnonzero(self.upper[problem.depot_of]).tolist()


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
        *,
        depots: DepotLimits,
        check_time: Callable[[], None],
    ) -> None:
        """Set up the program with these rows, and no routes yet."""
        self.problem = problem
        self.rows = rows
        self.table = table = table_of(problem, rows)
        self.columns: list[Column] = []
        self._depots = depots
        self._check_time = check_time
        self._known: set[Column] = set()
        self._solver = highs.configured(
            highspy.Highs(), presolve="off", simplex_iteration_limit=_ITERATIONS
        )
        none = np.zeros(0)
        status = self._solver.addRows(len(rows), table.lower, table.upper, 0, none, none, none)
        highs.checked(status, "the rows")
        opening = sparse.csr_matrix(table.opening.T)
        self._append(problem.opening, opening, lower=depots.lower, upper=depots.upper)
        self._append_artificials()
        self._first = problem.m + len(self._artificial_rows)  # the first route's variable

    def _append_artificials(self) -> None:
        """Add one for each row that may fall short or be over, and for each surplus visit."""
        table, n = self.table, self.problem.n
        short = np.flatnonzero(table.lower > 0)
        over = np.flatnonzero((table.opening * self._depots.lower).sum(axis=1) > table.upper)
        sizes = [len(short), n, len(over)]
        count = sum(sizes)
        self._artificial_rows = np.concatenate([short, np.arange(n), over])
        self._signs = np.repeat([1.0, -1.0, -1.0], sizes)
        lines = sparse.csr_matrix(
            (self._signs, self._artificial_rows, range(count + 1)), (count, len(self.rows))
        )
        # A route of next to no load takes no room at its depot. Only a limit on the surplus visits
        # then keeps the program bounded, while the artificial variables are too cheap.
        most = np.repeat([math.inf, n, math.inf], sizes)
        self._append(np.zeros(count), lines, lower=np.zeros(count), upper=most)

    def _append(
        self, costs: np.ndarray, lines: sparse.csr_matrix, *, lower: np.ndarray, upper: np.ndarray
    ) -> None:
        """Add a variable for each line of coefficients."""
        matrix = lines.nnz, lines.indptr[:-1], lines.indices, lines.data
        highs.checked(self._solver.addCols(len(costs), costs, lower, upper, *matrix), "the columns")

    def add(self, columns: Sequence[Column], duals: np.ndarray | None = None) -> int:
        """Add the new columns and count them; with `duals`, only those of negative reduced cost."""
        columns = [column for column in columns if column not in self._known]
        if not columns:
            return 0
        routes = packed(columns)
        costs = costs_of(self.problem, routes)
        lines = entries(self.table, routes)
        if duals is not None:
            useful = np.flatnonzero(costs - lines @ duals < -2 * _ZERO)
            columns = [columns[index] for index in useful]
            costs, lines = costs[useful], lines[useful]
            highs.configured(self._solver, simplex_strategy=_PRIMAL)
        self._append(costs, lines, lower=np.zeros(len(costs)), upper=np.full(len(costs), math.inf))
        self.columns += columns
        self._known.update(columns)
        return len(columns)

    def resume(self, start: Basis, basic: int) -> None:
        """Start from a basis, of whose basic columns the first `basic` here are left."""
        basis = highspy.HighsBasis()
        columns = list(start.depots)
        columns += [_AT_LOWER] * len(self._artificial_rows)
        columns += [_BASIC] * basic
        columns += [_AT_LOWER] * (len(self.columns) - basic)
        basis.col_status = [_STATUSES[status] for status in columns]
        basis.row_status = [_STATUSES[start.rows.get(row, _BASIC)] for row in self.rows]
        # HiGHS mends an alien basis, which here is one with the wrong number of basic variables.
        basis.alien = columns.count(_BASIC) != sum(row in start.rows for row in self.rows)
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
        """Return the last solution: the routes that it uses, their shares, and the open depots."""
        shares = self._values[self._first :]
        used = np.flatnonzero(shares > _ZERO)
        columns = [self.columns[index] for index in used]
        opened = self._values[: self.problem.m]
        return FractionalSolution(self.problem, columns, shares=shares[used], opened=opened)

    def lagrangian(self, duals: np.ndarray) -> tuple[float, np.ndarray]:
        """The Lagrangian value of these duals, and the depots' reduced costs.

        No plan costs less than that value plus the reduced costs of its routes.
        """
        table, opening = self.table, self.problem.opening
        sides = np.select([duals > 0, duals < 0], [table.lower, table.upper], 0)
        earned = duals[:, None] * table.opening
        reduced = opening - earned.sum(axis=0)
        opened = np.where(reduced < 0, self._depots.upper, self._depots.lower)
        terms = np.concatenate([duals * sides, reduced * opened])
        doubt = _ROUNDING * (np.abs(terms).sum() + np.abs(earned).sum())
        return math.fsum(terms) - doubt, reduced

    def drop_columns(self, most: int) -> None:
        """Keep the `most` columns of least reduced cost, and all whose reduced cost is zero."""
        order = np.argsort(self._reduced, kind="stable")[most:]
        gone = np.sort(order[self._reduced[order] > _ZERO])
        self._solver.deleteCols(len(gone), gone + self._first)
        self._known.difference_update(self.columns[index] for index in gone)
        self.columns = [column for column in self.columns if column in self._known]

    def warm_start(self, most: int) -> tuple[list[Column], Basis]:
        """The `most` likeliest columns for the next program, the basic first, and the basis."""
        basis = self._solver.getBasis()
        columns = np.minimum([status.value for status in basis.col_status], _AT_UPPER)
        rows = [min(status.value, _AT_UPPER) for status in basis.row_status]
        basic = columns[self._first :] == _BASIC
        order = np.argsort(np.where(basic, -math.inf, self._reduced), kind="stable")
        binding = {row: status for row, status in zip(self.rows, rows) if status != _BASIC}
        start = Basis(columns[: self.problem.m].tolist(), int(basic.sum()), binding)
        return [self.columns[index] for index in order[: max(most, start.basic)]], start

    def rises(self, choices: Sequence[tuple[Row, Row]], iterations: int) -> np.ndarray:
        """Strong branching: about how far each row of each pair would raise the value."""
        solver = self._solver
        basis = solver.getBasis()
        highs.configured(solver, simplex_strategy=_DUAL, simplex_iteration_limit=iterations)
        table = table_of(self.problem, [row for row, _ in choices])  # a pair differs only in limits
        lines = np.c_[
            table.opening,
            np.zeros((len(choices), len(self._artificial_rows))),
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
                solver.deleteRows(1, np.array([len(self.rows)]))
                solver.setBasis(basis)
        return rises
