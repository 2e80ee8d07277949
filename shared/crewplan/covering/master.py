"""The linear relaxation over the columns at hand, kept warm from one round of pricing to the next."""

import numpy as np

from crewplan.compiled import Flags, Floats
from crewplan.covering.columns import Columns
from crewplan.covering.kernel.primal_dual import Point, Program, restart
from crewplan.covering.problem import Need, Problem
from crewplan.covering.ties import IN_USE, Ties

SHORTFALL_COST = 10.0
"""In members, of a seat left empty or a line too many under a limit. So the relaxation always has a solution."""

EVEN_STEPS = 0.3
"""The size of the duals' steps against that of the amounts, at which the two converge together."""
STEADY_STEPS = 0.04
"""Duals that move this little stay near the last round's, and are violated by few columns. That halves the rounds."""

STANDSTILL, MOST_SOLVES = 0.001, 20


class Master:
    """A line costs one member, plus `positioning_cost` for each minute that it positions."""

    def __init__(self, problem: Problem, need: Need, duals: Floats) -> None:
        self.problem = problem
        self.need = need
        self.positioning_cost = 0.0
        self.columns = Columns.none()
        self.amounts = np.zeros(0)
        self.ties = Ties.none(problem.row_count)
        self.duals = duals.copy()
        self.limit_duals = np.zeros(len(need.room))

    @property
    def costs(self) -> Floats:
        return 1 + self.positioning_cost * self.columns.positioning

    @property
    def open_rows(self) -> Flags:
        """Those that are still needed. The head of a chain stands for all its rows."""
        return (self.need.seats > 0) & self.ties.is_head

    @property
    def value(self) -> float:
        return float(self.duals @ self.need.seats.clip(0) + self.limit_duals @ self.need.room.clip(0))

    def reduced_costs(self, columns: Columns) -> Floats:
        earned = columns.total(self.duals) + self.problem.usage(columns) @ self.limit_duals
        return 1 + self.positioning_cost * columns.positioning - earned

    def add(self, columns: Columns, amount: float = 0) -> int:
        """Returns how many of the columns were new."""
        before = len(self.columns)
        self._merge(self.columns + columns, np.concatenate([self.amounts, np.full(len(columns), amount)]))
        return len(self.columns) - before

    def copy(self) -> "Master":
        twin = Master(self.problem, self.need, self.duals)
        twin.columns, twin.ties, twin.positioning_cost = self.columns, self.ties, self.positioning_cost
        twin.take_solution(self)
        return twin

    def take_solution(self, twin: "Master") -> None:
        self.amounts, self.duals, self.limit_duals = twin.amounts.copy(), twin.duals.copy(), twin.limit_duals.copy()

    def fix(self, lines: Columns) -> None:
        """Take the lines out of the problem. The columns give up the rows that are then full."""
        self.need = self.problem.left_after(self.need, lines)
        is_open = self.need.seats[self.columns.rows] > 0
        columns, left = self.columns.keeping(is_open, self.problem.riding_minutes)
        self._merge(columns, self.amounts[left])

    def tie(self, ties: Ties) -> None:
        """A column gives up each chain that it holds only a part of."""
        self.ties, self.duals = ties, ties.gathered(self.duals)
        columns, left = self.columns.keeping(ties.whole_chains(self.columns), self.problem.riding_minutes)
        self._merge(columns, self.amounts[left])

    def _merge(self, columns: Columns, amounts: Floats) -> None:
        """Of columns with the same rows, the one that positions least stands for all."""
        order = np.argsort(columns.positioning, kind="stable")
        _, first, group = np.unique(self.problem.fingerprints(columns)[order], return_index=True, return_inverse=True)
        self.columns = columns[order[first]]
        self.amounts = np.bincount(group, amounts[order], len(first)).astype(np.float64)

    def prune(self, size: int) -> None:
        """Keep the columns in use, and then those of least reduced cost."""
        if len(self.columns) > size:
            merit = np.where(self.amounts > IN_USE, -np.inf, self.reduced_costs(self.columns))
            keep = merit <= np.partition(merit, size)[size]
            self.columns, self.amounts = self.columns[keep], self.amounts[keep]

    def solve(self, iterations: int = 120, restarts: int = 2, balance: float = EVEN_STEPS) -> None:
        """For the value and the amounts."""
        is_open = self.open_rows
        program = self._program(is_open, balance)
        solution = Point(self.amounts, np.concatenate([self.duals[is_open], self.limit_duals]))
        for _ in range(restarts):
            restart(program, solution, iterations)
        self.duals[is_open], self.limit_duals = np.split(solution.y, [np.count_nonzero(is_open)])

    def solve_out(self) -> None:
        """Until the value stands still. Where a few rows are barely short, their duals creep up for a long time."""
        for _ in range(MOST_SOLVES):
            before = self.value
            self.solve()
            if abs(self.value - before) < STANDSTILL * max(before, 1):
                return

    def steady_duals(self) -> None:
        """For pricing. The value then lags a little below that of the relaxation."""
        self.solve(balance=STEADY_STEPS)

    def sharpen_duals(self) -> None:
        """A bound loses by the column that the duals violate most, so take many small dual steps before proving one."""
        self.solve(iterations=200, restarts=3, balance=STEADY_STEPS / 2)

    def _program(self, is_open: Flags, balance: float) -> Program:
        """The open rows, renumbered, and then one row for each limit."""
        columns, need = self.columns, self.need
        open_count, limit_count = np.count_nonzero(is_open), len(need.room)
        counts = is_open[columns.rows]
        rows, sizes = (
            (np.cumsum(is_open) - 1)[columns.rows[counts]],
            np.add.reduceat(counts, columns.offsets[:-1], dtype=np.int32),
        )
        if limit_count:
            column, limit = np.nonzero(self.problem.usage(columns))
            rows = np.insert(rows, np.cumsum(sizes)[column], open_count + limit)
            sizes = sizes + np.bincount(column, minlength=len(columns))

        riding = self.ties.gathered(self.problem.riding_minutes)[is_open]
        surplus_costs = np.full(open_count, SHORTFALL_COST)
        np.multiply(riding, self.positioning_cost, out=surplus_costs, where=np.isfinite(riding))
        balance /= sizes.mean() if len(sizes) else 1
        return Program(
            offsets=np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32),
            rows=rows.astype(np.int32),
            costs=self.costs,
            demand=np.concatenate([need.seats[is_open], need.room.clip(0)]).astype(np.float64),
            low=-np.concatenate([surplus_costs, np.full(limit_count, SHORTFALL_COST)]),
            high=np.concatenate([np.full(open_count, SHORTFALL_COST), np.zeros(limit_count)]),
            column_steps=1 / balance / sizes,
            row_steps=balance / np.bincount(rows, minlength=open_count + limit_count).clip(1),
        )
