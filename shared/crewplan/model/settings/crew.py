"""Settings on crews: their limits, their seats and their stand-by."""

from decimal import Decimal
from typing import Annotated, Literal, get_args

from pydantic import BeforeValidator, Field, StrictBool, field_validator, model_validator

from crewplan.errors import suggest
from crewplan.model.clock import DailyWindow
from crewplan.model.settings.fields import (
    AirportClass,
    Hours,
    Members,
    Minutes,
    Name,
    Points,
    Seats,
    Section,
    Share,
    Window,
    refusal,
)

Preset = Literal["points", "easa", "faa117"]
PRESETS: tuple[Preset, ...] = get_args(Preset)
StandbyKind = Literal["home", "airport"]
DisruptiveSchedule = Literal["late", "early"]
RestFacility = Annotated[
    Annotated[int, Field(strict=True, ge=1, le=3)] | None,
    BeforeValidator(lambda value: None if value == "none" else value),
]


class PointsLimits(Section):
    """The points rules. Under another preset the three limits in hours hold only where the airline states them."""

    max_points: Annotated[Points, Field(gt=0)] = Decimal(100)
    points_per_hour: Points = Decimal(6)
    points_per_landing: Points = Decimal(5)
    points_per_positioning: Points = Decimal(3)
    points_per_standby_hour: Points = Decimal(3)
    reinforced_share: Share = Decimal("0.6")
    max_duty_hours: Hours = Decimal(16)
    max_reinforced_duty_hours: Hours = Decimal(20)
    min_rest_hours: Annotated[Decimal, Field(ge=0, le=168, decimal_places=4)] = Decimal(8)
    night_recovery_per_hour: Points = Decimal(9)
    day_recovery_per_hour: Points = Decimal(4)
    min_reduction: Points = Decimal(50)
    full_reduction: Points = Decimal(80)


class LawOptions(Section):
    """What the flight-time regulations leave to the operator."""

    planned_extensions: StrictBool = False
    split_duty: StrictBool = False
    break_overhead_minutes: Annotated[Minutes, Field(ge=30)] = 30
    hotel_transfer_minutes: Annotated[Minutes, Field(le=240)] = 30


class Limits(LawOptions, PointsLimits):
    """The parameters of the rules. `[rules]` sets them for the airline, and `[types.X]` for one type."""

    report_minutes: Minutes = 60
    release_minutes: Minutes = 30
    min_connection_minutes: Minutes = 30
    days_off: Literal["any", "consecutive"] = "any"

    max_sectors: Annotated[int, Field(strict=True, ge=1, le=100)] | None = None
    max_duty_block_hours: Hours | None = None
    max_weekly_block_hours: Hours | None = None
    max_weekly_duty_hours: Hours | None = None
    max_nights_away: Annotated[int, Field(strict=True, ge=0, le=7)] | None = None
    duty_buffer_minutes: Annotated[Minutes, Field(le=240)] = 0
    rest_buffer_minutes: Annotated[Minutes, Field(le=480)] = 0


class RuleSettings(Limits):
    preset: Preset = "points"
    disruptive_schedule: DisruptiveSchedule = "late"


class TypeSettings(Limits):
    crew: dict[Name, Seats] = {"captain": 1, "first_officer": 1}
    reinforcement: dict[Name, Seats] = {"captain": 1}
    rest_facility: RestFacility = None
    qualified: dict[Name, dict[AirportClass, Members]] = {}
    members: dict[Name, dict[Name, Members]] = {}

    @field_validator("crew")
    @classmethod
    def _someone_flies(cls, crew: dict[str, int]) -> dict[str, int]:
        if not any(crew.values()):
            raise refusal("the crew has no seat", "Give at least one, as in crew = { captain = 1 }")
        return crew

    @property
    def ranks(self) -> tuple[str, ...]:
        return tuple(self.crew | self.reinforcement)


class ExtraStandby(Section):
    """Members on one shift of the week, beyond those that the sizing gives it."""

    type: Name
    rank: Name
    base: Name
    day: Literal["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
    """The local weekday on which the shift starts."""
    shift: Window
    members: Annotated[int, Field(strict=True, ge=0, le=100)] = 1

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, entry: object) -> object:
        for key in entry if isinstance(entry, dict) else ():
            if key not in cls.model_fields:
                raise refusal(f"{key} is not a known key", suggest(key, cls.model_fields))
        return entry


class StandbySettings(Section):
    kind: StandbyKind = "home"
    call_off_rate: Annotated[Decimal, Field(ge=0, le=1, decimal_places=8)] = Decimal("0.03")
    service_level: Annotated[Decimal, Field(ge=0, le=1, decimal_places=8)] = Decimal("0.95")
    shifts: tuple[Window, ...] = tuple(map(DailyWindow.parse, ("04:00-12:00", "12:00-20:00", "20:00-04:00")))
    extra: tuple[ExtraStandby, ...] = ()

    @property
    def shifts_in_use(self) -> tuple[DailyWindow, ...]:
        return self.shifts if self.call_off_rate else ()
