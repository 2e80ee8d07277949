"""Cuts one call's shards into tasks. It decides only how fast the offers come, never what they are.

A task costs both ends a fraction of a millisecond, and many a shard costs less than that. So cheap shards travel
together, and dear ones are spread over the generators' threads, by what each shard took last time.
"""

import math
from collections.abc import Sequence

SMALLEST_TASK_SECONDS = 0.002
"""Less work than this is not worth a task, even for an idle thread."""

AMPLE_TASK_SECONDS = 0.02
"""Tasks of this much hide their overhead, and more of them even out wrong guesses and slow workers."""


def batched(seconds: Sequence[float], hands: int) -> list[list[int]]:
    """The positions in `seconds` that each task gets, dearest task first. `hands` is how many can run at once."""
    total = sum(seconds)
    hands = max(hands, 1)
    turns = max(1, math.floor(total / (hands * AMPLE_TASK_SECONDS)))
    count = min(len(seconds), hands * turns, max(1, math.floor(total / SMALLEST_TASK_SECONDS)))
    tasks: list[list[int]] = [[] for _ in range(count)]
    loads = [0.0] * count
    for position in sorted(range(len(seconds)), key=seconds.__getitem__, reverse=True):
        lightest = loads.index(min(loads))
        tasks[lightest].append(position)
        loads[lightest] += seconds[position]
    return [tasks[index] for index in sorted(range(count), key=loads.__getitem__, reverse=True) if tasks[index]]
