"""At a given headcount, plans each line's work once more, in random company, with a price on positioning."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from crewplan.compiled import Floats
from crewplan.covering.columns import Columns
from crewplan.covering.diving import dive
from crewplan.covering.generator import Generator
from crewplan.covering.neighbourhoods import freeing, settle
from crewplan.covering.problem import Need

TIME_SHARE = 0.95

POSITIONING_COST = 1 / 4000
"""In members a minute. It only steers the dive: a result with more lines is thrown away."""
LARGE_COMPANY, SMALL_COMPANY = 100, 20

MOST_LOOSE_SEATS = 300
"""In a larger group the duties stay as they are. To form them anew takes four times as long, and gains little."""


def less_positioning(generator: Generator, need: Need, lines: Columns, duals: Floats) -> Iterator[Columns]:
    """A large company can save the most, but its dive may end on a line too many; it is then tried in smaller parts.

    The emptiest line joins every company, to give the dive room.
    """
    problem = generator.problem
    lines = lines[generator.random.permutation(len(lines))]
    companies = _shared_out(len(lines), LARGE_COMPANY)
    while companies and not generator.deadline.has_passed(TIME_SHARE):
        size = min(companies.pop(), len(lines))
        freed = np.union1d(np.arange(size), [lines.total(duals).argmin()])
        positions = lines.positioning[freed].any()
        candidate = _replanned(generator, need, lines, freed, duals) if positions else lines
        if problem.score(need, candidate) < problem.score(need, lines):
            lines = candidate
            yield lines
        elif positions and size > SMALL_COMPANY:
            companies += _shared_out(size, SMALL_COMPANY)
        else:
            lines = lines[np.roll(np.arange(len(lines)), -size)]  # to the back, where a replanned company goes too


def _shared_out(count: int, most: int) -> list[int]:
    return [len(part) for part in np.array_split(np.arange(count), math.ceil(count / most))] if count else []


def _replanned(generator: Generator, need: Need, lines: Columns, freed: NDArray[np.intp], duals: Floats) -> Columns:
    kept, master = freeing(generator, need, lines, freed, duals)
    master.positioning_cost = POSITIONING_COST
    if need.seats.sum() > MOST_LOOSE_SEATS:
        master.tie(master.ties.tightened(generator.problem, master.need, master.columns, master.amounts, math.inf))
    settle(generator, master, TIME_SHARE)
    if master.amounts.sum() > len(freed) + 1 / 2:  # it pays a member for its savings
        return lines
    return kept + dive(generator, master, len(freed), TIME_SHARE)
