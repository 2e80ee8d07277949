"""Ties: pairs of flights that one member must operate in a row, in one duty.

The relaxation spreads itself over thousands of lines, but most of them agree on the connections within a duty. To
settle a connection that has nine tenths of a member costs far less than to settle a whole line that has one fifth.
A chain of tied flights is one row to the master and one step to the kernel, so each tie also makes both faster.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewplan.compiled import Flags, Floats, Ints
from crewplan.covering.columns import Columns
from crewplan.covering.problem import Need, Problem
from crewplan.generation.kernel.records import NONE

IN_USE = 1e-4
"""The least amount of a column that counts."""
MOST_LOST = 0.5
"""Of a member, along one chain. While less is lost, some column in use still holds the whole chain."""


@dataclass(frozen=True, eq=False)
class Ties:
    followers: Ints
    """For each row, the one that is tied behind it, or NONE."""

    @classmethod
    def none(cls, row_count: int) -> "Ties":
        return cls(np.full(row_count, NONE, np.int32))

    def __len__(self) -> int:
        return int(np.count_nonzero(self.followers != NONE))

    @cached_property
    def heads(self) -> Ints:
        """For each row, the first of its chain."""
        heads = np.arange(len(self.followers), dtype=np.int32)
        leaders = np.flatnonzero(self.followers != NONE)
        heads[self.followers[leaders]] = leaders
        while (heads != heads[heads]).any():
            heads = heads[heads]
        return heads

    @cached_property
    def is_head(self) -> Flags:
        return np.asarray(self.heads == np.arange(len(self.heads)))

    def gathered(self, by_row: Floats) -> Floats:
        """Each chain's sum, at its head."""
        return np.bincount(self.heads, by_row, len(by_row)).astype(np.float64)

    def whole_chains(self, columns: Columns) -> Flags:
        """For each entry of the columns, whether its column holds the rest of its chain too."""
        rows = columns.rows
        continues = self.followers[np.roll(rows, 1)] == rows
        continues[columns.offsets[:-1]] = False
        stretches = np.cumsum(~continues) - 1
        return np.asarray(np.bincount(stretches)[stretches] == np.bincount(self.heads)[self.heads[rows]])

    def tightened(self, problem: Problem, need: Need, columns: Columns, amounts: Floats, budget: float) -> "Ties":
        """With the connections that are used most, until the members who would connect otherwise add up to `budget`."""
        used, amounts = columns[amounts > IN_USE], amounts[amounts > IN_USE]
        firsts, seconds, flows = _connections(problem, used, amounts)
        may_be_tied = (need.seats == 1) & np.isfinite(problem.riding_minutes)
        is_free = may_be_tied[firsts] & may_be_tied[seconds] & (self.followers[firsts] == NONE) & self.is_head[seconds]
        candidates = np.flatnonzero(is_free & (flows > 1 - MOST_LOST))
        followers, heads, lost = self.followers.copy(), self.heads.copy(), np.zeros(len(self.heads))
        for each in candidates[np.argsort(-flows[candidates], kind="stable")].tolist():
            first, second, loss = firsts[each], seconds[each], max(1 - flows[each], 0)
            chain_loss = lost[heads[first]] + lost[second] + loss
            if budget > 0 and followers[first] == NONE and heads[second] == second and chain_loss < MOST_LOST:
                followers[first], lost[heads[first]] = second, chain_loss
                heads[heads == second] = heads[first]
                budget -= loss
        # Amounts that are still far from a solution can suggest a chain that no line holds, and that may be illegal.
        is_held = np.isin(np.arange(len(heads)), used.rows[Ties(followers).whole_chains(used)])
        return Ties(np.where(is_held, followers, self.followers))


def _connections(problem: Problem, used: Columns, amounts: Floats) -> tuple[Ints, Ints, Floats]:
    """The pairs of flights that the columns connect, and the amount of each: at most one member."""
    follows = np.ones(len(used.rows), bool)
    follows[used.offsets[:-1]] = False
    pairs = np.roll(used.rows, 1).astype(np.int64) * problem.row_count + used.rows
    pairs, which = np.unique(pairs[follows], return_inverse=True)
    flows = np.bincount(which, np.repeat(amounts, used.sizes)[follows]).astype(np.float64)
    firsts, seconds = (rows.astype(np.int32) for rows in np.divmod(pairs, problem.row_count))
    cover = np.bincount(used.rows, np.repeat(amounts, used.sizes), problem.row_count)
    flows /= np.maximum(cover[firsts], cover[seconds]).clip(1)
    connects = problem.network.connects(firsts, seconds)
    return firsts[connects], seconds[connects], flows[connects]
