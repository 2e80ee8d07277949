"""The paper's method: list every legal round-trip, then solve the zero-one model over all of them with SCIP.

The listing is crewplan's own: a depth-first search in plain Python, which keeps one line for each set of flights and
shifts. Each core lists the round-trips of one base and day off at a time.
"""

import multiprocessing
import time
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial

import numpy as np

from benchmarks.baselines.contest import Answer, Contest
from benchmarks.baselines.covering_model import fewest_of
from crewplan.covering.columns import Columns
from crewplan.generation.enumeration import is_complete, round_trips
from crewplan.generation.local import usable_cores
from crewplan.generation.network import Network
from crewplan.generation.pricing import Shard
from crewplan.model.line import Line


@contextmanager
def listers() -> Iterator[Executor]:
    """A process for each core. They are forked at once, before there are threads and before the clock starts."""
    with ProcessPoolExecutor(usable_cores(), multiprocessing.get_context("fork")) as processes:
        processes.submit(int).result()
        yield processes


def solve(listers: Executor, contest: Contest) -> Answer:
    problem, network = contest.problem, contest.problem.network
    rows = np.flatnonzero(problem.need.seats).tolist()
    by_shard = listers.map(partial(_listed, network, rows, contest.deadline), network.shards())
    columns = problem.distinct(problem.columns([line for lines in by_shard for line in lines]))
    if not contest.seconds_left:
        return Answer(remark=f"still listing after {len(columns):,} round-trips")
    lines, bound = fewest_of(contest, columns, Columns.none())
    return Answer(lines, bound if is_complete(network) else 0, f"{len(columns):,} round-trips")


def _listed(network: Network, rows: list[int], deadline: float, shard: Shard) -> list[Line]:
    """As many as there is time for."""

    def watch_clock() -> None:
        if time.monotonic() >= deadline:
            raise TimeoutError

    lines: list[Line] = []
    with suppress(TimeoutError):
        lines.extend(round_trips(network, shard, rows, watch_clock))
    return lines
