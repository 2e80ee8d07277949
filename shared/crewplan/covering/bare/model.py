"""The caller's model with whole costs, and the sums over its matrix that every method needs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

Whole = NDArray[np.int64]
SHORTFALL_COST = 20
"""Of a row left short, in units of the dearest column. It lets a search pass through choices that are no solution."""


@dataclass(frozen=True, eq=False)
class CoverModel:
    columns: Sequence[Sequence[int]]
    costs: Whole
    demand: Whole
    exact: bool

    @cached_property
    def lengths(self) -> Whole:
        return np.fromiter(map(len, self.columns), np.int64)

    @cached_property
    def entries(self) -> tuple[Whole, Whole]:
        """The row and the column of each one in the matrix, column by column."""
        rows = np.fromiter(chain.from_iterable(self.columns), np.int64)
        return rows, np.repeat(np.arange(len(self.columns)), self.lengths)

    @cached_property
    def holders(self) -> list[Whole]:
        """For each row, the columns that hold it."""
        rows, owners = self.entries
        ends = np.bincount(rows, minlength=len(self.demand)).cumsum()
        return np.split(owners[np.argsort(rows, kind="stable")], ends)[:-1]

    @cached_property
    def dearest(self) -> int:
        return int(np.abs(self.costs).max(initial=1))

    def column_sums(self, of_rows: NDArray[Any]) -> NDArray[Any]:
        rows, owners = self.entries
        return np.bincount(owners, of_rows[rows], len(self.columns))

    def cost_of(self, chosen: Sequence[int]) -> int:
        return int(self.costs[list(chosen)].sum())

    def left_by(self, chosen: Sequence[int]) -> Whole:
        """The demand that these columns leave. It is negative where they exceed it."""
        rows = np.fromiter(chain.from_iterable(self.columns[column] for column in chosen), np.int64)
        return self.demand - np.bincount(rows, minlength=len(self.demand))

    def is_met_by(self, chosen: Sequence[int]) -> bool:
        left = self.left_by(chosen)
        return not (left if self.exact else left > 0).any()

    def can_join(self, chosen: Sequence[int]) -> NDArray[np.bool_]:
        """The other columns that a solution which holds these could have a use for."""
        left = self.left_by(chosen)
        useful: NDArray[np.bool_] = (
            self.column_sums(left <= 0) == 0 if self.exact else (self.column_sums(left > 0) > 0) | (self.costs < 0)
        )
        useful[list(chosen)] = False
        return useful

    def restricted(self, kept: Sequence[int], demand: Whole | None = None) -> "CoverModel":
        columns = [self.columns[column] for column in kept]
        return CoverModel(columns, self.costs[list(kept)], self.demand if demand is None else demand, self.exact)

    def first_for_each_row(self, ordered: Sequence[int], count: int) -> list[int]:
        """The first few of these columns for each row. The very first ones alone would all crowd on the same rows."""
        wanted_for, taken = [count] * len(self.demand), []
        for column in ordered:
            if any(map(wanted_for.__getitem__, self.columns[column])):
                taken.append(column)
                for row in self.columns[column]:
                    wanted_for[row] = max(wanted_for[row] - 1, 0)
        return taken
