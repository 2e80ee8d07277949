"""Reads `plan.json`, whether crewplan or a planner wrote it."""

import json
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any, Self

from pydantic import AfterValidator, AwareDatetime, BaseModel, Field, ValidationError, field_validator, model_validator

from crewplan.errors import InputError, Problem
from crewplan.model.clock import to_minute
from crewplan.model.line import Activity, Duty, Kind, Line
from crewplan.model.plan import PLAN_FORMAT_VERSION, AnnualStaff, Cost, Ending, Group, Plan, Weight
from crewplan.model.settings import AirportClass, Day, refusal
from crewplan.readers.source import Source
from crewplan.readers.validation import explain


def _whole_minute(moment: datetime) -> datetime:
    if moment.second or moment.microsecond:
        raise refusal(f"{moment.isoformat()} is not a whole minute", "Leave the seconds at 00")
    return moment


Moment = Annotated[AwareDatetime, AfterValidator(_whole_minute)]


class ActivityRecord(BaseModel):
    kind: Kind
    flight: str | None = None
    origin: str = Field(alias="from")
    to: str
    start: Moment
    end: Moment

    @model_validator(mode="after")
    def _names_its_flight(self) -> Self:
        if self.is_aboard and not self.flight:
            raise refusal(f"a {self.kind} names no flight", 'Add its number as "flight"')
        return self

    @property
    def is_aboard(self) -> bool:
        return self.kind in (Kind.FLIGHT, Kind.DEADHEAD)

    def in_week(self, week_of: date) -> Activity:
        start, end = to_minute(week_of, self.start), to_minute(week_of, self.end)
        return Activity(self.kind, self.origin, self.to, start, end, self.flight if self.is_aboard else None)


class _Weight(ActivityRecord):
    members: float


class _Duty(BaseModel):
    activities: list[ActivityRecord] = Field(min_length=1)


class _Line(BaseModel):
    id: str = Field(coerce_numbers_to_str=True)
    base: str
    duties: list[_Duty]

    def in_week(self, week_of: date) -> Line:
        duties = (Duty.unrolled(each.in_week(week_of) for each in duty.activities) for duty in self.duties)
        return Line.folded(self.base, duties, self.id)


class _Staff(BaseModel):
    headcount: int | None = None
    lower_bound: int


class _Cost(BaseModel):
    currency: str = ""
    salaries: Decimal | None = None
    allowances: Decimal
    hotels: Decimal


class _Group(BaseModel):
    type: str
    rank: str
    headcount: int | None = None
    lower_bound: int = 0
    lines: list[_Line]
    weights: list[_Weight] = []
    annual_by_base: dict[str, _Staff] | None = None
    annual_cleared: dict[AirportClass, int] = {}
    annual_cost: _Cost | None = None

    @property
    def annual(self) -> AnnualStaff | None:
        if (by_base := self.annual_by_base) is None:
            return None
        bounds = {base: staff.lower_bound for base, staff in by_base.items()}
        found = {base: staff.headcount for base, staff in by_base.items() if staff.headcount is not None}
        return AnnualStaff(bounds, found if len(found) == len(bounds) else None, self.annual_cleared)

    def in_week(self, week_of: date) -> Group:
        lines = tuple(line.in_week(week_of) for line in self.lines)
        weights = tuple(Weight(w.in_week(week_of).folded(), w.members) for w in self.weights)
        cost = Cost(**dict(self.annual_cost)) if self.annual_cost else None
        return Group(self.type, self.rank, lines, self.lower_bound, weights, self.headcount, self.annual, cost)


class _Document(BaseModel):
    format_version: int = PLAN_FORMAT_VERSION
    week_of: Day
    bases: list[str] = []
    rules: str = "points"
    groups: list[_Group]
    assumptions: list[str] = []
    ending: Ending = Ending.FINISHED

    @field_validator("format_version")
    @classmethod
    def _is_known(cls, version: int) -> int:
        if version != PLAN_FORMAT_VERSION:
            raise refusal(f"this crewplan reads version {PLAN_FORMAT_VERSION}, not {version}", "Upgrade crewplan")
        return version


def read_plan(source: Source, week_of: date | None = None) -> Plan:
    """The plan with its times counted from `week_of`, by default its own. Raises InputError."""
    try:
        document = _Document.model_validate(parse_json(source))
    except ValidationError as invalid:
        raise InputError(_problems(source, invalid)) from None
    week_of = week_of or document.week_of
    groups = tuple(group.in_week(week_of) for group in document.groups)
    return Plan(week_of, tuple(document.bases), document.rules, groups, tuple(document.assumptions), document.ending)


def parse_json(source: Source) -> Any:
    text, mend = source.text(), "Give the file that crewplan wrote, or mend the edit there"
    try:
        document = json.loads(text)
        if "\\ud" in text or "\\uD" in text:  # JSON can spell half a surrogate pair, which no other file can hold
            json.dumps(document, ensure_ascii=False).encode()
    except UnicodeEncodeError as error:
        raise source.refusal(f"{error.object[error.start]!a} is only half of a character", mend) from None
    except (ValueError, RecursionError) as error:
        cause, row = (error.msg, error.lineno) if isinstance(error, json.JSONDecodeError) else (str(error), None)
        raise source.refusal(f"this is not JSON: {cause}", mend, row) from None
    return document


def _problems(source: Source, invalid: ValidationError) -> Iterator[Problem]:
    return (source.problem(*explain(error, _Document)) for error in invalid.errors())
