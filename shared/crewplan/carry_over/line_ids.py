"""Gives lines their ids. An id stands for a member, so it stays with the line most like the earlier one at its base."""

import unicodedata
from collections import Counter, defaultdict, deque
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from crewplan.model.clock import DAY
from crewplan.model.line import Line


def with_ids(lines: Sequence[Line], prefix: str, earlier: Sequence[Line] = ()) -> tuple[Line, ...]:
    """Those that inherit an id, in the earlier order; then the others, with numbers that no earlier line had."""
    ids = [_fit_for_a_cell(line.id) for line in earlier]
    heirs: dict[int, int] = {}
    taken = {""}

    def hand_down(old: int, new: int) -> None:
        if new not in heirs and ids[old] not in taken:
            heirs[new] = old
            taken.add(ids[old])

    for old, new in _alike(earlier, lines):
        hand_down(old, new)
    unclaimed: dict[str, deque[int]] = defaultdict(deque)
    for old, line in enumerate(earlier):
        unclaimed[line.base].append(old)
    for new, line in enumerate(lines):
        while new not in heirs and unclaimed[line.base]:
            hand_down(unclaimed[line.base].popleft(), new)

    taken.update(ids)
    digits = max(2, len(str(len(lines))))
    free = (name for number in count(1) if (name := f"{prefix}-{number:0{digits}}") not in taken)
    return (
        *(replace(lines[new], id=ids[heirs[new]]) for new in sorted(heirs, key=heirs.__getitem__)),
        *(replace(line, id=next(free)) for new, line in enumerate(lines) if new not in heirs),
    )


def _fit_for_a_cell(line_id: str) -> str:
    """A roster is read back without the blanks around a cell, and not at all if it holds control characters."""
    return "".join(" " if unicodedata.category(char) == "Cc" else char for char in line_id).strip()


def _alike(earlier: Sequence[Line], lines: Sequence[Line]) -> list[tuple[int, int]]:
    """Positions of an earlier line and a new one that share work at one base: the equal ones, then the most alike."""
    holders = defaultdict(list)
    for old, line in enumerate(earlier):
        for mark in _marks(line):
            holders[mark].append(old)
    shared = Counter((old, new) for new, line in enumerate(lines) for mark in _marks(line) for old in holders[mark])
    return sorted(shared, key=lambda pair: (earlier[pair[0]].duties != lines[pair[1]].duties, -shared[pair], pair))


def _marks(line: Line) -> set[tuple[str, str | None, str, int]]:
    """By day and not by minute, so that a retimed flight is still the same."""
    return {(line.base, each.flight, each.origin, each.start // DAY % 7) for each in line.activities}
