"""A programme joined with the airline's settings: everything that planning and checking look up."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo

from crewplan.model.airports import Airport
from crewplan.model.clock import WEEK, format_clock, to_datetime, weekday_name
from crewplan.model.line import Activity, Kind, Line
from crewplan.model.programme import Flight, Programme
from crewplan.model.settings import AirportClass, Settings

# The estimate of a transfer: time at both ends, plus the distance at 720 km/h.
TRANSFER_OVERHEAD_MINUTES = 75
TRANSFER_KM_PER_MINUTE = 12
TRANSFER_ROUNDING_MINUTES = 5


@dataclass(frozen=True, eq=False)
class Week:
    """Made by `crewplan.readers.week`, which has checked that its parts fit together."""

    programme: Programme
    settings: Settings
    bases: tuple[str, ...]
    airports: Mapping[str, Airport]
    """Every airport that the programme, the bases or the listed transfers name."""
    assumptions: tuple[str, ...] = ()

    @property
    def week_of(self) -> date:
        return self.programme.week_of

    @property
    def flights(self) -> tuple[Flight, ...]:
        return self.programme.flights

    @cached_property
    def types(self) -> tuple[str, ...]:
        return tuple(sorted({flight.type for flight in self.flights}))

    def flights_of(self, aircraft_type: str) -> tuple[Flight, ...]:
        return tuple(flight for flight in self.flights if flight.type == aircraft_type)

    @cached_property
    def _timetable(self) -> dict[tuple[str | None, int], Flight]:
        return {(flight.number, flight.start): flight for flight in self.flights}

    def flight_of(self, activity: Activity) -> Flight | None:
        """The flight that a flight or deadhead names by its number and departure, if the programme has it."""
        return self._timetable.get((activity.flight, activity.start % WEEK))

    def operated(self, activities: Iterable[Activity]) -> list[Flight]:
        named = (self.flight_of(activity) for activity in activities if activity.kind is Kind.FLIGHT)
        return [flight for flight in named if flight]

    def block_minutes(self, line: Line) -> int:
        return sum(flight.block for flight in self.operated(line.activities))

    def flight_class(self, flight: Flight) -> AirportClass:
        return max(self.airports[code].airport_class for code in flight.stops[1:])

    def line_class(self, line: Line) -> AirportClass:
        easiest: AirportClass = "A"
        return max(map(self.flight_class, self.operated(line.activities)), default=easiest)

    @cached_property
    def _listed_transfers(self) -> dict[frozenset[str], int]:
        return {frozenset(pair): minutes for pair, minutes in self.settings.transfers.listed.items()}

    def travel_minutes(self, origin: str, destination: str) -> int | None:
        """The listed time, else the default, else an estimate. None if there is no distance to estimate from."""
        stated = self._listed_transfers.get(frozenset((origin, destination)), self.settings.transfers.default_minutes)
        if stated is not None:
            return stated
        km = self.airports[origin].km_to(self.airports[destination])
        if km is None:
            return None
        estimate = TRANSFER_OVERHEAD_MINUTES + km / TRANSFER_KM_PER_MINUTE
        return TRANSFER_ROUNDING_MINUTES * math.ceil(estimate / TRANSFER_ROUNDING_MINUTES)

    def transfer_minutes(self, origin: str, destination: str, base: str) -> int | None:
        """The least time of a transfer for a member of `base`, or None if that member has no such transfer."""
        is_listed = frozenset((origin, destination)) in self._listed_transfers
        touches_base = base in (origin, destination) and not self.settings.transfers.only_listed
        return self.travel_minutes(origin, destination) if is_listed or touches_base else None

    def transfer_may_leave(self, origin: str, minute: int) -> bool:
        hours = self.settings.transfers.departure_hours
        return hours is None or hours.holds(minute + self.airports[origin].utc_offset)

    def real_offset(self, code: str, minute: int) -> int:
        """From UTC at that very moment, where an airport's `utc_offset` holds for the whole week."""
        offset = to_datetime(self.week_of, minute).astimezone(ZoneInfo(self.airports[code].timezone)).utcoffset()
        return (offset or timedelta()) // timedelta(minutes=1)

    def when(self, minute: int) -> str:
        """A moment as messages give it: `Wed 06:05Z`."""
        return f"{weekday_name(self.week_of, minute)} {format_clock(minute)}Z"

    def describe(self, flight: Flight) -> str:
        return f"{flight.number} ({'-'.join(flight.stops)}, {self.when(flight.start)})"
