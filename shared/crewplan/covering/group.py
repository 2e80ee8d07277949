"""Plans one demand from start to end, and gives the result in the model's terms."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from crewplan.carry_over.earlier import Earlier
from crewplan.covering.clearance import hard_lines
from crewplan.covering.columns import Columns
from crewplan.covering.even_hours import even_hours
from crewplan.covering.failure import (
    Who,
    explain_cut,
    explain_leftovers,
    explain_shortage,
    explain_unreachable,
    unreachable_rows,
)
from crewplan.covering.generator import Generator
from crewplan.covering.nights_away import with_fewer_nights_away
from crewplan.covering.problem import Problem
from crewplan.covering.search import Search, Standing
from crewplan.errors import CutShortError, NoLegalPlanError
from crewplan.model.line import Line
from crewplan.model.plan import Ending, Weight

LEAST_CARRIED = 0.75
"""Of the seats. An earlier plan that fills fewer is a start like any other, and is not worth mending."""


@dataclass(frozen=True)
class Solution:
    lines: tuple[Line, ...]
    lower_bound: int
    weights: tuple[Weight, ...]


def solution_of(problem: Problem, standing: Standing) -> Solution:
    lines = tuple(problem.line(standing.lines, column) for column in range(len(standing.lines)))
    weighed = zip(problem.network.rows, standing.weights.round(4).tolist(), strict=True)
    return Solution(lines, standing.lower_bound, tuple(Weight(row, members) for row, members in weighed if members))


def plan_group(
    generator: Generator, who: Who, on_change: Callable[[Standing], None], earlier: Earlier | None = None
) -> Solution:
    """Raises NoLegalPlanError, which calls the group `who`."""
    problem = generator.problem
    search = Search(generator, problem.need, on_change)
    carried = problem.columns(earlier.lines) if earlier else Columns.none()
    if unreachable := unreachable_rows(generator, search.start(carried).lines):
        raise NoLegalPlanError(explain_unreachable(generator, row) for row in unreachable)

    is_mendable = len(carried.rows) >= LEAST_CARRIED * problem.need.seats.sum()
    if not (is_mendable and search.is_legal):
        _start_from_hard_airports(search, generator, who)
    if earlier and is_mendable:
        search.fewest_changes(earlier.weights, earlier.gap)
    else:
        search.fewest_lines()
    standing = search.settle_by_enumeration()
    if not search.is_legal:
        if generator.deadline.ending is not Ending.FINISHED:
            raise CutShortError([explain_cut(who)])
        raise NoLegalPlanError(explain_leftovers(generator, who, standing.lines))

    solution = solution_of(problem, search.trim_positioning())
    return replace(solution, lines=_polished(generator, solution.lines, set(earlier.lines if earlier else ())))


def _start_from_hard_airports(search: Search, generator: Generator, who: Who) -> None:
    head_start, shortages = hard_lines(generator)
    if shortages:
        raise NoLegalPlanError(explain_shortage(who, shortage) for shortage in shortages)
    if head_start:
        search.start(head_start)


def _polished(generator: Generator, lines: tuple[Line, ...], spared: set[Line]) -> tuple[Line, ...]:
    problem, others = generator.problem, [line for line in lines if line not in spared]
    rules = problem.network.rules
    evened = even_hours(rules, others, problem.demand.cleared, generator.random, generator.deadline.has_passed)
    return *(line for line in lines if line in spared), *(with_fewer_nights_away(rules, line) for line in evened)
