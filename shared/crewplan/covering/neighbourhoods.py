"""Large-neighbourhood search: free some lines, and plan their work afresh with new columns.

At the relaxation's duals a full line earns one member; what a line earns less than that is its waste. A member is
saved only where a whole member's waste comes together, so the most wasteful lines are the likeliest to be freed.
"""

import math
from collections.abc import Iterator
from itertools import cycle

import numpy as np
from numpy.typing import NDArray

from crewplan.compiled import Floats
from crewplan.covering.columns import Columns
from crewplan.covering.diving import dive
from crewplan.covering.generator import Generator
from crewplan.covering.master import Master
from crewplan.covering.problem import Need
from crewplan.generation.pricing import Effort

TIME_SHARE = 0.8
MOST_ROUNDS = 30
SETTLED_GAIN = 0.01
LEAST_WASTE = 0.003

FREED = (10, 7, 13)
"""Lines in a neighbourhood, in turn. Larger ones lose more in the dive than their freedom gains."""

PATIENCE = 150
"""Rows that may be freed in vain, times the square of the gap to the bound.

Counting rows favours lines of a few long flights. There a try is cheap and often saves a member; on a network of
short legs it is dear, and seldom beats the dive.
"""
MOST_TRIES = 40

FIRST_REPAIR = 8
MOST_REPAIRED = 0.45
"""Of the lines, so that most members keep theirs."""
REPAIR_MARGIN = 0.3
"""In members: about what a dive loses. A neighbourhood that promises less is enlarged instead."""


def fewer_lines(generator: Generator, need: Need, lines: Columns, duals: Floats, bound: int) -> Iterator[Columns]:
    """Ever better sets of lines, until they are legal and meet the bound, or patience or time runs out.

    A result with as many lines is kept if it gathers their waste in fewer of them.
    """
    problem, tries, rows_freed = generator.problem, 0, 0

    def merit(candidate: Columns) -> tuple[float, ...]:
        return *problem.score(need, candidate)[:-1], -np.square(1 - candidate.total(duals)).sum()

    for size in cycle(FREED):
        score, freed = problem.score(need, lines), _wasteful(generator, need, lines, duals, size)
        tries, rows_freed = tries + 1, rows_freed + lines.sizes[freed].sum()
        patience = PATIENCE * max(score.headcount - bound, 0) ** 2 if score.is_legal else math.inf
        if tries > MOST_TRIES or rows_freed >= patience or generator.deadline.has_passed(TIME_SHARE):
            return
        kept, master = freeing(generator, need, lines, freed, duals)
        settle(generator, master, TIME_SHARE)
        if score.is_legal and master.value >= len(freed) - _waste(lines, duals)[freed].max() / 2:
            continue
        candidate = kept + dive(generator, master, len(freed) - 1, TIME_SHARE)
        if merit(candidate) < merit(lines):
            lines = candidate
            if problem.score(need, lines)[:-1] < score[:-1]:
                tries = rows_freed = 0
                yield lines


def repaired(generator: Generator, need: Need, lines: Columns, duals: Floats, goal: int) -> Iterator[Columns]:
    """Ever better sets of lines, on the way to `goal`. It frees as few as it can, and then twice as many."""
    problem, most = generator.problem, max(FIRST_REPAIR, int(MOST_REPAIRED * len(lines)))
    for doublings in range(math.ceil(math.log2(most / FIRST_REPAIR)) + 1):
        score, size = problem.score(need, lines), min(FIRST_REPAIR << doublings, most)
        if (score.is_legal and score.headcount <= goal) or generator.deadline.has_passed(TIME_SHARE):
            return
        kept, master = freeing(generator, need, lines, _wasteful(generator, need, lines, duals, size), duals)
        settle(generator, master, TIME_SHARE)
        aim = goal if size < most else len(lines) - 1
        if not score.is_legal or len(kept) + master.value <= aim - REPAIR_MARGIN * (size < most):
            candidate = kept + dive(generator, master, goal - len(kept), TIME_SHARE)
            if problem.score(need, candidate)[:-1] < score[:-1]:
                lines = candidate
                yield lines


def freeing(
    generator: Generator, need: Need, lines: Columns, freed: NDArray[np.intp], duals: Floats
) -> tuple[Columns, Master]:
    """The lines that stay, and a master for the work of the others, which starts from them."""
    kept = lines[np.setdiff1d(np.arange(len(lines)), freed)]
    master = Master(generator.problem, generator.problem.left_after(need, kept), duals)
    master.add(lines[freed], amount=1)
    return kept, master


def settle(generator: Generator, master: Master, time_share: float) -> None:
    for latest in generator.rounds(master, Effort.BROAD, MOST_ROUNDS):
        if latest.gain < SETTLED_GAIN or generator.deadline.has_passed(time_share):
            break
    master.solve()


def _waste(lines: Columns, duals: Floats) -> Floats:
    return (1 - lines.total(duals)).clip(LEAST_WASTE)


def _wasteful(generator: Generator, need: Need, lines: Columns, duals: Floats, count: int) -> NDArray[np.intp]:
    """Lines drawn by their waste, and by their part in an exceeded limit. The emptiest is all but sure to be one."""
    problem, waste = generator.problem, _waste(lines, duals)
    is_over_limit = (problem.usage(lines) & (problem.left_after(need, lines).room < 0)).any(axis=1)
    draws = generator.random.exponential(size=len(lines)) / (waste + is_over_limit)
    draws[waste == waste.max(initial=0)] /= 1000
    return np.argsort(draws)[:count]
