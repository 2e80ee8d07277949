"""Column generation: the master's duals go to the pricer, and lines that would lower its cost come back."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from crewplan.compiled import Flags, Floats
from crewplan.covering.columns import Columns
from crewplan.covering.deadline import Deadline
from crewplan.covering.master import Master
from crewplan.covering.problem import Need, Problem
from crewplan.generation.pricing import CLOSED, Effort, Pricer, Prices

TIE_BREAK = 1e-8
"""The least cost of a minute of positioning. Too small to matter to the headcount, it rules out idle travel."""

WORTHWHILE_GAIN = 1e-4
NEARLY_BEST = 0.97
LINES_PER_ROW = 1.2
POOL_PER_ROW = 4
SMALLEST_POOL = 400


class Round(NamedTuple):
    value: float
    """Of the relaxation over the columns at hand, in members."""
    gain: float
    """What the best new line would save, as a share of a member."""

    @property
    def outlook(self) -> float:
        """How far the value could still fall, if the pricer missed no better line. An estimate, never a bound."""
        return self.value / (1 + self.gain)


class Generator:
    """What every stage of a group's search works with."""

    def __init__(self, problem: Problem, pricer: Pricer, deadline: Deadline, random: np.random.Generator) -> None:
        self.problem = problem
        self.pricer = pricer
        self.deadline = deadline
        self.random = random

    def lines(self, need: Need, values: Floats, effort: Effort, threshold: float) -> Columns:
        """Lines over the rows that are still needed, which earn more than `threshold`."""
        most = self._lines_a_shard(need.seats > 0)
        return self._offered(Prices(np.where(need.seats > 0, values, CLOSED), TIE_BREAK, threshold, most, effort))

    def near_best(self, master: Master) -> Columns:
        """Many lines that earn nearly a member. They hold duals in place that are good already."""
        most = POOL_PER_ROW * self._lines_a_shard(master.open_rows)
        rows = np.where(master.need.seats > 0, master.duals, CLOSED)
        return self._offered(Prices(rows, TIE_BREAK, NEARLY_BEST, most, Effort.BROAD))

    def rounds(self, master: Master, effort: Effort, most: int) -> Iterator[Round]:
        """Solve and price in turn, until the caller has seen enough."""
        for _ in range(most):
            master.steady_duals()
            master.prune(max(SMALLEST_POOL, POOL_PER_ROW * int(master.open_rows.sum())))
            prices = Prices(
                rows=np.where(master.need.seats > 0, master.duals, CLOSED),
                positioning_cost=max(master.positioning_cost, TIE_BREAK),
                threshold=1 + WORTHWHILE_GAIN,
                max_lines=self._lines_a_shard(master.open_rows),
                effort=effort,
                followers=master.ties.followers,
            )
            lines = self._offered(prices)
            gains = -master.reduced_costs(lines)
            master.add(lines[gains > 0])
            yield Round(master.value, gains.max(initial=0))

    def _lines_a_shard(self, is_open: Flags) -> int:
        return max(3, round(LINES_PER_ROW * int(is_open.sum()) / len(self.problem.shards)))

    def _offered(self, prices: Prices) -> Columns:
        return Columns.offered(self.problem.shards, self.pricer.price(self.problem.shards, prices))
