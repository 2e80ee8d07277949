"""What every rule set shares: the fold over duties and rests, days off, weekly sums and the airline's own limits.

A rule set is a fold. Its state is all that it remembers of a member's past; `after_duty` and `after_rest` each take
one step and say what it breaches. A state is frozen and hashable, and holds lengths of time but no moments.
A rule is a method that yields its breaches. Its name in a breach is the name of its row in the docs.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, ClassVar, Generic

from typing_extensions import TypeVar

from crewplan.model.airports import Airport
from crewplan.model.clock import HOUR, WEEK, format_clock, format_duration, to_datetime
from crewplan.model.line import Activity, Duty, Kind, Line
from crewplan.model.programme import Flight
from crewplan.model.week import Week
from crewplan.rules.breach import Breach
from crewplan.rules.flight_duty import FlightDuty, legs_of
from crewplan.rules.periods import DAYS_OFF_A_WEEK, DutyPeriod, Rest
from crewplan.rules.structure import Structure
from crewplan.rules.sums import Measure, Stretch, WindowLimit, YearlyLimit

State = TypeVar("State", bound=Hashable, default=Any)

Cycle = Sequence[tuple[DutyPeriod, Rest]]
"""A line's duty periods in order, each with the rest that follows it."""


@dataclass(frozen=True)
class FoldStep(Generic[State]):
    """A duty and the rest after it, with the state after each. The last of a dated sequence has no rest."""

    period: DutyPeriod
    rest: Rest | None
    at_release: State
    at_next_report: State
    breaches: tuple[Breach, ...]


