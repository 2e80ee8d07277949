"""Evens out block hours by letting two lines of one base exchange a stretch of the week.

The stretch runs between two moments at which both members rest at the same place, so an exchange keeps the headcount
and the positioning. Each one lowers the sum of the squared hours, and the rules judge both new lines before it is made.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate, combinations, product

import numpy as np

from crewplan.model.clock import HOUR, WEEK
from crewplan.model.line import Line
from crewplan.model.settings import AirportClass
from crewplan.rules import RuleSet
from crewplan.rules.periods import DAY_OFF_MINUTES, DAYS_OFF_A_WEEK, day_off_start

SWEEPS = 4
PARTNERS = 8
"""Tried in each sweep for a line that is far from the mean, until one exchange is made."""

NEAR_MEAN_MINUTES = 2 * HOUR
LEAST_GAIN_MINUTES = 20
LEAST_REST_MINUTES = 8 * HOUR
"""An exchange that leaves a shorter rest is seldom legal, and is not tried."""


Minutes = int
"""A set of the week's minutes, with a bit for each."""
WHOLE_WEEK: Minutes = (1 << WEEK) - 1


def _minutes(start: int, end: int) -> Minutes:
    unrolled = ((1 << end - start) - 1) << start % WEEK
    return (unrolled | unrolled >> WEEK) & WHOLE_WEEK


class Member:
    """A line, with the figures that exchanges look up again and again."""

    def __init__(self, rules: RuleSet, line: Line) -> None:
        self.line = line
        self.rests = [rest for _, rest in rules.cycle(line)]
        self.at_home: Minutes = sum(_minutes(r.start, r.end) for r in self.rests if r.place.code == line.base)
        self._starts = [duty.start for duty in line.duties]
        blocks = (sum(flight.block for flight in rules.week.operated(duty.activities)) for duty in line.duties)
        self._running_block = list(accumulate(blocks, initial=0))
        self.block = self._running_block[-1]

    def block_before(self, minute: int) -> int:
        return self._running_block[bisect_left(self._starts, minute)]

    def taking(self, other: "Member", start: int, end: int) -> Line:
        own = (duty for duty in self.line.duties if not start <= duty.start < end)
        return Line.folded(self.line.base, (*own, *(duty for duty in other.line.duties if start <= duty.start < end)))


def even_hours(
    rules: RuleSet,
    lines: Sequence[Line],
    cleared: Mapping[AirportClass, int],
    random: np.random.Generator,
    must_stop: Callable[[], bool],
) -> list[Line]:
    members = [Member(rules, line) for line in lines]
    for _, base in product(range(SWEEPS), rules.week.bases):
        team = [index for index, member in enumerate(members) if member.line.base == base]
        day_starts = (day_off_start(rules.week.airports[base], day) for day in range(7))
        days = [_minutes(start, start + DAY_OFF_MINUTES) for start in day_starts]
        mean = sum(members[index].block for index in team) / max(len(team), 1)
        for index in sorted(team, key=lambda each: -abs(members[each].block - mean)):
            if abs(members[index].block - mean) < NEAR_MEAN_MINUTES or must_stop():
                continue
            opposite = [other for other in team if (members[other].block - mean) * (members[index].block - mean) <= 0]
            for other in random.permutation(opposite)[:PARTNERS].tolist():
                if pair := _evened(rules, members[index], members[other], cleared, days):
                    members[index], members[other] = (Member(rules, line) for line in pair)
                    break
    return [member.line for member in members]


def _evened(
    rules: RuleSet, one: Member, other: Member, cleared: Mapping[AirportClass, int], days: Sequence[Minutes]
) -> tuple[Line, Line] | None:
    """The legal exchange that brings the two closest together, if any brings them closer."""
    difference = one.block - other.block
    lead = {minute: one.block_before(minute) - other.block_before(minute) for minute in _meetings(one, other)}
    stretches = combinations(sorted(lead), 2)
    exchanges = ((abs(difference - 2 * (lead[end] - lead[start])), start, end) for start, end in stretches)

    def keeps_days_off(start: int, end: int) -> bool:
        """Most exchanges fail on this, which is much quicker to see than the rest."""
        changed = (one.at_home ^ other.at_home) & _minutes(start, end)
        homes = one.at_home ^ changed, other.at_home ^ changed
        return all(sum(home & day == day for day in days) >= DAYS_OFF_A_WEEK for home in homes)

    def lines_of(limited: AirportClass, *lines: Line) -> int:
        return sum(rules.week.line_class(line) >= limited for line in lines)

    for difference_after, start, end in sorted(exchanges):
        if difference_after > abs(difference) - LEAST_GAIN_MINUTES:
            break
        if keeps_days_off(start, end):
            pair = one.taking(other, start, end), other.taking(one, start, end)
            keeps_classes = all(lines_of(each, *pair) <= lines_of(each, one.line, other.line) for each in cleared)
            if keeps_classes and all(map(rules.is_legal, pair)):
                return pair
    return None


def _meetings(one: Member, other: Member) -> Iterator[int]:
    """A minute of the week in each pair of rests after which either member could take the other's next duty."""
    for own, others in product(one.rests, other.rests):
        for shift in (-WEEK, 0, WEEK) if own.place is others.place else ():
            start, end = others.start + shift, others.end + shift
            if end - own.start >= LEAST_REST_MINUTES and own.end - start >= LEAST_REST_MINUTES:
                yield max(own.start, start) % WEEK
