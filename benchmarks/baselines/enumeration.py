"""The paper's method: list every legal round-trip, then solve the zero-one model over all of them to its optimum.

The listing is depth first, and keeps one line for each base and set of flights and shifts. A set grows by one row at a
time, and crewplan's compiled pricer says whether any line holds it. That is far quicker than trying each way to
position in Python, as crewplan's own listing does. It misses a set that is legal while a part of it is not, which
takes a flight that is harder to ride than to operate; then no bound is given.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from benchmarks.baselines.contest import Answer, Contest
from benchmarks.baselines.covering_model import fewest_of
from crewplan.covering.columns import Columns
from crewplan.generation.pricing import CLOSED, Effort, Offer, Pricer, Prices, Shard


class RoundTrip(NamedTuple):
    rows: tuple[int, ...]
    shards: Sequence[Shard]
    """The first holds it, and the others still may."""
    offer: Offer


def solve(pricer: Pricer, contest: Contest) -> Answer:
    problem, network = contest.problem, contest.problem.network
    rows = np.flatnonzero(problem.need.seats).tolist()
    listed: list[RoundTrip] = []
    for base in network.week.bases:
        listed += _supersets(pricer, contest, (), rows, [shard for shard in network.shards() if shard.base == base])
    if not contest.seconds_left:
        return Answer(remark=f"still listing after {len(listed):,} round-trips")
    columns = problem.distinct(Columns.offered([each.shards[0] for each in listed], [each.offer for each in listed]))
    lines, bound = fewest_of(replace(contest, enough=0), columns, Columns.none())
    is_complete = network.is_priced_exactly and np.isfinite(problem.riding_minutes[rows]).all()
    return Answer(lines, bound if is_complete else 0, f"{len(columns):,} round-trips")


def _supersets(
    pricer: Pricer, contest: Contest, held: tuple[int, ...], candidates: Sequence[int], shards: Sequence[Shard]
) -> Iterator[RoundTrip]:
    """As many as there is time for. A row that cannot join a set is not tried on any larger one."""
    tried = (_round_trip(pricer, contest, (*held, row), shards) for row in candidates if contest.seconds_left)
    larger = [each for each in tried if each]
    for number, each in enumerate(larger, start=1):
        yield each
        yield from _supersets(pricer, contest, each.rows, [other.rows[-1] for other in larger[number:]], each.shards)


def _round_trip(pricer: Pricer, contest: Contest, rows: tuple[int, ...], shards: Sequence[Shard]) -> RoundTrip | None:
    values = np.full(contest.problem.row_count, CLOSED)
    values[list(rows)] = 1
    only_with_all = Prices(values, 0, len(rows) - 0.5, 1, Effort.EXACT)
    for number, shard in enumerate(shards):
        (offer,) = pricer.price([shard], only_with_all)
        if len(offer.steps):
            return RoundTrip(rows, shards[number:], offer)
    return None
