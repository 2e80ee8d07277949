"""The exact search. SCIP gets only a core of the columns, those of least reduced cost.

The core grows until no column outside it could be part of a better solution.
"""

import math

import numpy as np

from crewplan.covering.bare.program import SCIP, Program
from crewplan.covering.bare.race import Race
from crewplan.covering.bare.sifting import Relaxation

FIRST_CORE_PER_ROW = 2
CORE_GROWTH = 2
LEAST_SECONDS = 0.1
"""The first core gets this long even if the time is up, which is enough for a small model."""
BOUND_TOLERANCE = 1e-6


def search_cores(race: Race, relaxation: Relaxation) -> None:
    reduced_costs = relaxation.reduced_costs
    order = np.argsort(reduced_costs, kind="stable").tolist()
    in_relaxation = np.flatnonzero(relaxation.amounts > 0).tolist()
    size = FIRST_CORE_PER_ROW * len(race.model.demand) + 1
    while race.bound < race.cost:
        could_help = int(np.count_nonzero(relaxation.could_beat(race.cost)))
        size = min(size, could_help)
        inside = _search(race, {*order[:size], *in_relaxation})
        outside = math.ceil(relaxation.bound + max(reduced_costs[order[size]], 0)) if size < len(order) else math.inf
        race.bound = max(race.bound, min(inside, outside))
        if size == could_help or not race.seconds_left:
            return
        size *= CORE_GROWTH


def _search(race: Race, core: set[int]) -> float:
    """No solution within the core costs less than this."""
    best = set(race.best or ())
    program = Program(race.model, "SCIP", SCIP, is_linear=False)
    program.add(sorted(core | best))
    solver = program.solver
    if best:
        solver.SetHint(list(program.amounts.values()), [float(column in best) for column in program.amounts])
    status = race.solve(program, LEAST_SECONDS)
    if status not in (solver.OPTIMAL, solver.FEASIBLE):
        return math.inf if status == solver.INFEASIBLE else -math.inf
    chosen = np.flatnonzero(program.values() > 0.5).tolist()
    race.offer(chosen)
    if status == solver.OPTIMAL:
        return race.model.cost_of(chosen)
    bound: float = solver.Objective().BestBound()
    return math.ceil(bound - BOUND_TOLERANCE * (1 + abs(bound))) if math.isfinite(bound) else -math.inf
