"""What each effort means to the kernel: how closely labels are compared, and which positioning is tried."""

import zlib
from typing import NamedTuple

import numpy as np

from crewplan.compiled import Floats
from crewplan.generation.kernel.records import NEVER, Budget, Task
from crewplan.generation.pricing import CLOSED, Effort, Prices, Shard
from crewplan.generation.tables import Tables
from crewplan.model.clock import HOUR
from crewplan.rules.periods import DAY_OFF_MINUTES, day_off_start
from crewplan.rules.sums import Measure

MOST_EXACT_LABELS = 96
"""In one front, under a weekly cap. Nearly every sum of hours has a label of its own, so only small weeks keep this."""

NIGHT_STEP = 2 * HOUR
"""Short of an exact search, how closely a transfer is timed to save a night away."""


class Coarseness(NamedTuple):
    """Labels count as equal within these shares of the highest F and of the caps, and these minutes of report."""

    level: float
    block: float
    duty: float
    report: int
    boarding: float
    """Under a law, the share of `Network.latest_boarding` for which a connection is waited for."""
    foresight: int
    """See `Task.foresight`."""


COARSENESS = {
    Effort.QUICK: Coarseness(level=0.08, block=0.2, duty=0.4, report=180, boarding=0.8, foresight=480),
    Effort.BROAD: Coarseness(level=0.05, block=0.12, duty=0.3, report=120, boarding=0.85, foresight=240),
    Effort.THOROUGH: Coarseness(level=0, block=0.05, duty=0.15, report=60, boarding=1, foresight=0),
    Effort.EXACT: Coarseness(level=0, block=0, duty=0, report=0, boarding=1, foresight=0),
}

CROWDED_ROWS, CROWDED_LEVEL = 3000, 0.03
LEAST_CAPPED_LEVEL = 0.04
"""Under a cap, every level of F has its own range of sums, so only an exact search tells all levels apart."""
BLOCK_TOLL_QUANTILE = 0.2
"""A flight's price pays for its block time and for its place in the week, so cheap ones show what a minute costs."""
TOLL_SHARES = (1, 0.1, 0.6)
"""Of that: for a cap that decides everything, nothing, or something."""
DUTY_TOLL_SHARE = 0.02
"""Of the toll on block time. Enough to prefer the shorter duty."""
MANY_FLIGHTS = 150
"""Under a cap and with more than this open, `BROAD` leaves out what only the last few flights need."""


def task_for(tables: Tables, shard: Shard, prices: Prices, effort: Effort) -> Task:
    limits, coarseness = tables.limits, COARSENESS[effort]
    is_exact, is_law = effort is Effort.EXACT, bool(tables.dialect.relaxations)
    start = day_off_start(tables.network.week.airports[shard.base], shard.day_off)
    rates = _block_rates(tables, prices)
    block_toll = _block_toll(rates, shard)
    block, duty, fdp = (_budget(tables, measure, coarseness, block_toll) for measure in Measure)
    is_hasty = effort is Effort.QUICK or (effort is Effort.BROAD and len(rates) > MANY_FLIGHTS)
    if limits.max_nights_away < NEVER:
        transfer_step = 1 if is_exact else NIGHT_STEP
    else:
        transfer_step = 1 if is_exact and not tables.dialect.times_lone_transfers else NEVER
    return Task(
        positioning_cost=prices.positioning_cost,
        threshold=prices.threshold,
        block=block,
        duty=duty,
        fdp=fdp,
        level_slack=int(_level_share(tables, effort) * tables.dialect.highest_level),
        sector_slack=0 if (is_law and is_exact) or limits.max_sectors < NEVER else NEVER,
        duty_block_slack=0 if (is_law and is_exact) or limits.max_duty_block < NEVER else NEVER,
        report_slack=0 if limits.is_plain else coarseness.report,
        foresight=coarseness.foresight if limits.is_plain else 0,
        latest_boarding=int(coarseness.boarding * tables.network.latest_boarding),
        transfer_step=transfer_step,
        most_labels=MOST_EXACT_LABELS if is_exact and tables.caps else NEVER,
        is_coarse=not is_exact,
        rides_open_flights=effort >= Effort.THOROUGH or not (limits.is_plain or is_hasty),
        skips_rare_ways=effort <= Effort.BROAD,
        skips_hub_transfers=is_hasty,
        waits_at_base=not (is_law and is_exact),
        base=tables.place_index[shard.base],
        day_off_start=start,
        first_leg=tables.first_leg(shard.base, start + DAY_OFF_MINUTES),
    )


def _level_share(tables: Tables, effort: Effort) -> float:
    """Under plain limits the misses of a slack cost more rounds than it saves, until the fronts are crowded."""
    if tables.limits.is_plain and effort > Effort.QUICK:
        return CROWDED_LEVEL if effort is Effort.BROAD and len(tables.network.rows) > CROWDED_ROWS else 0
    is_capped = tables.caps and effort is not Effort.EXACT
    return max(COARSENESS[effort].level, LEAST_CAPPED_LEVEL if is_capped else 0)


def _block_rates(tables: Tables, prices: Prices) -> Floats:
    """What each open flight pays for a minute of block time, in order. Empty without a cap."""
    if not tables.caps:
        return np.zeros(0)
    blocks = tables.network.row_blocks
    is_open = (prices.rows > CLOSED) & (blocks > 0)
    return np.sort(prices.rows[is_open] / blocks[is_open])


def _block_toll(rates: Floats, shard: Shard) -> float:
    """The prices do not show whether the cap binds, so the shards take turns at each guess."""
    if not len(rates):
        return 0
    turn = shard.day_off + zlib.crc32(rates.tobytes())
    return max(float(rates[int(BLOCK_TOLL_QUANTILE * len(rates))]), 0) * TOLL_SHARES[turn % len(TOLL_SHARES)]


def _budget(tables: Tables, measure: Measure, coarseness: Coarseness, block_toll: float) -> Budget:
    cap = tables.caps.get(measure)
    if cap is None:
        return Budget()
    if measure is Measure.BLOCK:
        return Budget(cap, int(cap * coarseness.block), block_toll)
    return Budget(cap, int(cap * coarseness.duty), DUTY_TOLL_SHARE * block_toll)
