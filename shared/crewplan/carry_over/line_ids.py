"""Gives lines their ids. An id stands for a member, so it stays with the line most like the earlier one at its base."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from crewplan.model.clock import DAY
from crewplan.model.line import Line


def with_ids(lines: Sequence[Line], prefix: str, earlier: Sequence[Line] = ()) -> tuple[Line, ...]:
    """Those that inherit an id, in the earlier order; then the others, with numbers that no earlier line had."""
    heirs: dict[int, int] = {}
    placed: set[int] = set()
    ids = {""}
    for old, new in _pairs(earlier, lines):
        if new not in placed and earlier[old].id not in ids:
            heirs[old] = new
            placed.add(new)
            ids.add(earlier[old].id)

    ids.update(line.id for line in earlier)
    digits = max(2, len(str(len(lines))))
    free = (name for number in count(1) if (name := f"{prefix}-{number:0{digits}}") not in ids)
    return (
        *(replace(lines[new], id=earlier[old].id) for old, new in sorted(heirs.items())),
        *(replace(line, id=next(free)) for new, line in enumerate(lines) if new not in placed),
    )


def _pairs(earlier: Sequence[Line], lines: Sequence[Line]) -> Iterator[tuple[int, int]]:
    """Positions of an earlier line and a new one at its base: the equal ones, the most alike, and then all."""
    holders = defaultdict(list)
    for old, line in enumerate(earlier):
        for mark in _marks(line):
            holders[mark].append(old)
    shared = Counter((old, new) for new, line in enumerate(lines) for mark in _marks(line) for old in holders[mark])
    yield from sorted(shared, key=lambda pair: (earlier[pair[0]].duties != lines[pair[1]].duties, -shared[pair], pair))
    yield from ((old, new) for old, a in enumerate(earlier) for new, b in enumerate(lines) if a.base == b.base)


def _marks(line: Line) -> set[tuple[str, str | None, str, int]]:
    """By day and not by minute, so that a retimed flight is still the same."""
    return {(line.base, each.flight, each.origin, each.start // DAY % 7) for each in line.activities}
