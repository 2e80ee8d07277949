"""How many members must stand by on each shift, given the risk of call-offs."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cache

from crewplan.errors import InputError, Problem, suggest
from crewplan.model.clock import DAY, WEEK, DailyWindow, weekday_name
from crewplan.model.line import Activity, Kind
from crewplan.model.programme import Flight
from crewplan.model.settings.crew import ExtraStandby
from crewplan.model.week import Week
from crewplan.rules import RuleSet


def standby_shifts(week: Week) -> list[Activity]:
    """Every shift of the week at every base, whether anyone needs it or not."""
    shifts = []
    for base in week.bases:
        for day in range(7):
            for window in week.settings.standby.shifts:
                start = (day * DAY + window.start - week.airports[base].utc_offset) % WEEK
                shifts.append(Activity(Kind.STANDBY, base, base, start, start + window.minutes))
    return shifts


def shift_name(week: Week, shift: Activity) -> tuple[str, DailyWindow]:
    """The local weekday on which a shift starts, and its local hours."""
    local = shift.start + week.airports[shift.origin].utc_offset
    return weekday_name(week.week_of, local), DailyWindow(local % DAY, shift.minutes)


def standby_needed(rules: RuleSet, seats: Mapping[Flight, int]) -> dict[Activity, int]:
    """The members that each shift needs to guard `seats`; shifts that need none are left out."""
    standby = rules.week.settings.standby
    chance, level = Fraction(standby.call_off_rate), Fraction(standby.service_level)
    at_risk = seats_at_risk(rules, seats).items()
    return {shift: members for shift, count in at_risk if (members := binomial_quantile(count, chance, level))}


def seats_at_risk(rules: RuleSet, seats: Mapping[Flight, int]) -> dict[Activity, int]:
    """For every shift, the seats whose report falls in it."""
    week = rules.week
    reports: dict[str | None, list[int]] = {base: [] for base in (*week.bases, None)}
    for flight, count in seats.items():
        report = (flight.start - rules.limits.report_minutes) % WEEK
        reports[guarding_base(week, flight)] += [report, report + WEEK] * count  # a shift may run into next week
    for at_base in reports.values():
        at_base.sort()
    return {
        shift: bisect_left(reports[shift.origin], shift.end) - bisect_left(reports[shift.origin], shift.start)
        for shift in standby_shifts(week)
    }


def extra_standby(week: Week, aircraft_type: str, rank: str) -> Counter[Activity]:
    """What the settings ask for beyond the sizing. Raises InputError for an entry that names no shift of the week."""
    if problems := [problem for each in week.settings.standby.extra for problem in _unknown_names(week, each)]:
        raise InputError(dict.fromkeys(problems))
    shifts = {(shift.origin, *shift_name(week, shift)): shift for shift in standby_shifts(week)}
    extra: Counter[Activity] = Counter()
    for each in week.settings.standby.extra:
        if (each.type, each.rank) == (aircraft_type, rank):
            extra[shifts[each.base, each.day, each.shift]] += each.members
    return extra


def _unknown_names(week: Week, extra: ExtraStandby) -> Iterator[Problem]:
    """A type that the settings describe may be missing from one season's programme."""
    for key, name, known in (
        ("type", extra.type, (*week.types, *week.settings.types)),
        ("rank", extra.rank, week.settings.of_type(extra.type).ranks),
        ("base", extra.base, week.bases),
        ("shift", str(extra.shift), tuple(map(str, week.settings.standby.shifts))),
    ):
        if name not in known:
            yield Problem(f"standby.extra in the settings names the unknown {key} {name!r}", suggest(name, known))


def guarding_base(week: Week, flight: Flight) -> str | None:
    """The base whose stand-by answers for a flight. A single leg from an outstation has none."""
    if flight.origin in week.bases:
        return flight.origin
    if flight.landings == 1:
        return None
    return min(week.bases, key=lambda base: week.travel_minutes(base, flight.origin) or math.inf)


@cache
def binomial_quantile(trials: int, chance: Fraction, level: Fraction) -> int:
    """The least k with P(Binomial(trials, chance) <= k) >= level, in exact arithmetic."""
    reached = Fraction(0)
    for k in range(trials):
        reached += math.comb(trials, k) * chance**k * (1 - chance) ** (trials - k)
        if reached >= level:
            return k
    return trials


def binomial_share(trials: int, chance: float, members: int) -> float:
    """P(Binomial(trials, chance) <= members)."""
    exact = Fraction(chance)
    terms = (math.comb(trials, k) * exact**k * (1 - exact) ** (trials - k) for k in range(min(members, trials) + 1))
    return float(sum(terms))
