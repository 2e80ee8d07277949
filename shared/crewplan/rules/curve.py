"""A line's Fatigue Level over the week, as the corners of a broken line."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from crewplan.model.clock import DAY, NIGHT_END, NIGHT_START
from crewplan.model.line import Kind, Line
from crewplan.rules.periods import DutyPeriod, Rest
from crewplan.rules.points import PointsRules


class CurvePoint(NamedTuple):
    minute: int | Fraction
    """A fraction only where F reaches 0 between two whole minutes."""
    level: float
    """In points."""


_Corner = tuple[int | Fraction, int]
"""A minute, and F in the rules' units."""


def fatigue_curve(rules: PointsRules, line: Line) -> list[CurvePoint]:
    """One week of F from the first report on. It is straight between points, and jumps where two share a minute."""
    if not line.duties:
        return []
    cycle = rules.cycle(line)
    corners: list[_Corner] = [(cycle[0][0].report, rules.fatigue_at_first_report(cycle).level)]
    for period, rest in cycle:
        corners += _on_duty(rules, period, corners[-1][1])
        corners += _at_rest(rules, rest, corners[-1][1])
    return [CurvePoint(minute, level / rules.units_per_point) for minute, level in dict.fromkeys(corners)]


def _on_duty(rules: PointsRules, period: DutyPeriod, level: int) -> Iterator[_Corner]:
    """Landings and surcharges are drawn at the end of their activity."""
    released = period.release, level + rules.duty_points(period)
    minute = period.report
    for activity in () if period.duty.is_standby else period.duty.activities:
        level += (activity.start - minute) * rules.per_minute
        yield activity.start, level
        flight = rules.week.flight_of(activity) if activity.kind is Kind.FLIGHT else None
        rate = rules.per_reinforced_minute if flight and rules.is_reinforced(flight) else rules.per_minute
        yield activity.end, level + activity.minutes * rate
        level += activity.minutes * rules.per_minute + rules.surcharge(activity)
        minute = activity.end
        yield minute, level
    yield released


def _at_rest(rules: PointsRules, rest: Rest, level: int) -> Iterator[_Corner]:
    minute = rest.start
    while level > 0 and minute < rest.end:
        local = minute + rest.place.utc_offset
        until_dusk_or_dawn = min((edge - local - 1) % DAY + 1 for edge in (NIGHT_START, NIGHT_END))
        stretch = Rest(rest.place, minute, min(rest.end, minute + until_dusk_or_dawn))
        recovery = rules.recovery(stretch)
        shed = min(level, recovery)
        level -= shed
        yield stretch.end if shed == recovery else minute + Fraction(stretch.minutes * shed, recovery), level
        minute = stretch.end
    yield rest.end, level
