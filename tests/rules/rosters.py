"""Hand-made duties for the tests of the regulations.

Times are `day HH:MM` on the clock of HOME, which is ten hours behind UTC. E4 lies four hours east of it, W4 four
hours west, and so on. Report is an hour before departure, and release half an hour after arrival.
It is typed, since .ci/ftl_cases.py builds on it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from itertools import count
from typing import Any

import pytest

from crewplan.model.clock import DAY, HOUR, WEEK
from crewplan.model.line import Activity, Duty, Kind, Line
from crewplan.model.programme import Flight, Programme
from crewplan.model.settings import Settings
from crewplan.readers.settings import read_settings
from crewplan.readers.source import Source
from crewplan.readers.week import make_week
from crewplan.rules import Breach, rules_for
from crewplan.rules.dated import dated_breaches

HOME_OFFSET = -10
HOURS_EAST = {"HOME": 0, "NEAR": 0, "W2": -2, "W4": -4} | {f"E{hours}": hours for hours in range(1, 13)}
WEEK_OF = date(2026, 1, 5)

Time = str | int


def span(text: Time) -> int:
    """Minutes, from `HH:MM` with any number of hours, or as they are."""
    if isinstance(text, int):
        return text
    hours, minutes = text.split(":")
    return int(hours) * HOUR + int(minutes)


def at(moment: Time) -> int:
    if isinstance(moment, int):
        return moment
    day, clock = moment.split()
    return int(day) * DAY + span(clock) - HOME_OFFSET * HOUR


@dataclass(frozen=True)
class Leg:
    kind: Kind
    stops: tuple[str, ...]
    start: int
    end: int
    block: int | None = None


def leg(start: Time, end: Time, route: str = "HOME HOME", block: Time | None = None, kind: Kind = Kind.FLIGHT) -> Leg:
    return Leg(kind, tuple(route.split()), at(start), at(end), None if block is None else span(block))


def fly(
    report: Time, fdp: Time, route: str = "HOME HOME", *, sectors: int = 1, block: Time | None = "01:00"
) -> list[Leg]:
    """A duty of one route. Its block time is short unless given, or None for the whole of it."""
    origin, *later = route.split()
    return [leg(at(report) + HOUR, at(report) + span(fdp), " ".join([origin] * sectors + later), block)]


def ride(report: Time, length: Time, route: str) -> list[Leg]:
    """A duty of one transfer, which arrives `length` after the report."""
    return [leg(at(report) + HOUR, at(report) + span(length), route, kind=Kind.TRANSFER)]


def stand_by(start: Time, length: Time) -> list[Leg]:
    return [leg(start, at(start) + span(length), kind=Kind.STANDBY)]


def after(duty: list[Leg], rest: Time) -> int:
    """The report that follows a duty by that much rest."""
    return duty[-1].end + (0 if duty[-1].kind is Kind.STANDBY else 30) + span(rest)


def settings_of(preset: str, *, rules: str = "", of_type: str = "", standby: str = "", base: str = "HOME") -> Settings:
    zones = (f'{code} = {{ timezone = "Etc/GMT{-_offset(east):+d}" }}' for code, east in HOURS_EAST.items())
    sections = {"rules": rules, "types.T": of_type, "standby": standby, "airports": "\n".join(zones)}
    text = f'bases = ["{base}"]\ntransfers.default_minutes = 1\n'
    text += "".join(f"[{name}]\n{body}\n" for name, body in sections.items())
    return read_settings(Source("airline.toml", text.encode()), preset)


def _offset(east: int) -> int:
    hours = HOME_OFFSET + east
    return hours + 24 if hours < -12 else hours


class Roster:
    """One member's duties, with a programme that holds just their flights."""

    def __init__(
        self, preset: str, *duties: list[Leg], base: str = "HOME", week_of: date = WEEK_OF, **settings: str
    ) -> None:
        self.base = base
        self.flights: list[Flight] = []
        self._numbers = count(1)
        self.duties = [Duty(tuple(map(self._activity, duty))) for duty in duties]
        spare = Flight("X0", "spare", (base, base), 0, HOUR)
        places = {code for duty in duties for each in duty for code in each.stops}
        programme = Programme((*self.flights, spare), week_of)
        self.week = make_week(programme, settings_of(preset, base=base, **settings), places)
        self.rules = rules_for(self.week, "T")
        self.periods = [self.rules.period(duty) for duty in self.duties]
        self.line = Line.folded(base, self.duties)

    def _activity(self, each: Leg) -> Activity:
        activity = Activity(each.kind, each.stops[0], each.stops[-1], each.start, each.end)
        if each.kind is not Kind.FLIGHT:
            return activity
        number = f"X{next(self._numbers)}"
        self.flights.append(Flight(number, "T", each.stops, each.start % WEEK, activity.minutes, "", each.block))
        return replace(activity, flight=number)

    def dated(self) -> list[Breach]:
        return dated_breaches(self.rules, self.base, self.periods)

    def call_out(self, waited: Time) -> list[Breach]:
        """The breaches of the first duty, if it is reported for after that long on stand-by."""
        report = self.periods[0].report
        shift = Activity(Kind.STANDBY, self.base, self.base, report - span(waited), report + 1)
        return dated_breaches(self.rules, self.base, [self.rules.called_out(shift, self.duties[0]), *self.periods[1:]])


def names(breaches: Iterable[Breach]) -> set[str]:
    return {breach.rule for breach in breaches}


def once(preset: str, *duties: list[Leg], **settings: Any) -> set[str]:
    """The rules that the duties breach when they are flown once."""
    return names(Roster(preset, *duties, **settings).dated())


def weekly(preset: str, *duties: list[Leg], **settings: Any) -> set[str]:
    """The rules that the duties breach as a line."""
    roster = Roster(preset, *duties, **settings)
    return names(roster.rules.breaches(roster.line))


def only_if(condition: object, *rules: str) -> set[str]:
    return set(rules) if condition else set()


both_sides = pytest.mark.parametrize("past", [0, 1], ids=["at the limit", "one past it"])
