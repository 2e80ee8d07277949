"""Reads `roster.json`."""

from collections.abc import Iterable
from datetime import date
from typing import Annotated, Self

from pydantic import BaseModel, Field, ValidationError, field_validator, model_validator

from crewplan.errors import InputError
from crewplan.model.crew_list import Member
from crewplan.model.dates import Span
from crewplan.model.line import Duty
from crewplan.model.roster import ROSTER_FORMAT_VERSION, DatedDuty, Roster, Schedule
from crewplan.model.settings import AirportClass, Day, refusal
from crewplan.model.settings.crew import Preset
from crewplan.model.week import Week
from crewplan.readers.plan import ActivityRecord, parse_json
from crewplan.readers.programme import read_programme
from crewplan.readers.settings import read_settings
from crewplan.readers.source import Source
from crewplan.readers.validation import explain
from crewplan.readers.week import make_week


class _Span(BaseModel):
    first: Day
    last: Day

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.last < self.first:
            raise refusal(f"{self.last} is before {self.first}", "Put the earlier date first")
        return self

    @property
    def span(self) -> Span:
        return Span(self.first, self.last)


class _Duty(BaseModel):
    line: str = ""
    called_from: ActivityRecord | None = None
    activities: list[ActivityRecord] = Field(min_length=1)

    def dated(self, week_of: date) -> DatedDuty:
        duty = Duty(tuple(activity.in_week(week_of) for activity in self.activities))
        return DatedDuty(duty, self.line, self.called_from.in_week(week_of) if self.called_from else None)


class _Member(BaseModel):
    id: str
    name: str = ""
    type: str
    rank: str
    base: str
    airport_class: AirportClass = Field("C", alias="class")
    age: int | None = None
    holiday_wishes: list[_Span] = []
    wished_days_off: list[_Span] = []
    wished_weekdays: tuple[Annotated[int, Field(ge=0, le=6)], ...] = ()
    unavailable: list[_Span] = []
    holiday: _Span | None = None
    duties: list[_Duty]

    def schedule(self, week_of: date) -> Schedule:
        member = Member(
            **self.model_dump(include={"id", "name", "type", "rank", "base", "airport_class", "age"}),
            holiday_wishes=_spans(self.holiday_wishes),
            wished_days_off=_spans(self.wished_days_off),
            wished_weekdays=self.wished_weekdays,
            unavailable=_spans(self.unavailable),
        )
        duties = sorted((duty.dated(week_of) for duty in self.duties), key=lambda dated: dated.duty.start)
        return Schedule(member, tuple(duties), self.holiday.span if self.holiday else None)


class _Document(BaseModel):
    format_version: int
    revision: int = Field(1, ge=1)
    week_of: Day
    bases: tuple[str, ...] = Field(min_length=1)
    rules: Preset
    season: _Span
    assumptions: tuple[str, ...] = ()
    members: list[_Member]

    @field_validator("format_version")
    @classmethod
    def _is_known(cls, version: int) -> int:
        if version != ROSTER_FORMAT_VERSION:
            raise refusal(f"this crewplan reads version {ROSTER_FORMAT_VERSION}, not {version}", "Upgrade crewplan")
        return version


def read_roster(source: Source) -> Roster:
    """Raises InputError."""
    try:
        read = _Document.model_validate(parse_json(source))
    except ValidationError as invalid:
        raise InputError(source.problem(*explain(error, _Document)) for error in invalid.errors()) from None
    schedules = tuple(member.schedule(read.week_of) for member in read.members)
    return Roster(read.week_of, read.bases, read.rules, read.season.span, schedules, read.revision, read.assumptions)


def read_week_of_roster(roster: Roster, programme: Source, airline: Source | None = None) -> Week:
    """The week that the roster was made for: its first day, its bases and its rules are the roster's own."""
    settings = read_settings(airline, roster.rules)
    settings = settings.model_copy(update={"week_of": settings.week_of or roster.week_of, "bases": roster.bases})
    activities = (each for one in roster.schedules for dated in one.duties for each in dated.duty.activities)
    visited = {code for activity in activities for code in (activity.origin, activity.destination)}
    return make_week(read_programme(programme, settings).moved_to(roster.week_of), settings, visited)


def _spans(records: Iterable[_Span]) -> tuple[Span, ...]:
    return tuple(record.span for record in records)
