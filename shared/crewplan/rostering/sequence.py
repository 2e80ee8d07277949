"""Judges one member's dated duties under the rule set, with the two days off in any seven."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise

from crewplan.model.clock import DAY, WEEK
from crewplan.model.roster import DatedDuty
from crewplan.rostering.clocks import Clocks
from crewplan.rules import Breach, rules_for
from crewplan.rules.dated import dated_breaches
from crewplan.rules.periods import DAYS_OFF_A_WEEK, DutyPeriod
from crewplan.rules.points import PointsRules

Periods = Sequence[DutyPeriod]


class SequenceRules:
    """For the members of one aircraft type. Keep it: it remembers what it has found legal."""

    def __init__(self, clocks: Clocks, aircraft_type: str) -> None:
        self.clocks = clocks
        self.rules = rules = rules_for(clocks.week, aircraft_type)
        if not clocks.are_real:
            rules.utc_offset = clocks.utc_offset  # type: ignore[method-assign]
        self.has_long_memory = (
            not isinstance(rules, PointsRules) or bool(rules.windows) or rules.limits.max_nights_away is not None
        )
        """Whether any rule looks back beyond a day off."""
        self.least_rest = rules.min_rest_minutes if isinstance(rules, PointsRules) else 0
        self._legal: set[Hashable] = set()

    def period(self, dated: DatedDuty) -> DutyPeriod:
        if dated.called_from:
            return self.rules.called_out(dated.called_from, dated.duty)
        return self.rules.period(dated.duty)

    def breaches(self, base: str, periods: Periods) -> list[Breach]:
        """For periods in order of time, and a member who is rested before them and free after them."""
        found = [breach for part in self._parts(base, periods) for breach in self._part_breaches(base, part)]
        spoilt = {day for trip in trips_of(base, periods) for day in self._spoilt(base, trip[0], trip[-1])}
        return [*found, *self.days_off_breaches(spoilt)]

    def _parts(self, base: str, periods: Periods) -> Iterator[Periods]:
        """Under the points rules a day off wipes the slate, so what lies between two can be judged alone."""
        first = 0
        for index, (before, after) in enumerate(() if self.has_long_memory else pairwise(periods), start=1):
            if self._wipes_the_slate(base, before, after):
                yield periods[first:index]
                first = index
        if periods:
            yield periods[first:]

    def _wipes_the_slate(self, base: str, before: DutyPeriod, after: DutyPeriod) -> bool:
        return (
            before.duty.destination == after.duty.origin == base
            and after.begins - before.release >= max(self.least_rest, DAY)
            and self._spoilt(base, before, before).stop < self._spoilt(base, after, after).start
            and self.clocks.steady_offsets(before.release, after.begins) is not None
        )

    def _part_breaches(self, base: str, periods: Periods) -> list[Breach]:
        """A part that is legal in one week is legal in any other with the same clocks."""
        offsets = None if self.has_long_memory else self.clocks.steady_offsets(periods[0].begins, periods[-1].release)
        pattern = (base, offsets, _pattern(periods)) if offsets else None
        if pattern in self._legal:
            return []
        breaches = dated_breaches(self.rules, base, periods)
        if pattern and not breaches:
            self._legal.add(pattern)
        return breaches

    def days_off_breaches(self, spoilt: set[int]) -> Iterator[Breach]:
        """A line that repeats has its days off in any seven days in a row, so that is what a roster must keep."""
        if not spoilt:
            return
        first = min(spoilt)
        days = "".join("w" if day in spoilt else "-" for day in range(first, max(spoilt) + 7))
        short = next((at for at in range(len(days) - 6) if days.count("-", at, at + 7) < DAYS_OFF_A_WEEK), None)
        if short is not None:
            found = f"the 7 days from {self.clocks.date_of(first + short)} hold {days.count('-', short, short + 7)}"
            yield Breach("days_off", f"{found} of the {DAYS_OFF_A_WEEK} days off that they need")
        elif self.rules.limits.days_off == "consecutive":
            run = days.replace("w-w", "www").replace("w-w", "www").find("w" * (8 - DAYS_OFF_A_WEEK))
            if run >= 0:
                found = f"more than {7 - DAYS_OFF_A_WEEK} days pass from {self.clocks.date_of(first + run)}"
                yield Breach("days_off", f"{found} without {DAYS_OFF_A_WEEK} consecutive days off")

    def _spoilt(self, base: str, first: DutyPeriod, last: DutyPeriod) -> range:
        return self.clocks.days_spoilt(base, first.begins, max(last.release, first.begins + 1))


def trips_of(base: str, periods: Periods) -> Iterator[Periods]:
    """The periods, cut at each rest at base."""
    first = 0
    for index, period in enumerate(periods, start=1):
        if period.duty.destination == base or index == len(periods):
            yield periods[first:index]
            first = index


def _pattern(periods: Periods) -> Hashable:
    weeks = periods[0].begins // WEEK * WEEK
    return tuple(
        (period.begins - weeks, each.kind, each.flight, each.origin, each.destination, each.start - weeks, each.minutes)
        for period in periods
        for each in period.duty.activities
    )
