"""Ellervik's fatigue points.

The Fatigue Level F grows on duty and falls in rest, faster by night. `after_duty` and `after_rest` each take
one step and say what it breaches; a line is judged by walking its cycle from a day off, where F is 0.

All points here are whole numbers of a unit that divides every rate and limit, which is exact and quick.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from crewplan.model.airports import Airport
from crewplan.model.clock import HOUR, WEEK, format_duration
from crewplan.model.line import Activity, Duty
from crewplan.model.programme import Flight
from crewplan.model.settings import Limits
from crewplan.model.week import Week
from crewplan.rules.breach import Breach
from crewplan.rules.periods import DutyPeriod, Rest
from crewplan.rules.rule_set import Cycle, RuleSet


@dataclass(frozen=True)
class Fatigue:
    """All that the points rules remember of a member's past."""

    level: int = 0
    after_short_rest: bool = False


RESTED = Fatigue()


def _reinforced_per_hour(limits: Limits) -> Fraction:
    return Fraction(limits.points_per_hour) * Fraction(limits.reinforced_share)


def _units_per_point(limits: Limits) -> int:
    """The fewest that make every limit, every surcharge and every rate for a minute a whole number."""
    on_duty = (limits.points_per_hour, _reinforced_per_hour(limits), limits.points_per_standby_hour)
    hourly = (*on_duty, limits.night_recovery_per_hour, limits.day_recovery_per_hour)
    levels = (limits.max_points, limits.min_reduction, limits.full_reduction)
    surcharges = (limits.points_per_landing, limits.points_per_positioning)
    figures = (*(Fraction(rate) / HOUR for rate in hourly), *map(Fraction, (*levels, *surcharges)))
    return math.lcm(*(figure.denominator for figure in figures))


