"""A direct CP-SAT model of a week under the points rules: routes through the seats, with no columns.

It has fatigue, duty lengths, short rests, both days off, stand-by, reinforced flights, airport classes and the members
of each base, in exact arithmetic. To stay of a size that CP-SAT can search, it simplifies:

- Members position by transfers to and from their base only, never by deadheads or in the middle of a duty.
- A rest next to a transfer that is a duty of its own is never a short one.
- A reinforced flight is the only flight of its duty.
- In a large week, a seat is linked to the nearest few that can follow or precede it in each way, not to all.

So the model's bound is no bound on the week, and none is given.
"""

import math
import time

from ortools.sat.python import cp_model

from benchmarks.baselines.contest import Answer, Contest
from benchmarks.baselines.cp_sat.graph import Graph
from benchmarks.baselines.cp_sat.greedy import greedy_routes
from benchmarks.baselines.cp_sat.model import RoutingModel
from crewplan.generation.local import usable_cores
from crewplan.rules.points import PointsRules

LIGHT_PRESOLVE = "max_presolve_iterations:1 cp_model_probing_level:0 symmetry_level:0 find_big_linear_overlap:false"
"""The default one can use up all the time that a few hundred flights are allowed."""
FEWEST_WORKERS = 2
"""A lone worker does no neighbourhood search."""


class _Watch(cp_model.CpSolverSolutionCallback):
    """Notes when the headcount last fell, and stops the search once it is low enough."""

    def __init__(self, model: RoutingModel, enough: int, best: float, found_at: float) -> None:
        super().__init__()
        self._model, self._enough, self._best, self.found_at = model, enough, best, found_at

    def on_solution_callback(self) -> None:
        if (headcount := self.value(self._model.headcount)) < self._best:
            self._best, self.found_at = headcount, time.monotonic()
        if headcount <= self._enough:
            self.stop_search()


def solve(contest: Contest) -> Answer:
    problem, rules = contest.problem, contest.problem.network.rules
    own_limits = rules.limits.max_sectors, rules.limits.max_duty_block_hours, rules.limits.max_nights_away
    if not isinstance(rules, PointsRules) or rules.windows or any(limit is not None for limit in own_limits):
        return Answer(remark="only the points rules are modelled, with none of the airline's own limits")

    graph = Graph(problem.network, problem.demand)
    routes = greedy_routes(graph)
    lines = [graph.line(route) for route in routes]
    is_legal = bool(lines) and problem.score(problem.need, problem.columns(lines)).is_legal
    start = Answer(lines, remark="the greedy start") if is_legal else Answer(remark="no solution")
    if start.has_at_most(contest.enough):
        return start

    model = RoutingModel(graph, problem.demand)
    if routes:
        model.hint(routes)
    solver = cp_model.CpSolver()
    solver.parameters.merge_text_format(LIGHT_PRESOLVE)
    solver.parameters.max_time_in_seconds = contest.seconds_left
    solver.parameters.num_workers = max(FEWEST_WORKERS, usable_cores())
    solver.parameters.catch_sigint_signal = False
    most = len(start.lines) or math.inf
    watch = _Watch(model, contest.enough, most, start.found_at)
    has_plan = solver.solve(model.model, watch) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    if not has_plan or solver.value(model.headcount) >= most:
        return start
    return Answer([graph.line(route) for route in model.routes(solver)], found_at=watch.found_at)
