"""The covering model over a growing set of columns, for GLOP or SCIP.

minimise    sum of x_j
subject to  each row is taken as often as it has seats, or more often if the surplus can ride as a deadhead
            no class or base has more lines than it has members
"""

import math
from typing import Any

import numpy as np
from ortools.linear_solver import pywraplp

from benchmarks.baselines.contest import Contest
from crewplan.compiled import Floats
from crewplan.covering.columns import Columns
from crewplan.covering.problem import Problem
from crewplan.model.line import Line

TOLERANCE = 1e-6


class CoveringModel:
    def __init__(self, problem: Problem, solver_name: str) -> None:
        self.problem = problem
        self.solver = solver = pywraplp.Solver.CreateSolver(solver_name)
        self.seats = [
            solver.Constraint(seats, math.inf if math.isfinite(riding) else seats)
            for seats, riding in zip(problem.need.seats.tolist(), problem.riding_minutes, strict=True)
        ]
        self.limits = [solver.Constraint(-math.inf, room) for room in problem.need.room.tolist()]
        self.columns = Columns.none()
        self.amounts: list[Any] = []

    def add(self, columns: Columns, *, whole: bool = False) -> None:
        most_seats = columns.highest(self.problem.need.seats).tolist()
        for column, usage in enumerate(self.problem.usage(columns)):
            amount = self.solver.IntVar(0, most_seats[column], "") if whole else self.solver.NumVar(0, math.inf, "")
            self.solver.Objective().SetCoefficient(amount, 1)
            for row in columns.rows_of(column).tolist():
                self.seats[row].SetCoefficient(amount, 1)
            for limit in np.flatnonzero(usage):
                self.limits[limit].SetCoefficient(amount, 1)
            self.amounts.append(amount)
        self.columns += columns

    def solve(self, seconds: float, parameters: Any) -> int:
        self.solver.SetTimeLimit(max(1, int(1000 * seconds)))
        return int(self.solver.Solve(parameters))

    def values(self) -> Floats:
        return np.array([amount.solution_value() for amount in self.amounts])

    def chosen(self) -> Columns:
        """Of a solution in whole numbers."""
        copies = self.values().round().astype(int)
        return self.problem.without_surplus(self.problem.need, self.columns[np.repeat(np.arange(len(copies)), copies)])


def legal_lines(problem: Problem, chosen: Columns) -> list[Line]:
    """None at all if they leave a seat empty or exceed a limit."""
    is_legal = chosen and problem.score(problem.need, chosen).is_legal
    return [problem.line(chosen, column) for column in range(len(chosen))] if is_legal else []


def fewest_of(contest: Contest, columns: Columns, start: Columns) -> tuple[list[Line], int]:
    """The fewest lines that SCIP finds among `columns` and the plan `start`, and its bound on such choices."""
    problem = contest.problem
    model = CoveringModel(problem, "SCIP")
    model.add(start + columns, whole=True)
    if start:
        model.solver.SetHint(model.amounts, [1] * len(start) + [0] * len(columns))
    model.solver.SetSolverSpecificParametersAsString(f"misc/catchctrlc = FALSE\nlimits/primal = {contest.enough}")
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)

    if model.solve(contest.seconds_left, parameters) not in (pywraplp.Solver.OPTIMAL, pywraplp.Solver.FEASIBLE):
        return [], 0
    return legal_lines(problem, model.chosen()), max(0, math.ceil(model.solver.Objective().BestBound() - TOLERANCE))