class PointsRules(RuleSet[Fatigue]):
    def __init__(self, week: Week, aircraft_type: str) -> None:
        super().__init__(week, aircraft_type)
        limits = self.limits
        self.units_per_point = _units_per_point(limits)
        self.max_points = self._units(limits.max_points)
        self.per_minute = self._units(limits.points_per_hour) // HOUR
        self.per_reinforced_minute = self._units(_reinforced_per_hour(limits)) // HOUR
        self.per_standby_minute = self._units(limits.points_per_standby_hour) // HOUR
        self.per_landing = self._units(limits.points_per_landing)
        self.per_positioning = self._units(limits.points_per_positioning)
        self.night_recovery = self._units(limits.night_recovery_per_hour) // HOUR
        self.day_recovery = self._units(limits.day_recovery_per_hour) // HOUR
        self.min_reduction = self._units(limits.min_reduction)
        self.full_reduction = self._units(limits.full_reduction)
        self.max_duty_minutes = math.floor(limits.max_duty_hours * HOUR) - limits.duty_buffer_minutes
        self.max_reinforced_duty_minutes = (
            math.floor(limits.max_reinforced_duty_hours * HOUR) - limits.duty_buffer_minutes
        )
        self.min_rest_minutes = math.ceil(limits.min_rest_hours * HOUR) + limits.rest_buffer_minutes
        can_reinforce = any(limits.reinforcement.values())
        self._reinforced = {f for f in week.flights_of(aircraft_type) if can_reinforce and self._is_too_hard(f)}

    def _units(self, points: Decimal | Fraction) -> int:
        return int(Fraction(points) * self.units_per_point)

    def _format(self, units: int) -> str:
        """Enough decimals that a breach never shows the same figure as its limit at the default rates."""
        return f"{units / self.units_per_point:.3f}".rstrip("0").rstrip(".")

    def rested(self, base: str) -> Fatigue:
        return RESTED

    def is_reinforced(self, flight: Flight) -> bool:
        return flight in self._reinforced

    def _is_too_hard(self, flight: Flight) -> bool:
        """Whether the flight, as a duty of its own, is beyond the basic crew."""
        minutes = self.limits.report_minutes + flight.minutes + self.limits.release_minutes
        points = minutes * self.per_minute + flight.landings * self.per_landing
        return points > self.max_points or minutes > self.max_duty_minutes

    def surcharge(self, activity: Activity) -> int:
        """An activity's points beyond the hourly rate. On a reinforced flight they can be negative."""
        if activity.is_positioning:
            return self.per_positioning
        flight = self.week.flight_of(activity)
        if flight is None:
            return 0
        relief = flight.minutes * (self.per_minute - self.per_reinforced_minute) if self.is_reinforced(flight) else 0
        return flight.landings * self.per_landing - relief

    def duty_points(self, period: DutyPeriod) -> int:
        if period.duty.is_standby:
            return period.minutes * self.per_standby_minute
        by_time = period.standby_minutes * self.per_standby_minute + period.minutes * self.per_minute
        return sum(map(self.surcharge, period.duty.activities), by_time)

    def operates_reinforced(self, duty: Duty) -> bool:
        return bool(self._reinforced) and any(map(self.is_reinforced, self.week.operated(duty.activities)))

    def recovery(self, rest: Rest) -> int:
        """The points that a rest can shed."""
        if rest.minutes <= 0:
            return 0
        night = rest.night_minutes
        return night * self.night_recovery + (rest.minutes - night) * self.day_recovery

    def after_duty(self, fatigue: Fatigue, period: DutyPeriod) -> tuple[Fatigue, list[Breach]]:
        level = fatigue.level + self.duty_points(period)
        breaches = [
            *self._rested_for_standby(fatigue, period),
            *self._max_points(fatigue.level, level, period),
            *self._max_duty(period),
            *self.own_duty_breaches(period),
        ]
        return Fatigue(level, fatigue.after_short_rest), breaches

    def after_rest(self, fatigue: Fatigue, rest: Rest) -> tuple[Fatigue, list[Breach]]:
        shed = min(fatigue.level, self.recovery(rest))
        is_short = shed < min(fatigue.level, self.full_reduction)
        breaches = [*self._min_rest(rest), *self._reduction(fatigue, shed, rest)]
        return Fatigue(fatigue.level - shed, is_short), breaches

    def fatigue_breaches(self, base: str, cycle: Cycle) -> Iterator[Breach]:
        fatigue = self.fatigue_at_first_report(cycle)
        for period, rest in cycle:
            fatigue, breaches = self.after_duty(fatigue, period)
            yield from breaches
            fatigue, breaches = self.after_rest(fatigue, rest)
            yield from breaches

    def fatigue_at_first_report(self, cycle: Cycle) -> Fatigue:
        """What last week leaves over, given that its most restful rest ends at F = 0, as a day off does."""
        recoveries = [self.recovery(rest) for _, rest in cycle]
        fatigue = RESTED
        for period, rest in cycle[recoveries.index(max(recoveries)) + 1 :]:
            fatigue, _ = self.after_duty(fatigue, period)
            fatigue, _ = self.after_rest(fatigue, rest)
        return fatigue

    def earliest_report(self, fatigue: Fatigue, place: Airport, release: int) -> int:
        """The first minute at which the rest that starts at `release` is legal."""
        return self.rested_at(place, release, self._least_reduction(fatigue))

    def rested_at(self, place: Airport, release: int, points: int) -> int:
        """The first minute at which a rest has lasted `min_rest_hours` and has shed `points`."""
        ends = range(release + self.min_rest_minutes, release + WEEK)
        return ends.start + bisect_left(ends, points, key=lambda end: self.recovery(Rest(place, release, end)))

    def _least_reduction(self, fatigue: Fatigue) -> int:
        return min(fatigue.level, self.full_reduction if fatigue.after_short_rest else self.min_reduction)

    def _rested_for_standby(self, fatigue: Fatigue, period: DutyPeriod) -> Iterator[Breach]:
        if (period.duty.is_standby or period.standby_minutes) and fatigue.level > 0:
            yield Breach(
                "rested_for_standby",
                f"the stand-by at {self.week.when(period.begins)} begins at F = {self._format(fatigue.level)}; "
                "it must begin at 0",
            )

    def _max_points(self, before: int, after: int, period: DutyPeriod) -> Iterator[Breach]:
        if after > self.max_points:
            yield Breach(
                "max_points",
                f"{self.name(period)} takes F from {self._format(before)} to {self._format(after)}; "
                f"the limit is {self.limits.max_points}",
            )

    def _max_duty(self, period: DutyPeriod) -> Iterator[Breach]:
        is_reinforced = self.operates_reinforced(period.duty)
        limit = self.max_reinforced_duty_minutes if is_reinforced else self.max_duty_minutes
        if period.minutes > limit:
            yield Breach(
                "max_reinforced_duty_hours" if is_reinforced else "max_duty_hours",
                f"{self.name(period)} lasts {format_duration(period.minutes)}; the limit is {format_duration(limit)}",
            )

    def _min_rest(self, rest: Rest) -> Iterator[Breach]:
        if rest.minutes < self.min_rest_minutes:
            yield Breach(
                "min_rest_hours",
                f"{self.name(rest)} lasts {format_duration(rest.minutes)}; "
                f"it needs {format_duration(self.min_rest_minutes)}",
            )

    def _reduction(self, fatigue: Fatigue, shed: int, rest: Rest) -> Iterator[Breach]:
        needed = self._least_reduction(fatigue)
        if shed < needed:
            reason = " after a short rest" if fatigue.after_short_rest else ""
            yield Breach(
                "full_reduction" if fatigue.after_short_rest else "min_reduction",
                f"{self.name(rest)} sheds {self._format(shed)} of {self._format(fatigue.level)} points; "
                f"it must shed {self._format(needed)}{reason}",
            )
