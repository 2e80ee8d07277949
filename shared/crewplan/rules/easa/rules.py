"""The EASA rules as a fold over duties and rests."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from crewplan.model.airports import Airport
from crewplan.model.clock import DailyWindow
from crewplan.model.settings import Limits
from crewplan.model.settings.crew import StandbyKind
from crewplan.model.week import Week
from crewplan.rules.breach import Breach
from crewplan.rules.easa import fdp as longest
from crewplan.rules.easa import figures, spans
from crewplan.rules.easa.fdp import BASIC_RULE, EXTENSION_RULE, IN_FLIGHT_REST_RULE, STANDBY_RULES
from crewplan.rules.easa.nights import Disruption, disruption, end_of_nights, is_recovery, local_nights
from crewplan.rules.easa.state import EasaState
from crewplan.rules.easa.zones import BodyClock, Rotation, band, eastward_band
from crewplan.rules.flight_duty import FlightDuty
from crewplan.rules.law import Allowance, Ceilings, LawRules, cruises, rests_fit
from crewplan.rules.periods import DutyPeriod, Rest
from crewplan.rules.rule_set import FoldStep, over
from crewplan.rules.sums import Measure, Stretch


class EasaRules(LawRules[EasaState]):
    title = "EASA ORO.FTL"
    rest_rule = IN_FLIGHT_REST_RULE
    most_reinforced_sectors = figures.REINFORCED_SECTORS
    legal_windows = figures.WINDOWS
    yearly_limits = (figures.CALENDAR_YEAR, figures.TWELVE_MONTHS)

    def __init__(self, week: Week, aircraft_type: str) -> None:
        super().__init__(week, aircraft_type)
        self.limits = self.limits.model_copy(update={"days_off": "consecutive"})
        self.schedule = week.settings.rules.disruptive_schedule
        offsets = {airport.utc_offset for airport in week.airports.values()}
        self.bases_without_far_places = {
            base
            for base in week.bases
            if all(band(self.airport(base).utc_offset, offset) < figures.FAR_BAND for offset in offsets)
        }
        """Their members' rotations need no timing, which keeps the states few."""

    @classmethod
    def ceilings(cls, limits: Limits) -> Ceilings:
        table = figures.EXTENDED_FDP if limits.planned_extensions else figures.BASIC_FDP
        reinforced = max(figures.REINFORCED_FDP[2].values()) + figures.LONG_SECTOR_BONUS
        fdp = None if limits.split_duty else table.most
        return Ceilings(figures.REST_AWAY, fdp, reinforced, reinforced, longest.most_sectors(0))

    @classmethod
    def standby_allowance(cls, kind: StandbyKind, shift: DailyWindow) -> Allowance:
        return Allowance(STANDBY_RULES[kind], figures.LONGEST_STANDBY, f"for {kind} stand-by")

    def rested(self, base: str) -> EasaState:
        return EasaState(base, BodyClock(self.airport(base).utc_offset))

    def after_duty(self, state: EasaState, period: DutyPeriod) -> tuple[EasaState, list[Breach]]:
        origin = self.utc_offset(period.duty.origin, period.report)
        if period.standby_minutes:
            state = replace(state, clock=state.clock.after_stay(origin, period.standby_minutes))
        fdp = FlightDuty.of(self.week, period)
        reinforced = self.is_reinforced_throughout(period)
        breaches = [
            *self.length_breaches(state, period, fdp, reinforced),
            *self.own_duty_breaches(period),
            *self._standby_length(period),
        ]
        allowance = self.allowance(state, period, fdp, reinforced) if self.limits.planned_extensions else None
        is_extended = allowance is not None and allowance.rule == EXTENSION_RULE
        due, rule = self._rest_due(state, period, fdp, reinforced, is_extended)
        destination = self.utc_offset(period.duty.destination, period.release)
        after = replace(
            state,
            clock=state.clock.after_duty(origin, destination, period.minutes),
            rotation=self._rotation_after(state, period, destination),
            rest_due=due,
            rest_rule=rule,
            is_extended=is_extended,
            after_bare_rest=False,
        )
        breaches += self._east_west(state, after, period)
        if self.is_home_standby(period):  # no duty period, so it neither disrupts nor parts two that do
            return after, breaches
        kind = self._disruption(state, period, origin)
        breaches += self._night_breaches(state, period, fdp, kind)
        return self._after_disruption(after, fdp, kind), breaches

    def after_rest(self, state: EasaState, rest: Rest) -> tuple[EasaState, list[Breach]]:
        at_base, nights = rest.place.code == state.base, local_nights(rest)
        owed = state.rotation.nights_owed if at_base else 0
        breaches = [*self.short_rest(state.rest_rule, state.rest_due, rest), *self._home_nights(rest, nights, owed)]
        is_home_rest = at_base and nights >= max(owed, figures.RECOVERY_NIGHTS)
        direction = state.last_direction
        if at_base:
            direction = 0 if nights >= figures.EAST_WEST_NIGHTS else state.rotation.direction or direction
        roomy = self.rest_needed(state.rest_due) + figures.EXTENSION_REST
        after = EasaState(
            state.base,
            state.clock.after_stay(rest.place.utc_offset + rest.clock_change, rest.minutes, is_home_rest=is_home_rest),
            Rotation() if at_base else self._rotation_later(state, rest.minutes),
            direction,
            disruptive_duties=0 if is_recovery(rest, state.disruptive_duties) else state.disruptive_duties,
            night_sectors=0 if is_recovery(rest) else state.night_sectors,
            owes_night=state.owes_night and at_base and not nights,
            after_bare_rest=self.limits.planned_extensions and rest.minutes < roomy,
        )
        return after, breaches

    def earliest_report(self, state: EasaState, place: Airport, release: int) -> int:
        owed = state.rotation.nights_owed if place.code == state.base else 0
        return max(release + self.rest_needed(state.rest_due), end_of_nights(place, release, owed))

    def lap_breaches(self, steps: Sequence[FoldStep[EasaState]]) -> Iterable[Breach]:
        return spans.of_lap(self, steps)

    def sequence_breaches(self, base: str, steps: Sequence[FoldStep[EasaState]]) -> Iterable[Breach]:
        return spans.of_sequence(self, base, steps)

    def stretches(self, measure: Measure, period: DutyPeriod) -> list[Stretch]:
        if measure is not Measure.DUTY or self.standby_kind == "airport":
            return super().stretches(measure, period)
        called = period.release if period.duty.is_standby else period.report
        at_home = math.ceil((called - period.begins) * figures.HOME_STANDBY_DUTY_SHARE)
        return [Stretch(period.begins, called, at_home), Stretch(called, period.release, period.release - called)]

    def gives_in_flight_rest(self, fdp: FlightDuty) -> bool:
        return rests_fit(figures.IN_FLIGHT_RESTS[self.extra_pilots], cruises(fdp))

    def fdp_breaches(self, state: EasaState, period: DutyPeriod, fdp: FlightDuty, reinforced: bool) -> Iterator[Breach]:
        if allowance := self.allowance(state, period, fdp, reinforced):
            yield from self.beyond(allowance, period, fdp)
        else:
            most = longest.most_sectors(self._reference_time(state, period))
            yield self.too_many_sectors(BASIC_RULE, period, fdp, most)

    def allowance(self, state: EasaState, period: DutyPeriod, fdp: FlightDuty, reinforced: bool) -> Allowance | None:
        """The first limit that the FDP keeps, else the widest. None where it has no sector, or too many."""
        if not fdp.legs:
            return None
        options = longest.allowances(
            self.limits, self._reference_time(state, period), fdp, self.extra_pilots if reinforced else 0
        )
        if period.standby_minutes:
            local_start = period.begins + self.utc_offset(period.duty.origin, period.begins)
            options = [
                longest.after_standby(o, self.standby_kind, local_start, period.standby_minutes) for o in options
            ]
        kept = (option for option in options if fdp.minutes + self.limits.duty_buffer_minutes <= option.minutes)
        return next(kept, max(options, key=lambda option: option.minutes, default=None))

    def _reference_time(self, state: EasaState, period: DutyPeriod) -> int | None:
        offset = state.clock.reference(self.utc_offset(period.duty.origin, period.report))
        return None if offset is None else period.report + offset

    def _standby_length(self, period: DutyPeriod) -> Iterator[Breach]:
        minutes = period.minutes if period.duty.is_standby else period.standby_minutes
        if minutes > figures.LONGEST_STANDBY:
            what = f"the stand-by from {self.when(period.begins)}"
            yield over(STANDBY_RULES[self.standby_kind], what, minutes, figures.LONGEST_STANDBY)

    def _rest_due(
        self, state: EasaState, period: DutyPeriod, fdp: FlightDuty, reinforced: bool, is_extended: bool
    ) -> tuple[int, str]:
        at_base = period.duty.destination == state.base
        duty = 0 if self.is_home_standby(period) else period.minutes + self.airport_standby_minutes(period)
        floor, rule = (figures.REST_AT_BASE, "ORO.FTL.235(a)") if at_base else (figures.REST_AWAY, "ORO.FTL.235(b)")
        due = max(duty, floor)
        if not at_base and due < figures.REST_AFTER_TIME_ZONES and self._crosses_zones(period, fdp):
            due, rule = figures.REST_AFTER_TIME_ZONES, "CS FTL.1.235(b)(3)(ii)"
        if reinforced and due < figures.REST_AFTER_IN_FLIGHT_REST:
            due, rule = figures.REST_AFTER_IN_FLIGHT_REST, self.rest_rule
        if is_extended:
            due, rule = due + figures.EXTENSION_REST * (2 if state.after_bare_rest else 1), spans.EXTENSIONS_RULE
        return due + (0 if at_base else self.hotel_minutes), rule

    def _crosses_zones(self, period: DutyPeriod, fdp: FlightDuty) -> bool:
        origin = self.utc_offset(period.duty.origin, period.report)
        ends = {period.duty.destination, *(leg.destination for leg in fdp.legs[-1:])}
        return any(band(origin, self.utc_offset(code, period.release)) >= figures.FAR_BAND for code in ends)

    def _rotation_later(self, state: EasaState, minutes: int) -> Rotation:
        is_untimed = state.base in self.bases_without_far_places and not self.is_dated
        return state.rotation if is_untimed else state.rotation.later(minutes)

    def _rotation_after(self, state: EasaState, period: DutyPeriod, destination: int) -> Rotation:
        eastward = eastward_band(self.utc_offset(state.base, period.release), destination)
        return self._rotation_later(state, period.minutes).reaching(eastward)

    def _east_west(self, before: EasaState, after: EasaState, period: DutyPeriod) -> Iterator[Breach]:
        direction = after.rotation.direction
        if direction * before.last_direction < 0 and direction != before.rotation.direction:
            way, other = ("east", "west") if direction > 0 else ("west", "east")
            yield Breach(
                "CS FTL.1.235(b)(4)",
                f"{self.name(period)} goes {way} after a rotation to the {other}, with at most "
                f"{figures.EAST_WEST_NIGHTS - 1} local nights in a row at base; it needs {figures.EAST_WEST_NIGHTS}",
            )

    def _home_nights(self, rest: Rest, nights: int, owed: int) -> Iterator[Breach]:
        if nights < owed:
            yield Breach(
                "CS FTL.1.235(b)(3)(i)",
                f"{self.name(rest)} holds {nights} of the {owed} local nights that the rotation before it needs",
            )

    def _disruption(self, state: EasaState, period: DutyPeriod, origin: int) -> Disruption:
        reference = state.clock.reference(origin)
        clocks = (state.clock.offset, origin) if reference is None else (reference,)
        return disruption(self.schedule, period.report - self.airport_standby_minutes(period), period.release, clocks)

    def _night_breaches(
        self, state: EasaState, period: DutyPeriod, fdp: FlightDuty, kind: Disruption
    ) -> Iterator[Breach]:
        if state.owes_night and kind.starts_early:
            yield Breach(
                "CS FTL.1.235(a)(1)",
                f"{self.name(period)} is an early start after a late finish or night duty, "
                "with 0 local nights between; it needs 1",
            )
        sectors = max(state.night_sectors, len(fdp.sectors))
        if state.night_sectors and kind.is_night and sectors > figures.CONSECUTIVE_NIGHT_SECTORS:
            yield Breach(
                "CS FTL.1.205(a)(1)",
                f"{self.name(period)} is the second night duty in a row, and one of them has {sectors} sectors; "
                f"the limit is {figures.CONSECUTIVE_NIGHT_SECTORS}",
            )

    def _after_disruption(self, state: EasaState, fdp: FlightDuty, kind: Disruption) -> EasaState:
        return replace(
            state,
            disruptive_duties=min(state.disruptive_duties + any(kind), figures.DISRUPTIVE_DUTIES_FOR_LONG_RECOVERY),
            night_sectors=max(len(fdp.sectors), figures.CONSECUTIVE_NIGHT_SECTORS) if kind.is_night else 0,
            owes_night=kind.is_night or kind.finishes_late,
        )
