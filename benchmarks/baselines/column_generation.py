"""Textbook column generation: a simplex master, priced to its optimum, then one integer solve on its columns.

It is given crewplan's pricer and threads, so the two differ only in the master and in the way to whole numbers. The
master starts from a greedy plan, keeps its basis from round to round, and takes many columns a round. Pricing is
heuristic for as long as that finds columns. Exact pricing gives the bound y.b / (the best line's value), and the
rounds end as soon as that bound and the master's value round up to the same number.
"""

import math
import time
from dataclasses import dataclass

import numpy as np
from ortools.linear_solver import pywraplp

from benchmarks.baselines.contest import Answer, Contest
from benchmarks.baselines.covering_model import TOLERANCE, CoveringModel, fewest_of
from crewplan.compiled import Flags, Floats
from crewplan.covering.columns import Columns
from crewplan.covering.problem import Problem
from crewplan.generation.pricing import CLOSED, Effort, Pricer, Prices

MASTER_TIME_SHARE = 0.7
"""Then the integer solve begins, even if the master has not converged."""
COLUMNS_PER_ROW = 0.5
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
        parameters = pywraplp.MPSolverParameters()
        parameters.SetIntegerParam(parameters.PRESOLVE, parameters.PRESOLVE_OFF)  # presolve would lose the basis
        if self.solve(seconds, parameters) != pywraplp.Solver.OPTIMAL:
            return None
        rows, limits = (np.array([row.dual_value() for row in part]) for part in (self.seats, self.limits))
        return Duals(self.solver.Objective().Value(), rows, limits)


def solve(pricer: Pricer, contest: Contest) -> Answer:
    problem, kept_back = contest.problem, (1 - MASTER_TIME_SHARE) * contest.seconds_left
    start = _greedy_plan(pricer, problem)
    start_found_at = time.monotonic()
    master = Master(problem)
    master.add(start)
    efforts, rounds, bound = list(LEAST_GAIN), 0, 0
    while efforts and contest.seconds_left > kept_back and (duals := master.duals(contest.seconds_left - kept_back)):
        rounds += 1
        columns, ceiling = _price(pricer, problem, problem.need.seats > 0, duals.rows, efforts[0], threshold=1)
        bound = max(bound, math.ceil(duals.rows @ problem.need.seats / max(ceiling, 1) - TOLERANCE))
        gains = columns.total(duals.rows) + problem.usage(columns) @ duals.limits - 1
        master.add(columns[gains > TOLERANCE])
        if bound >= duals.value - TOLERANCE:
            efforts.clear()
        elif gains.max(initial=0) <= LEAST_GAIN[efforts[0]]:
            efforts.pop(0)
    lines, _ = fewest_of(contest, master.columns, start)
    is_the_start = len(lines) == len(start) and problem.score(problem.need, start).is_legal
    remark = f"master cut off after {rounds} rounds" if efforts else ""
    return Answer(lines, bound, remark, start_found_at if is_the_start else time.monotonic())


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
