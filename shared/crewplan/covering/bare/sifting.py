"""The linear relaxation of a zero-one model with far more columns than rows.

GLOP solves it on a working set, which takes in the columns of least reduced cost until none is negative.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crewplan.covering.bare.model import CoverModel, Whole
from crewplan.covering.bare.program import Program
from crewplan.covering.deadline import Deadline

TOLERANCE = 1e-9
COLUMNS_PER_ROW = 5
PRIMAL_SIMPLEX = "use_preprocessing: false"
"""Preprocessing would lose the last basis."""
DUAL_SIMPLEX = f"{PRIMAL_SIMPLEX} use_dual_simplex: true"


class Relaxation(NamedTuple):
    """With duals y: d = c - yA, and the bound y.b + sum of min(0, d_j), which holds whether y is optimal or not."""

    reduced_costs: NDArray[np.float64]
    bound: float
    amounts: NDArray[np.float64]

    def could_beat(self, cost: float) -> NDArray[np.bool_]:
        """The columns that a cheaper solution can hold: one with column j costs at least the bound plus d_j."""
        return self.bound + self.reduced_costs <= cost - 1

    def best_first(self, among: NDArray[np.bool_]) -> Whole:
        """These columns, by reduced cost."""
        columns = np.flatnonzero(among)
        return columns[np.argsort(self.reduced_costs[columns], kind="stable")]


class Sifter:
    def __init__(self, model: CoverModel) -> None:
        self.model = model
        self.fixed: list[int] = []
        self._program = Program(model, "GLOP", PRIMAL_SIMPLEX, is_linear=True)
        self._program.allow_shortfall(range(len(model.demand)))

    def fix(self, columns: Iterable[int]) -> None:
        """Holds these columns of the working set at 1. The bound remains one of the whole model."""
        for column in columns:
            self._program.amounts[column].SetLb(1)
            self.fixed.append(column)
        self._program.solver.SetSolverSpecificParametersAsString(DUAL_SIMPLEX)

    def solve(self, deadline: Deadline) -> Relaxation:
        """If time runs out: the best duals so far, and the latest amounts."""
        model, program = self.model, self._program
        best = self._priced(np.zeros(len(model.demand)))
        # The bound counts every column, so even one that no solution can hold must be priced out.
        may_enter = model.can_join(self.fixed) if self.fixed else np.ones(len(model.columns), np.bool_)
        may_enter[list(program.amounts)] = False
        amounts = best.amounts
        while deadline.seconds_left and program.solve(deadline.seconds_left) == program.solver.OPTIMAL:
            latest, amounts = self._priced(program.duals()), program.values()
            best = max(latest, best, key=lambda relaxation: relaxation.bound)
            wanted = latest.best_first(may_enter & (latest.reduced_costs < -TOLERANCE * model.dearest)).tolist()
            if not wanted:
                break
            entering = model.first_for_each_row(wanted, COLUMNS_PER_ROW) or wanted
            program.add(entering)
            may_enter[entering] = False
            program.solver.SetSolverSpecificParametersAsString(PRIMAL_SIMPLEX)
        return best._replace(amounts=amounts)

    def _priced(self, duals: NDArray[np.float64]) -> Relaxation:
        demand = self.model.demand
        reduced_costs = self.model.costs - self.model.column_sums(duals)
        rounding = TOLERANCE * (np.abs(duals) @ demand + 1)
        bound = float(duals @ demand + reduced_costs.clip(max=0).sum() - rounding)
        return Relaxation(reduced_costs, bound, np.zeros(len(reduced_costs)))
