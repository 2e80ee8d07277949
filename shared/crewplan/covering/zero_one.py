"""The bare zero-one model, solved exactly with the SCIP of OR-Tools.

minimise    c.x
subject to  least_i <= sum of x_j over the columns that hold row i <= most_i,    x_j whole, from 0 to a limit
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

BOUND_TOLERANCE = 1e-6


@dataclass(frozen=True)
class ZeroOneModel:
    columns: Sequence[Sequence[int]]
    costs: Sequence[int]
    least: Sequence[int]
    most: Sequence[int | None]
    copies: Sequence[int]
    """How often each column may be chosen."""

    def restricted(self, kept: Sequence[int]) -> "ZeroOneModel":
        columns, costs, copies = self.columns, self.costs, self.copies
        return replace(
            self, columns=[columns[j] for j in kept], costs=[costs[j] for j in kept], copies=[copies[j] for j in kept]
        )


class Outcome(NamedTuple):
    chosen: list[int] | None
    """A column stands as often as it is chosen. None if no solution was found."""
    lower_bound: float
    """Infinite if there is no solution."""


def solve_zero_one(model: ZeroOneModel, seconds: float, *, nodes: int = -1, hint: Sequence[int] = ()) -> Outcome:
    """A search that `nodes` stops, and not the clock, gives the same answer each time."""
    from ortools.linear_solver import pywraplp  # many plans are made without it

    solver = pywraplp.Solver.CreateSolver("SCIP")
    rows = add_rows(solver, model)
    amounts = [solver.IntVar(0, copies, "") for copies in model.copies]
    for amount, cost, held in zip(amounts, model.costs, model.columns, strict=True):
        solver.Objective().SetCoefficient(amount, cost)
        for row in held:
            rows[row].SetCoefficient(amount, 1)
    if hint:
        times_hinted = Counter(hint)
        solver.SetHint(amounts, [times_hinted[column] for column in range(len(amounts))])

    solver.SetTimeLimit(max(1, int(1000 * seconds)))
    solver.SetSolverSpecificParametersAsString(f"misc/catchctrlc = FALSE\nlimits/totalnodes = {nodes}")
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)
    status = solver.Solve(parameters)
    if status not in (solver.OPTIMAL, solver.FEASIBLE):
        return Outcome(None, math.inf if status == solver.INFEASIBLE else -math.inf)
    chosen = [column for column, amount in enumerate(amounts) for _ in range(round(amount.solution_value()))]
    if status == solver.OPTIMAL:
        return Outcome(chosen, sum(model.costs[column] for column in chosen))
    bound = solver.Objective().BestBound()
    return Outcome(chosen, math.ceil(bound - BOUND_TOLERANCE * (1 + abs(bound))))


def add_rows(solver: Any, model: ZeroOneModel) -> list[Any]:
    """The model's rows, still empty. OR-Tools gives these objects no types."""
    limits = zip(model.least, model.most, strict=True)
    return [solver.Constraint(int(least), solver.infinity() if most is None else int(most)) for least, most in limits]
