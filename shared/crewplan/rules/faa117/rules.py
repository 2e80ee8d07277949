"""Part 117 as a fold over duties and rests."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from crewplan.model.airports import Airport
from crewplan.model.clock import DailyWindow, format_clock, format_duration
from crewplan.model.settings import Limits
from crewplan.model.settings.crew import StandbyKind
from crewplan.rules.breach import Breach
from crewplan.rules.faa117 import fdp as longest
from crewplan.rules.faa117 import figures, spans
from crewplan.rules.faa117.state import FaaState, in_different_theaters
from crewplan.rules.flight_duty import FlightDuty
from crewplan.rules.law import Allowance, Ceilings, LawRules, cruises, rests_fit
from crewplan.rules.periods import DutyPeriod, Rest
from crewplan.rules.rule_set import FoldStep, over
from crewplan.rules.sums import Measure, Stretch
from crewplan.rules.tables import longest_within, touches

AIRPORT_RESERVE_RULE = "117.21(b)"
SHORT_CALL_RULE = "117.21(c)"


class FaaRules(LawRules[FaaState]):
    title = "14 CFR Part 117"
    rest_rule = "117.17"
    most_reinforced_sectors = figures.REINFORCED_SEGMENTS
    legal_windows = figures.WINDOWS
    yearly_limits = (figures.YEAR,)

    @classmethod
    def ceilings(cls, limits: Limits) -> Ceilings:
        fdp, reinforced = figures.BASIC_FDP.most, figures.REINFORCED_FDP[2].most
        return Ceilings(figures.DAILY_REST, fdp, reinforced, figures.FLIGHT_TIME.most, None)

    @classmethod
    def standby_allowance(cls, kind: StandbyKind, shift: DailyWindow) -> Allowance:
        return _reserve_allowance(kind, shift.start, acclimated=True)

    def rested(self, base: str) -> FaaState:
        return FaaState(base, theater=base)

    def after_duty(self, state: FaaState, period: DutyPeriod) -> tuple[FaaState, list[Breach]]:
        fdp = FlightDuty.of(self.week, period)
        after = self._after_travel(self._after_night(state, period, fdp), period)
        breaches = [
            *self.length_breaches(state, period, fdp, self.is_reinforced_throughout(period)),
            *self.own_duty_breaches(period),
            *self._reserve_length(state, period),
            *self._nights_in_a_row(state, after, period),
        ]
        due, rule = self._rest_due(state, period, fdp)
        return replace(after, rest_due=due, rest_rule=rule), breaches

    def after_rest(self, state: FaaState, rest: Rest) -> tuple[FaaState, list[Breach]]:
        after = replace(state, rest_due=0, rest_rule="")
        if spans.physiological_nights(rest, self.utc_offset(state.theater, rest.start)):
            after = replace(after, nights=0, night_without_break=False)
        if state.visiting:
            after = replace(after, visited_minutes=state.visited_minutes + max(0, rest.minutes))
            if rest.minutes >= figures.ACCLIMATING_REST or after.visited_minutes >= figures.ACCLIMATED_AFTER:
                theater = rest.place.code if in_different_theaters(self.airport(state.base), rest.place) else state.base
                after = replace(after, theater=theater, visiting=None, visited_minutes=0)
        return after, list(self.short_rest(state.rest_rule, state.rest_due, rest))

    def earliest_report(self, state: FaaState, place: Airport, release: int) -> int:
        return release + self.rest_needed(state.rest_due)

    def lap_breaches(self, steps: Sequence[FoldStep[FaaState]]) -> Iterable[Breach]:
        return spans.of_lap(steps)

    def sequence_breaches(self, base: str, steps: Sequence[FoldStep[FaaState]]) -> Iterable[Breach]:
        return spans.of_sequence(self, base, steps)

    def stretches(self, measure: Measure, period: DutyPeriod) -> list[Stretch]:
        if measure is not Measure.FDP:
            return super().stretches(measure, period)
        start, end = self._fdp_span(period, FlightDuty.of(self.week, period))
        return [Stretch(start, end, end - start)]

    def gives_in_flight_rest(self, fdp: FlightDuty) -> bool:
        second_half = cruises(fdp, earliest=fdp.end - fdp.minutes // 2)
        fits = rests_fit(figures.IN_FLIGHT_RESTS[self.extra_pilots], cruises(fdp))
        return fits and max(second_half) >= figures.LANDING_PILOT_REST

    def fdp_breaches(self, state: FaaState, period: DutyPeriod, fdp: FlightDuty, reinforced: bool) -> Iterator[Breach]:
        yield from self.beyond(self.allowance(state, period, fdp, reinforced), period, fdp)
        start = self._acclimated_time(state, self._fdp_span(period, fdp)[0])
        limit = longest.flight_time(start, self.extra_pilots if reinforced else 0)
        if fdp.block > limit:
            why = "with in-flight rest" if reinforced else f"from {format_clock(start)} acclimated time"
            yield over("117.11", f"the flight time of {self.name(period)}", fdp.block, limit, why)

    def allowance(self, state: FaaState, period: DutyPeriod, fdp: FlightDuty, reinforced: bool) -> Allowance:
        """The longest time from report to the end of the last segment."""
        start = self._acclimated_time(state, self._fdp_span(period, fdp)[0])
        acclimated, segments = state.visiting is None, len(fdp.sectors)
        why = f"from {format_clock(start)} " + (
            "acclimated time" if acclimated else "in the theater last acclimated to"
        )
        if reinforced and (facility := self.limits.rest_facility):
            table = longest.reinforced_fdp(start, facility, self.extra_pilots, acclimated=acclimated)
            allowance = Allowance(self.rest_rule, table, f"with a class {facility} rest facility {why}")
        else:
            table = longest.basic_fdp(start, segments, acclimated=acclimated)
            allowance = Allowance("117.13", table, f"for {segments} segment{'s' if segments > 1 else ''} {why}")
            if (rest := self.break_minutes(fdp)) >= figures.LEAST_BREAK:
                why = f"{allowance.why}, with a break of {format_duration(rest)}"
                allowance = Allowance("117.15", min(table + rest, figures.FDP_WITH_BREAK), why)
        if not period.standby_minutes:
            return allowance
        rule, together = AIRPORT_RESERVE_RULE, allowance.minutes
        if self.standby_kind == "home":
            rule, together = SHORT_CALL_RULE, longest.short_call_and_fdp(table, reinforced=reinforced)
        why = f"{allowance.why}, after {format_duration(period.standby_minutes)} on reserve"
        return min(allowance, Allowance(rule, together - period.standby_minutes, why), key=lambda each: each.minutes)

    def break_minutes(self, fdp: FlightDuty) -> int:
        """The longest rest opportunity in a room that 117.15 recognises; 0 unless the airline plans split duty."""
        rests = [0]
        for place, start, end, follows_a_sector in fdp.breaks if self.limits.split_duty else ():
            offset, overhead = self.utc_offset(place, start), self.limits.break_overhead_minutes
            in_room = start + overhead // 2 + offset, end - (overhead - overhead // 2) + offset
            rests.append(longest_within(figures.BREAK_WINDOW, *in_room) if follows_a_sector else 0)
        return max(rests)

    def _acclimated_time(self, state: FaaState, minute: int) -> int:
        return minute + self.utc_offset(state.theater, minute)

    def _fdp_span(self, period: DutyPeriod, fdp: FlightDuty) -> tuple[int, int]:
        """All of an airport reserve is FDP. The span is empty for a duty that has none."""
        is_airport_reserve = period.duty.is_standby and self.standby_kind == "airport"
        return period.report - self.airport_standby_minutes(period), period.release if is_airport_reserve else fdp.end

    def _reserve_length(self, state: FaaState, period: DutyPeriod) -> Iterator[Breach]:
        minutes = period.minutes if period.duty.is_standby else period.standby_minutes
        start = self._acclimated_time(state, period.begins)
        rule, limit, why = _reserve_allowance(self.standby_kind, start, acclimated=state.visiting is None)
        if minutes > limit:
            yield over(rule, f"the stand-by from {self.when(period.begins)}", minutes, limit, why)

    def _rest_due(self, state: FaaState, period: DutyPeriod, fdp: FlightDuty) -> tuple[int, str]:
        due, rule = figures.DAILY_REST, "117.25(e)"
        if period.duty.activities[-1].is_positioning:
            start, length = self._acclimated_time(state, period.report), period.duty.end - period.report
            table = longest.basic_fdp(start, len(fdp.sectors), acclimated=state.visiting is None)
            if length > max(table, due):
                due, rule = length, "117.25(g)"
        return due + (0 if period.duty.destination == state.base else self.hotel_minutes), rule

    def _after_night(self, state: FaaState, period: DutyPeriod, fdp: FlightDuty) -> FaaState:
        start, end = self._fdp_span(period, fdp)
        if start == end:
            return state
        if not touches(figures.WOCL, self._acclimated_time(state, start), self._acclimated_time(state, end)):
            return replace(state, nights=0, night_without_break=False)
        return replace(
            state,
            nights=min(state.nights, figures.NIGHTS_IN_A_ROW_WITH_BREAKS) + 1,
            night_without_break=state.night_without_break or self.break_minutes(fdp) < figures.NIGHT_BREAK,
        )

    def _nights_in_a_row(self, before: FaaState, after: FaaState, period: DutyPeriod) -> Iterator[Breach]:
        limit = figures.NIGHTS_IN_A_ROW if after.night_without_break else figures.NIGHTS_IN_A_ROW_WITH_BREAKS
        if after.nights > max(limit, before.nights):
            yield Breach(
                "117.27",
                f"{self.name(period)} makes {after.nights} flight duty periods in a row that touch "
                f"{figures.WOCL} acclimated time; the limit is {limit}",
            )

    def _after_travel(self, state: FaaState, period: DutyPeriod) -> FaaState:
        """The 72 hours in a new theater count from the release there."""
        destination = self.airport(period.duty.destination)
        left = (state.visiting or state.theater, period.duty.origin)
        if any(in_different_theaters(self.airport(code), destination) for code in left):
            return replace(state, visiting=destination.code, visited_minutes=0)
        if state.visiting:
            return replace(state, visited_minutes=state.visited_minutes + period.release - period.begins)
        return state


def _reserve_allowance(kind: StandbyKind, start: int, *, acclimated: bool) -> Allowance:
    if kind == "home":
        return Allowance(SHORT_CALL_RULE, figures.LONGEST_SHORT_CALL, "for a short-call reserve")
    table = longest.basic_fdp(start, 1, acclimated=acclimated)
    return Allowance(AIRPORT_RESERVE_RULE, table, f"for an airport reserve from {format_clock(start)}")
