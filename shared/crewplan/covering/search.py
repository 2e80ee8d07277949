"""The search for one type and rank: a first plan, a bound, the fewest lines, and then the best of those."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from crewplan.compiled import Floats
from crewplan.covering.bound import free_bound, whole_members
from crewplan.covering.columns import Columns
from crewplan.covering.diving import dive
from crewplan.covering.finish import choose_fewest, every_line
from crewplan.covering.generator import Generator
from crewplan.covering.master import Master
from crewplan.covering.neighbourhoods import fewer_lines, repaired
from crewplan.covering.positioning import less_positioning
from crewplan.covering.problem import Need
from crewplan.covering.relaxation import VALUE_TOLERANCE, Proof, prove, relax
from crewplan.covering.start import first_lines, workload
from crewplan.generation.pricing import Effort
from crewplan.model.progress import Stage

LAST_DIVE_TIME_SHARE, DIVE_TIME_SHARE = 0.6, 0.85
"""By when a dive must begin, and end."""
MORE_DIVES, DIVE_LOSS = 2, 0.01
"""Dives differ by a member or so. One that loses more than this share, and more than one member, is tried again."""
ENUMERATED_NODES = 10_000

NEWCOMER_SHARE = 0.5
"""Of its workload, as a first price for a row that an earlier plan did not have. Too low a price upsets no other."""
USUAL_GAP = 0.015
"""An earlier plan that lay further above its bound than this share is no yardstick."""


@dataclass(frozen=True)
class Standing:
    """The best that is known. Its lines may still leave seats empty or exceed a class limit: see `Problem.score`."""

    stage: Stage
    lines: Columns
    lower_bound: int
    weights: Floats
    """For each row, its part of the bound before that is rounded up."""


class Search:
    def __init__(
        self, generator: Generator, need: Need, on_change: Callable[[Standing], None] = lambda _: None
    ) -> None:
        self._generator, self._problem, self._need = generator, generator.problem, need
        self._on_change = on_change
        self._duals = workload(self._problem)
        self._seen = Columns.none()
        self._is_enumerated = self._has_carried_lines = False
        no_weights = np.zeros(self._problem.row_count)
        self.standing = Standing(Stage.STARTING, Columns.none(), free_bound(self._problem, need), no_weights)

    @property
    def is_legal(self) -> bool:
        return self._meets(math.inf)

    def start(self, head_start: Columns) -> Standing:
        """A first plan, which keeps the lines of `head_start`. It is finished whatever the clock says."""
        self._has_carried_lines |= bool(head_start.is_carried.any())
        rest, self._seen = first_lines(self._generator, self._problem.left_after(self._need, head_start))
        self._offer(head_start + rest)
        return self.standing

    def fewest_lines(self) -> Standing:
        """The bound is proved beside the dive, so that each has a core while the other solves its master."""
        master = self._relaxed(self._first_master(), Effort.QUICK)
        proving, deadline = master.copy(), self._generator.deadline
        with ThreadPoolExecutor(1, thread_name_prefix="proof") as beside, deadline.interrupting_on_error():
            proof = beside.submit(copy_context().run, self._prove_beside, proving)
            self._dive(master)
            self._adopt(proof.result(), proving)
        for _ in range(MORE_DIVES):
            is_close = self._meets(max(proving.value * (1 + DIVE_LOSS), self.standing.lower_bound + 1))
            if is_close or deadline.has_passed(LAST_DIVE_TIME_SHARE):
                break
            self._dive(proving.copy())
        self._search_neighbourhoods()
        return self.standing

    def fewest_changes(self, weights: Floats, gap: int) -> Standing:
        """Mend a start that holds the lines of an earlier plan, which had these weights and lay `gap` above its bound.

        The search ends as close to the bound as that, or one member further. Only if it cannot are all lines freed.
        """
        master = self._first_master()
        is_known = ~np.isnan(weights) & (self._need.seats > 0)
        master.duals[~is_known] *= NEWCOMER_SHARE if is_known.any() else 1
        master.duals[is_known] = weights[is_known] / self._need.seats[is_known]
        master.add(self._generator.near_best(master))
        self._relaxed(master, Effort.THOROUGH if is_known.any() else Effort.QUICK)
        self._adopt(prove(self._generator, master), master)
        bound = self.standing.lower_bound
        goal = bound + min(gap, math.ceil(USUAL_GAP * bound))
        for lines in repaired(self._generator, self._need, self.standing.lines, self._duals, goal):
            self._offer(lines)
        if not self._meets(goal + 1):
            self._dive(master)
            self._search_neighbourhoods()
        return self.standing

    def _first_master(self) -> Master:
        lines, work = self.standing.lines, workload(self._problem)
        master = Master(self._problem, self._need, work * len(lines) / (work @ self._need.seats))
        master.add(lines, amount=1)
        master.add(self._seen)
        return master

    def _relaxed(self, master: Master, first_effort: Effort) -> Master:
        self._update(stage=Stage.BOUNDING)
        relax(self._generator, master, first_effort)
        return master

    def _prove_beside(self, master: Master) -> Proof:
        """It runs on a thread of its own, so it must leave the standing and the random draws alone."""
        with self._generator.deadline.interrupting_on_error():
            return prove(self._generator, master)

    def _adopt(self, proof: Proof, master: Master) -> None:
        self._duals = master.duals.copy()
        earned = proof.duals * self._need.seats
        self._update(
            stage=Stage.COVERING,
            lower_bound=max(self.standing.lower_bound, whole_members(proof.members)),
            weights=earned * proof.members / earned.sum() if proof.members > 0 else self.standing.weights,
        )

    def _dive(self, master: Master) -> None:
        bound = self.standing.lower_bound
        if not self._meets(bound):
            master.solve()
            target = max(bound, whole_members(master.value - VALUE_TOLERANCE))
            self._offer(dive(self._generator, master, target, DIVE_TIME_SHARE))

    def _search_neighbourhoods(self) -> None:
        bound = self.standing.lower_bound
        for lines in fewer_lines(self._generator, self._need, self.standing.lines, self._duals, bound):
            self._offer(lines)

    def settle_by_enumeration(self) -> Standing:
        """Close what gap is left with the paper's own method, if the programme is small enough for it."""
        if not self._meets(self.standing.lower_bound) and (columns := every_line(self._generator)):
            most = len(self.standing.lines) - 1 if self.is_legal else self._need.seats.sum()
            lines, bound = choose_fewest(self._generator, self._need, columns, int(most), ENUMERATED_NODES)
            if lines:
                self._offer(lines)
            if self.is_legal:
                self._is_enumerated = True
                self._update(lower_bound=whole_members(max(bound, self.standing.lower_bound)))
        return self.standing

    def trim_positioning(self) -> Standing:
        self._update(stage=Stage.POLISHING)
        is_spared = self.standing.lines.is_carried & self._has_carried_lines
        spared, others = self.standing.lines[is_spared], self.standing.lines[~is_spared]
        for lines in less_positioning(
            self._generator, self._problem.left_after(self._need, spared), others, self._duals
        ):
            if self._is_enumerated:  # pricing knows more ways to position than the enumeration's bound is over
                self._update(lower_bound=min(self.standing.lower_bound, len(spared + lines)))
            self._offer(spared + lines)
        return self.standing

    def _meets(self, headcount: float) -> bool:
        score = self._problem.score(self._need, self.standing.lines)
        return score.is_legal and score.headcount <= headcount

    def _offer(self, lines: Columns) -> None:
        if self._problem.score(self._need, lines) < self._problem.score(self._need, self.standing.lines):
            self._update(lines=lines)

    def _update(self, **changes: Any) -> None:
        self.standing = replace(self.standing, **changes)
        if self._has_carried_lines and self._meets(self.standing.lower_bound - 1):
            # A planner's own lines may position in ways that the bound is not over. They have shown that they do.
            no_weights = np.zeros(self._problem.row_count)
            self.standing = replace(
                self.standing, lower_bound=free_bound(self._problem, self._need), weights=no_weights
            )
        self._on_change(self.standing)
