"""Textbook column generation: a simplex master, priced to its optimum, then one integer solve on its columns.

It is given crewplan's pricer and threads, so the two differ only in the master and in the way to whole numbers. The
master starts from a greedy plan, keeps its basis from round to round, and takes many columns a round. Pricing is
heuristic for as long as that finds columns. Exact pricing gives the bound y.b / (the best line's value), and the
rounds end as soon as that bound and the master's value round up to the same number.

The integer solve prices no further. It rounds the master's solution, and SCIP goes on from there: left to itself, SCIP
is slow to find any good choice.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from ortools.linear_solver import pywraplp

from benchmarks.baselines.contest import Answer, Contest
from benchmarks.baselines.covering_model import TOLERANCE, CoveringModel, fewest_of, legal_lines
from crewplan.compiled import Flags, Floats
from crewplan.covering.columns import Columns
from crewplan.covering.problem import Problem
from crewplan.generation.pricing import CLOSED, Effort, Pricer, Prices

MASTER_TIME_SHARE = 0.7
"""Then the integer solve begins, even if the master has not converged, unless its value is still more than enough."""
COLUMNS_PER_ROW = 0.25
NEARLY_WHOLE = 0.7
EMPTY_SEAT_COST = 100
LEAST_GAIN = {Effort.QUICK: 0.02, Effort.BROAD: 0.005, Effort.THOROUGH: 0.002, Effort.EXACT: TOLERANCE}
"""The next effort takes over when no new line saves this share of a member."""


@dataclass(frozen=True)
class Duals:
    value: float
    rows: Floats
    limits: Floats


class Master(CoveringModel):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem, "GLOP")
        for row in self.seats:
            empty = self.solver.NumVar(0, math.inf, "")
            row.SetCoefficient(empty, 1)
            self.solver.Objective().SetCoefficient(empty, EMPTY_SEAT_COST)

    def duals(self, seconds: float) -> Duals | None:
        """None if time runs out."""
        if not self._solve_again(seconds, pywraplp.MPSolverParameters.PRIMAL):
            return None
        rows, limits = (np.array([row.dual_value() for row in part]) for part in (self.seats, self.limits))
        return Duals(self.solver.Objective().Value(), rows, limits)

    def rounded(self, contest: Contest) -> Columns:
        """Rounds up the largest fractions and solves again, until none is left. No lines at all if that fails."""
        algorithm = pywraplp.MPSolverParameters.PRIMAL
        while self._solve_again(contest.seconds_left, algorithm):
            amounts = self.values()
            fractions = amounts - np.floor(amounts + TOLERANCE)
            if fractions.max(initial=0) < TOLERANCE:
                return self.chosen()
            for column in {fractions.argmax(), *np.flatnonzero(fractions > NEARLY_WHOLE)}:
                self.amounts[column].SetLb(math.ceil(amounts[column]))
            algorithm = pywraplp.MPSolverParameters.DUAL
        return Columns.none()

    def _solve_again(self, seconds: float, algorithm: int) -> bool:
        parameters = pywraplp.MPSolverParameters()
        parameters.SetIntegerParam(parameters.PRESOLVE, parameters.PRESOLVE_OFF)  # presolve would lose the basis
        parameters.SetIntegerParam(parameters.LP_ALGORITHM, algorithm)
        return seconds > 0 and bool(self.solve(seconds, parameters) == pywraplp.Solver.OPTIMAL)


def solve(pricer: Pricer, contest: Contest) -> Answer:
    problem = contest.problem
    start = _greedy_plan(pricer, problem)
    best = Answer(legal_lines(problem, start))
    if best.has_at_most(contest.enough):
        return best

    master = Master(problem)
    master.add(start)
    bound, remark = _generate(pricer, master, contest)
    rounded = master.rounded(contest)
    if (answer := Answer(legal_lines(problem, rounded))).beats(best):
        best, start = answer, rounded
    if contest.seconds_left and not best.has_at_most(max(contest.enough, bound)):
        lines, _ = fewest_of(replace(contest, enough=max(contest.enough, bound)), master.columns, start)
        if (answer := Answer(lines)).beats(best):
            best = answer
    return replace(best, lower_bound=bound, remark=remark)


def _generate(pricer: Pricer, master: Master, contest: Contest) -> tuple[int, str]:
    """Solves and prices in turn. Gives the bound, and a remark if the master has not converged."""
    problem, kept_back = contest.problem, (1 - MASTER_TIME_SHARE) * contest.seconds_left
    efforts, rounds, bound, value = list(LEAST_GAIN), 0, 0, math.inf
    while efforts:
        cannot_be_enough = 0 < contest.enough < value - TOLERANCE
        if not (duals := master.duals(contest.seconds_left - (0 if cannot_be_enough else kept_back))):
            return bound, f"master cut off at {value:.1f} after {rounds} rounds"
        rounds, value = rounds + 1, duals.value
        columns, ceiling = _price(pricer, problem, problem.need.seats > 0, duals.rows, efforts[0], threshold=1)
        bound = max(bound, math.ceil(duals.rows @ problem.need.seats / max(ceiling, 1) - TOLERANCE))
        gains = columns.total(duals.rows) + problem.usage(columns) @ duals.limits - 1
        master.add(columns[gains > TOLERANCE])
        if bound >= value - TOLERANCE:
            break
        if gains.max(initial=0) <= LEAST_GAIN[efforts[0]]:
            efforts.pop(0)
    return bound, ""


def _price(
    pricer: Pricer, problem: Problem, is_open: Flags, values: Floats, effort: Effort, threshold: float
) -> tuple[Columns, float]:
    """Lines that earn more than `threshold`, and the most that any line earns: infinite unless the effort is exact."""
    max_lines = max(3, round(COLUMNS_PER_ROW * np.count_nonzero(is_open) / len(problem.shards)))
    offers = pricer.price(problem.shards, Prices(np.where(is_open, values, CLOSED), 0, threshold, max_lines, effort))
    return problem.distinct(Columns.offered(problem.shards, offers)), max(offer.ceiling for offer in offers)


def _greedy_plan(pricer: Pricer, problem: Problem) -> Columns:
    """Again and again, the lines with most minutes of the work that is left, as far as they share no seat."""
    minutes = np.array([row.minutes for row in problem.network.rows], np.float64)
    seats, plan, efforts = problem.need.seats.copy(), Columns.none(), list(LEAST_GAIN)
    while efforts and seats.any():
        offered, _ = _price(pricer, problem, seats > 0, minutes / minutes.sum(), efforts[0], threshold=0)
        if not offered:
            efforts.pop(0)
        for column in np.argsort(-offered.total(minutes)).tolist():
            if seats[offered.rows_of(column)].all():
                seats[offered.rows_of(column)] -= 1
                plan += offered[[column]]
    return plan
