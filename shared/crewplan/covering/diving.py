"""From the relaxation to whole lines: settle what it leans on most, price again, and repeat.

Connections come first, until the duties stand. What is left is nearly a flow of members through those duties, whose
relaxation is nearly whole, so that fixing lines then loses little.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from crewplan.compiled import Floats
from crewplan.covering.bound import whole_members
from crewplan.covering.columns import Columns
from crewplan.covering.finish import choose_fewest
from crewplan.covering.generator import Generator
from crewplan.covering.master import Master
from crewplan.covering.problem import Need
from crewplan.covering.start import first_lines
from crewplan.covering.ties import IN_USE
from crewplan.generation.pricing import Effort

TIE_BUDGET = 4.5
LEAST_TIE_SHARE, MOST_TIE_SHARE = 0.045, 0.15
"""Members whose connections one step of ties may overrule, kept within these shares of all the members."""

SHARE_FIXED = 0.06
"""Of the lines still to come, at each step."""
NEARLY_WHOLE = 0.8

TIE_NOISE, LINE_NOISE = 0.03, 0.1
"""A little noise in the amounts makes each dive a different one."""

ROUNDS_A_STEP = 3
SETTLED_GAIN = 0.01
SAFE_MARGIN = 0.4
"""In members. While the relaxation is this far below the target, one round of pricing a step is enough."""
LOST_CAUSE = 0.2
"""Once it is this far above the target, the dive aims at one more."""

LONG_DIVE, HASTE = 120, 4
"""With more lines than this to come, a dive that is late takes steps so many times as large."""
LATE_FOR_TIES, LATE_FOR_LINES = 0.78, 0.93
"""Of the dive's time. Fixing lines takes about a fifth as long as tying."""

LAST_LINES = 5
FINISH_NODES = 20


def dive(generator: Generator, master: Master, target: int, time_share: float) -> Columns:
    """Whole lines for the master's need, if possible no more than `target`. It uses the master up.

    It rounds what is left when the time share is gone. If the last few lines miss the target, SCIP chooses them anew.
    """
    problem, lines = generator.problem, Columns.none()
    ending: tuple[Columns, Need] | None = None
    late_columns = Columns.none()
    while not generator.deadline.has_passed(time_share) and _tie(generator, master, time_share):
        _reprice(generator, master, target)
    while master.need.seats.any() and not generator.deadline.has_passed(time_share):
        master.solve()
        target = max(target, whole_members(len(lines) + master.value - LOST_CAUSE))
        if master.amounts.sum() < LAST_LINES and len(lines) + master.value < target:
            ending = ending or (lines, master.need)
            late_columns += master.columns
        fixed = problem.without_surplus(master.need, master.columns[_most_used(generator, master, time_share)])
        if not fixed:
            break
        master.fix(fixed)
        lines += fixed
        _reprice(generator, master, target - len(lines))
    lines += _rounded(generator, master)

    if ending and len(lines) > target > len(ending[0]) and not generator.deadline.has_passed(time_share):
        early, need = ending
        last, _ = choose_fewest(generator, need, problem.distinct(late_columns), target - len(early), FINISH_NODES)
        if last:
            return early + last
    return lines


def _rounded(generator: Generator, master: Master) -> Columns:
    """With no more solving: the columns in use that still fit, and greed for the rest."""
    problem, used = generator.problem, np.count_nonzero(master.amounts > IN_USE)
    order = np.argsort(-master.amounts, kind="stable")[:used]
    lines = problem.without_surplus(master.need, master.columns[list(_fitting(master, order))])
    return lines + first_lines(generator, problem.left_after(master.need, lines))[0]


def _haste(generator: Generator, master: Master, time_share: float) -> int:
    return HASTE if master.amounts.sum() > LONG_DIVE and generator.deadline.has_passed(time_share) else 1


def _tie(generator: Generator, master: Master, time_share: float) -> bool:
    """One step of ties. False once they have run out before the step's budget."""
    master.solve()
    members, before = master.amounts.sum(), len(master.ties)
    budget = np.clip(TIE_BUDGET, LEAST_TIE_SHARE * members, MOST_TIE_SHARE * members)
    budget *= _haste(generator, master, LATE_FOR_TIES * time_share)
    amounts = _shaken(generator, master, TIE_NOISE)
    master.tie(master.ties.tightened(generator.problem, master.need, master.columns, amounts, budget))
    return bool(len(master.ties) - before > budget)


def _shaken(generator: Generator, master: Master, noise: float) -> Floats:
    return master.amounts * generator.random.uniform(1 - noise, 1, len(master.amounts))


def _reprice(generator: Generator, master: Master, target: int) -> None:
    """A row that no column takes any more may need a rare way to position."""
    if master.need.seats.any():
        is_stranded = not master.columns.cover(len(master.duals))[master.open_rows].all()
        effort = Effort.THOROUGH if is_stranded else Effort.BROAD
        for latest in generator.rounds(master, effort, ROUNDS_A_STEP):
            if latest.gain < SETTLED_GAIN or (latest.value < target - SAFE_MARGIN and not master.positioning_cost):
                return


def _most_used(generator: Generator, master: Master, time_share: float) -> list[int]:
    """Columns that fit together, in the order of their amounts."""
    amounts = _shaken(generator, master, LINE_NOISE)
    order = np.argsort(-amounts, kind="stable")
    share = SHARE_FIXED * _haste(generator, master, LATE_FOR_LINES * time_share)
    wanted = max(1, math.ceil(share * master.amounts.sum()))
    fitting = _fitting(master, order[: 4 * wanted + np.count_nonzero(amounts > NEARLY_WHOLE)])
    return [column for count, column in enumerate(fitting) if count < wanted or amounts[column] >= NEARLY_WHOLE]


def _fitting(master: Master, order: NDArray[np.intp]) -> Iterator[int]:
    """The first column, and each later one that the need still has seats and room for."""
    seats, room = master.need.seats.copy(), master.need.room.copy()
    usage = master.problem.usage(master.columns)
    for column in order.tolist():
        rows = master.columns.rows_of(column)
        if column == order[0] or (seats[rows].all() and (room >= usage[column]).all()):
            yield column
            seats[rows] -= 1
            room -= usage[column]
