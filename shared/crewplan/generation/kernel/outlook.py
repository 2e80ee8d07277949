"""What is known to be on its way: for each place and hour, the best label that will be fully rested there by then.

A label promises that as soon as its duty ends, so the outlook reaches most of a day ahead of the search. Any label
that could not report at the place sooner, and has earned no more, is dominated before it sets out. That ends most
transfers and deadheads at the cost of one look-up. It serves under plain limits, where a rested label is its value.
"""

import numpy as np

from crewplan.compiled import inlined
from crewplan.generation.kernel.records import Label, Search
from crewplan.model.clock import HOUR, WEEK

HOURS = WEEK // HOUR + 1


@inlined
def clear_outlook(search: Search) -> None:
    for row in range(search.outlook.shape[0]):
        for hour in range(HOURS):
            search.outlook[row, hour] = -np.inf


@inlined
def promise(search: Search, place: int, label: Label, minute: int) -> None:
    """The label will be rested at the place by the minute. With its second day off taken, it outdoes both kinds."""
    value, first = label.value, (minute - search.task.day_off_start + HOUR - 1) // HOUR
    for row in range(2 * place, 2 * place + label.has_second_day_off + 1):
        if first < HOURS and search.outlook[row, first] < value:
            for hour in range(np.uint32(first), np.uint32(HOURS)):
                search.outlook[row, hour] = max(search.outlook[row, hour], value)


@inlined
def best_promised(search: Search, place: int, has_second_day_off: bool, minute: int) -> float:
    hour = min((minute - search.task.day_off_start) // HOUR, HOURS - 1)
    return search.outlook[np.uint32(2 * place + has_second_day_off), np.uint32(hour)]  # type: ignore[no-any-return]
