"""Lower bounds on the number of lines.

Give each row any price y_i, and let p be the most that a legal line earns at those prices. The lines of a plan take
row i exactly b_i times, so together they earn y.b, and there are at least y.b / p of them. The prices need not be
optimal, so the master's tolerance can weaken this bound but never falsify it. Only p must be exact.

Where few members are cleared for a class, only that many lines can earn what the harder shards offer. Where
a base has few members, its lines pay a toll z, and the tolls of all its members come off y.b.
"""

import math

import numpy as np

from crewplan.compiled import Floats
from crewplan.covering.columns import Columns
from crewplan.covering.generator import Generator
from crewplan.covering.master import Master
from crewplan.covering.problem import Need, Problem
from crewplan.generation.pricing import CLOSED, Effort, Offer, Prices
from crewplan.model.clock import WEEK
from crewplan.model.settings import AIRPORT_CLASSES
from crewplan.rules.sums import Measure

ROUNDING = 1e-7
"""Far above the error of adding up prices in floating point, and far below one member."""

LEAST_CEILING = 1e-3
FLOOR_SHARE = 0.9
"""Of what a known line earns. The pricer need not tell how far below this a shard stays, which saves it much."""
SHARDS_AT_A_TIME = 21
LINES_A_SHARD = 40


def whole_members(members: float) -> int:
    return math.ceil(members - ROUNDING)


def priced_bound(generator: Generator, master: Master, effort: Effort = Effort.EXACT) -> tuple[float, Columns]:
    """The bound that the master's duals prove, and the best lines at those prices. It is 0 if time runs out."""
    problem, need = generator.problem, master.need
    duals = np.where(need.seats > 0, master.duals, 0)
    tolls = -master.limit_duals[len(problem.limited_classes) :]
    floor = max(FLOOR_SHARE * min(master.columns.total(duals).max(initial=0), 1), LEAST_CEILING)
    prices = Prices(np.where(problem.need.seats > 0, duals, CLOSED), 0, floor, LINES_A_SHARD, effort)
    offers: list[Offer] = []
    while len(offers) < len(problem.shards):
        if generator.deadline.has_passed():
            return 0, Columns.none()
        offers += generator.pricer.price(problem.shards[len(offers) :][:SHARDS_AT_A_TIME], prices)

    ceilings = np.full(len(AIRPORT_CLASSES), LEAST_CEILING)
    toll_at = dict(zip(problem.limited_bases, tolls, strict=True))
    for shard, offer in zip(problem.shards, offers, strict=True):
        airport_class = AIRPORT_CLASSES.index(shard.airport_class)
        ceilings[airport_class] = max(ceilings[airport_class], offer.ceiling - toll_at.get(shard.base, 0))
    lines = Columns.offered(problem.shards, offers)
    lines, _ = lines.keeping(need.seats[lines.rows] > 0, problem.riding_minutes)
    total = duals @ need.seats - tolls @ need.room[len(problem.limited_classes) :]
    return _lines_to_earn(problem, need, max(float(total), 0), ceilings), lines


def _lines_to_earn(problem: Problem, need: Need, total: float, ceilings: Floats) -> float:
    """The fewest lines that earn `total`, taking as many of each class as are cleared, from the hardest down."""
    ceilings = np.maximum.accumulate(ceilings)
    lines, ceiling = 0.0, ceilings[-1]
    for airport_class, cleared in reversed(list(zip(problem.limited_classes, need.room, strict=False))):
        if airport_class > 0:
            taken = min(max(cleared - lines, 0), total / ceiling)
            lines, total, ceiling = lines + taken, total - taken * ceiling, ceilings[airport_class - 1]
    return float(lines + total / ceiling)


def hours_duals(problem: Problem) -> Floats:
    """Prices at which no line earns more than 1: each flight's share of the cap on block time, if there is one."""
    cap = problem.network.rules.weekly_cap(Measure.BLOCK)
    return problem.network.row_blocks / cap if cap else np.zeros(problem.row_count)


def free_bound(problem: Problem, need: Need) -> int:
    """What needs no pricing: nobody is in two places at once, or flies more than the weekly cap."""
    by_hours = whole_members(float(hours_duals(problem) @ need.seats))
    busy = np.zeros(2 * WEEK, np.int64)
    for activity, seats in zip(problem.network.rows, need.seats.tolist(), strict=True):
        busy[activity.start : activity.end] += seats
    return max(by_hours, int((busy[:WEEK] + busy[WEEK:]).max()))
