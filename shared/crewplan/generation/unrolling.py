"""Repeats the legs of the weekly cycle, so that any shard finds its week in one ordered run."""

from typing import NamedTuple, cast

import numpy as np

from crewplan.compiled import Ints, Table, table
from crewplan.generation.kernel.records import FLIGHT, NONE, Leg
from crewplan.model.clock import WEEK

WEEKS = 3
"""Shards lie within the first two. A transfer that leaves late in the second can serve a flight of the third."""


class Connection(NamedTuple):
    """One leg leads straight to another, of the same week or a later one."""

    leg: int
    onward: int
    weeks_later: int


def unroll(legs: list[Leg], connections: list[Connection]) -> tuple[Table[Leg], Ints, Ints]:
    """The `legs`, `onward` and `leg_of_flight` of a timetable."""
    repeated = np.tile(np.asarray(table(Leg, legs)), WEEKS)
    shifts = np.repeat(np.arange(WEEKS, dtype=np.int32) * WEEK, len(legs))
    repeated["report"] += shifts
    repeated["start"] += shifts
    order = np.argsort(repeated["report"], kind="stable")
    position = np.argsort(order)

    leg, onward, weeks_later = np.array(connections, np.int64).reshape(-1, 3).T
    firsts = np.arange(WEEKS)[:, np.newaxis] * len(legs)
    sources, targets = (firsts + leg).ravel(), (firsts + weeks_later * len(legs) + onward).ravel()
    exists = targets < len(repeated)
    sources, targets = position[sources[exists]], position[targets[exists]]
    by_source = np.argsort(sources, kind="stable")

    ordered = repeated[order]
    bounds = np.searchsorted(sources[by_source], np.arange(len(ordered) + 1))
    ordered["first_onward"], ordered["last_onward"] = bounds[:-1], bounds[1:]
    flights = np.flatnonzero((ordered["kind"] == FLIGHT) & (ordered["row"] != NONE))
    leg_of_flight = np.zeros((WEEKS, len(flights) // WEEKS), np.int32)
    leg_of_flight[ordered["start"][flights] // WEEK, ordered["row"][flights]] = flights
    return cast(Table[Leg], ordered), targets[by_source].astype(np.int32), leg_of_flight