class RuleSet(ABC, Generic[State]):
    """Judges the lines of one aircraft type."""

    legal_windows: ClassVar[tuple[WindowLimit, ...]] = ()
    yearly_limits: ClassVar[tuple[YearlyLimit, ...]] = ()

    def __init__(self, week: Week, aircraft_type: str) -> None:
        self.week = week
        self.type = aircraft_type
        self.limits = limits = week.settings.of_type(aircraft_type)
        self.structure = Structure(week, aircraft_type)
        self.is_dated = False
        """Whether minutes are real moments, with their dates and clock changes, and not those of a week."""
        own_windows = (
            WindowLimit(rule, measure, 7, math.floor(hours * HOUR))
            for rule, measure, hours in (
                ("max_weekly_block_hours", Measure.BLOCK, limits.max_weekly_block_hours),
                ("max_weekly_duty_hours", Measure.DUTY, limits.max_weekly_duty_hours),
            )
            if hours is not None
        )
        self.windows = (*self.legal_windows, *own_windows)
        self.max_duty_block_minutes = whole_minutes(limits.max_duty_block_hours)

    @abstractmethod
    def is_reinforced(self, flight: Flight) -> bool:
        """Whether the flight needs, and the type has, a reinforced crew."""

    @abstractmethod
    def rested(self, base: str) -> State:
        """The state of a member of `base` who is there and owes nothing to the past."""

    @abstractmethod
    def after_duty(self, state: State, period: DutyPeriod, /) -> tuple[State, list[Breach]]:
        """The state at release, and what the duty breaches."""

    @abstractmethod
    def after_rest(self, state: State, rest: Rest, /) -> tuple[State, list[Breach]]:
        """The state at the next report, and what the rest breaches."""

    @abstractmethod
    def earliest_report(self, state: State, place: Airport, release: int, /) -> int:
        """The first minute at which the rest that starts at `release` is legal, whatever duty follows."""

    def lap_breaches(self, steps: Sequence[FoldStep[State]]) -> Iterable[Breach]:
        """What one week of a line breaches as a whole, beyond its steps and its sums."""
        return ()

    def sequence_breaches(self, base: str, steps: Sequence[FoldStep[State]]) -> Iterable[Breach]:
        """What a dated sequence breaches as a whole, beyond its steps and `windows`."""
        return ()

    def seats(self, flight: Flight, rank: str) -> int:
        extra = self.limits.reinforcement.get(rank, 0) if self.is_reinforced(flight) else 0
        return self.limits.crew.get(rank, 0) + extra

    def breaches(self, line: Line) -> list[Breach]:
        """Everything that is wrong with a line. It is legal if the list is empty."""
        return [replace(breach, line=line.id) for breach in self._line_breaches(line)]

    def is_legal(self, line: Line) -> bool:
        return not any(self._line_breaches(line))

    def period(self, duty: Duty) -> DutyPeriod:
        if duty.is_standby:
            return DutyPeriod(duty, duty.start, duty.end)
        return DutyPeriod(duty, duty.start - self.limits.report_minutes, duty.end + self.limits.release_minutes)

    def called_out(self, shift: Activity, duty: Duty) -> DutyPeriod:
        """`duty` in place of the rest of a stand-by shift. The caller sees to it that the report falls in the shift."""
        period = self.period(duty)
        return replace(period, standby_minutes=max(0, period.report - shift.start))

    def alone(self, flight: Flight) -> DutyPeriod:
        """The flight as a duty of its own."""
        return self.period(Duty((Activity.aboard(flight, Kind.FLIGHT, flight.start),)))

    def cycle(self, line: Line) -> Cycle:
        """The last rest runs into next week. Raises KeyError for an airport that the week does not know."""
        periods = [self.period(duty) for duty in line.duties]
        next_reports = [period.report for period in periods[1:]] + [period.report + WEEK for period in periods[:1]]
        return [
            (period, Rest(self.week.airports[period.duty.destination], period.release, next_report))
            for period, next_report in zip(periods, next_reports, strict=True)
        ]

    def min_connection(self, before: Activity, after: Activity) -> int:
        return self.structure.min_connection(before, after)

    def walk(self, state: State, turns: Iterable[tuple[DutyPeriod, Rest | None]]) -> Iterator[FoldStep[State]]:
        for period, rest in turns:
            released, on_duty = self.after_duty(state, period)
            reporting, at_rest = self.after_rest(released, rest) if rest else (released, [])
            yield FoldStep(period, rest, released, reporting, (*on_duty, *at_rest))
            state = reporting

    def fatigue_breaches(self, base: str, cycle: Cycle) -> Iterator[Breach]:
        """The fold's breaches, each once. Lap follows lap until a week starts in a state that an earlier one did."""
        reported: set[tuple[int | None, str]] = set()
        for cut in self._cuts(base, cycle):
            state, seen = self.rested(base), set()
            while state not in seen:
                seen.add(state)
                steps = list(self.walk(state, (*cycle[cut + 1 :], *cycle[: cut + 1])))
                found: list[tuple[int | None, Breach]] = [(s.period.report, b) for s in steps for b in s.breaches]
                found += ((None, breach) for breach in self.lap_breaches(steps))
                yield from (breach for place, breach in found if (place, breach.rule) not in reported)
                reported.update((place, breach.rule) for place, breach in found)
                state = steps[-1].at_next_report

    def weekly_limit(self, measure: Measure) -> WindowLimit | None:
        """The limit that binds a line first. Its `weekly_minutes` is the cap."""
        limits = (limit for limit in self.windows if limit.measure is measure)
        return min(limits, key=lambda limit: limit.weekly_minutes, default=None)

    def weekly_cap(self, measure: Measure) -> int | None:
        """The most minutes that a line may hold, as `counted` counts them."""
        limit = self.weekly_limit(measure)
        return limit.weekly_minutes if limit else None

    def counted(self, measure: Measure, period: DutyPeriod) -> int:
        return sum(stretch.amount for stretch in self.stretches(measure, period))

    def stretches(self, measure: Measure, period: DutyPeriod) -> list[Stretch]:
        """The parts of a duty that count towards a measure."""
        if measure is Measure.DUTY:
            return [Stretch(period.begins, period.release, period.release - period.begins)]
        if measure is Measure.FDP:
            fdp = FlightDuty.of(self.week, period)
            return [Stretch(fdp.report, fdp.end, fdp.minutes)]
        return [
            Stretch(leg.start, leg.end, leg.minutes if flight.landings > 1 else flight.block)
            for activity in period.duty.activities
            for flight in self.week.operated([activity])
            for leg in legs_of(self.week, activity)
        ]

    def own_duty_breaches(self, period: DutyPeriod) -> Iterator[Breach]:
        """The airline's limits on what one duty operates. Every `after_duty` includes them."""
        most_sectors, most_block = self.limits.max_sectors, self.max_duty_block_minutes
        if most_sectors is None and most_block is None:
            return
        flights = self.week.operated(period.duty.activities)
        if most_sectors is not None and (sectors := sum(flight.landings for flight in flights)) > most_sectors:
            yield Breach("max_sectors", f"{self.name(period)} has {sectors} sectors; the limit is {most_sectors}")
        if most_block is not None and (block := sum(flight.block for flight in flights)) > most_block:
            yield over("max_duty_block_hours", f"the block time of {self.name(period)}", block, most_block)

    def utc_offset(self, code: str, minute: int) -> int:
        return self.week.real_offset(code, minute) if self.is_dated else self.week.airports[code].utc_offset

    def when(self, minute: int) -> str:
        if self.is_dated:
            return f"{to_datetime(self.week.week_of, minute).date()} {format_clock(minute)}Z"
        return self.week.when(minute)

    def name(self, stretch: DutyPeriod | Rest) -> str:
        """A duty or a rest as messages give it."""
        if isinstance(stretch, Rest):
            return f"the rest at {stretch.place.code} from {self.when(stretch.start)}"
        what = "stand-by" if stretch.duty.activities[0].kind is Kind.STANDBY else "duty"
        return f"the {what} from {self.when(stretch.report)}"

    def _line_breaches(self, line: Line) -> Iterator[Breach]:
        unknown_places = list(self.structure.known_places(line))
        yield from unknown_places
        if unknown_places or not line.duties:
            return
        cycle = self.cycle(line)
        yield from self.fatigue_breaches(line.base, cycle)
        yield from self._days_off(line.base, cycle)
        yield from self.structure.continuity([*line.activities, line.duties[0].activities[0]])
        yield from self._weekly_sums(cycle)
        yield from self._nights_away(line.base, cycle)
        for duty in line.duties:
            yield from self.structure.duty_breaches(line.base, duty)

    def _cuts(self, base: str, cycle: Cycle) -> list[int]:
        """The rests after which a rested member may take the line up: its days off, else its longest rest."""
        days = DAYS_OFF_A_WEEK if self.limits.days_off == "consecutive" else 1
        cuts = [index for index, (_, rest) in enumerate(cycle) if len(rest.days_off(base)) >= days]
        return cuts or [max(range(len(cycle)), key=lambda index: cycle[index][1].minutes)]

    def _days_off(self, base: str, cycle: Cycle) -> Iterator[Breach]:
        days_by_rest = [len(rest.days_off(base)) for _, rest in cycle]
        if sum(days_by_rest) < DAYS_OFF_A_WEEK:
            yield Breach(
                "days_off",
                f"the line has {sum(days_by_rest)} of the {DAYS_OFF_A_WEEK} days off it needs: "
                f"local days at {base} with both their nights free",
            )
        elif self.limits.days_off == "consecutive" and max(days_by_rest) < DAYS_OFF_A_WEEK:
            yield Breach("days_off", "the days off lie apart, and the settings ask for consecutive ones")

    def _weekly_sums(self, cycle: Cycle) -> Iterator[Breach]:
        measures = {limit.measure for limit in self.windows}
        weekly = {measure: sum(self.counted(measure, period) for period, _ in cycle) for measure in measures}
        for limit in self.windows:
            if (minutes := weekly[limit.measure]) <= limit.weekly_minutes:
                continue
            found = f"{limit.measure} is {format_duration(minutes)}"
            allowed = f"the limit is {limit.minutes / HOUR:g} h"
            if (weeks := limit.days // 7) > 1:
                found += f" a week, so {format_duration(minutes * weeks)} in {limit.days} days"
                allowed += f", or {format_duration(limit.weekly_minutes)} a week"
            yield Breach(limit.rule, f"{found}; {allowed}")

    def _nights_away(self, base: str, cycle: Cycle) -> Iterator[Breach]:
        most = self.limits.max_nights_away
        if most is not None and (nights := sum(rest.nights_away(base) for _, rest in cycle)) > most:
            yield Breach("max_nights_away", f"nights away from {base} are {nights} a week; the limit is {most}")


def whole_minutes(hours: Decimal | None) -> int | None:
    return None if hours is None else math.floor(hours * HOUR)


def over(rule: str, what: str, minutes: int, limit: int, why: str = "") -> Breach:
    """The breach of a limit on a length of time. `why` says where the limit comes from."""
    return Breach(rule, f"{what} is {format_duration(minutes)}; the limit is {format_duration(limit)} {why}".strip())
