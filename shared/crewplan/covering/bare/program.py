"""A cover model as OR-Tools holds it, for any of its linear and integer solvers."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import pywraplp

from crewplan.covering.bare.model import SHORTFALL_COST, CoverModel

SCIP = """
misc/catchctrlc = FALSE
presolving/maxrestarts = 0
propagating/probing/maxprerounds = 0
separating/maxrounds = 0
separating/maxroundsroot = 3
branching/relpscost/maxreliable = 1
branching/relpscost/inititer = 20
"""
"""These relaxations are slow to solve again, so SCIP's usual cuts and strong branching cost more than they save."""


class Program:
    """It starts with no columns. OR-Tools gives its objects no types."""

    def __init__(self, model: CoverModel, solver: str, parameters: str, *, is_linear: bool) -> None:
        self.solver: Any = pywraplp.Solver.CreateSolver(solver)
        self.solver.SetSolverSpecificParametersAsString(parameters)
        self.amounts: dict[int, Any] = {}
        self._model, self._is_linear = model, is_linear
        self._unit = model.dearest if is_linear else 1
        self._objective = self.solver.Objective()
        self._rows = [self.solver.Constraint(each, each if model.exact else np.inf) for each in model.demand.tolist()]

    def add(self, columns: Iterable[int]) -> None:
        for column in columns:
            self.amounts[column] = amount = self.solver.Var(0, 1, not self._is_linear, "")
            self._objective.SetCoefficient(amount, int(self._model.costs[column]) / self._unit)
            for row in self._model.columns[column]:
                self._rows[row].SetCoefficient(amount, 1)

    def allow_shortfall(self, rows: Iterable[int]) -> None:
        for row in rows:
            shortfall = self.solver.NumVar(0, np.inf, "")
            self._rows[row].SetCoefficient(shortfall, 1)
            self._objective.SetCoefficient(shortfall, SHORTFALL_COST * self._model.dearest / self._unit)

    def solve(self, seconds: float) -> int:
        """The solver's status."""
        self.solver.SetTimeLimit(max(1, int(1000 * seconds)))
        parameters = pywraplp.MPSolverParameters()
        if not self._is_linear:
            parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)
        return int(self.solver.Solve(parameters))

    def duals(self) -> NDArray[np.float64]:
        duals = self._unit * np.array([row.dual_value() for row in self._rows], np.float64)
        return duals if self._model.exact else duals.clip(0)

    def values(self) -> NDArray[np.float64]:
        """Of all the model's columns."""
        values = np.zeros(len(self._model.columns))
        values[list(self.amounts)] = [amount.solution_value() for amount in self.amounts.values()]
        return values
