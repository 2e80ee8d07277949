"""Airports: where they are, what time it is there, and how hard they are to land at."""

import csv
import math
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from importlib.resources import files
from typing import NamedTuple
from zoneinfo import ZoneInfo

from crewplan.model.clock import HOUR, to_datetime
from crewplan.model.settings import AirportClass, AirportSettings, Settings

EARTH_RADIUS_KM = 6371


@dataclass(frozen=True)
class Airport:
    code: str
    timezone: str
    utc_offset: int
    """Minutes ahead of UTC. A week that repeats has one offset: that of noon UTC on its first day."""
    position: tuple[float, float] | None
    """Latitude and longitude in degrees; unknown for an airport that only the settings describe."""
    airport_class: AirportClass

    def km_to(self, other: "Airport") -> float | None:
        """Great-circle distance, by the haversine formula."""
        if self.position is None or other.position is None:
            return None
        north, east = map(math.radians, self.position)
        other_north, other_east = map(math.radians, other.position)
        along = math.sin((other_north - north) / 2) ** 2
        across = math.cos(north) * math.cos(other_north) * math.sin((other_east - east) / 2) ** 2
        return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(along + across))


class Listing(NamedTuple):
    """What airportsdata says of an airport."""

    icao: str
    timezone: str
    position: tuple[float, float]


@cache
def iata_airports() -> dict[str, Listing]:
    """Read from the package's table: its own loader takes three times as long, mostly for airfields without a code."""
    with files("airportsdata").joinpath("airports.csv").open(encoding="utf-8") as file:
        rows = csv.reader(file)
        iata, icao, zone, north, east = map(next(rows).index, ("iata", "icao", "tz", "lat", "lon"))
        return {
            row[iata]: Listing(row[icao], row[zone], (float(row[north]), float(row[east]))) for row in rows if row[iata]
        }


def time_zone_of(code: str, settings: Settings) -> str | None:
    """The zone that the settings give, else that of airportsdata. None means that the airport is unknown."""
    stated = settings.airports.get(code, AirportSettings()).timezone
    return stated or (iata_airports()[code].timezone if code in iata_airports() else None)


def find_airport(code: str, settings: Settings, week_of: date) -> Airport | None:
    timezone = time_zone_of(code, settings)
    if timezone is None:
        return None
    offset = to_datetime(week_of, 12 * HOUR).astimezone(ZoneInfo(timezone)).utcoffset() or timedelta()
    record = iata_airports().get(code)
    return Airport(
        code=code,
        timezone=timezone,
        utc_offset=offset // timedelta(minutes=1),
        position=record.position if record else None,
        airport_class=settings.airports.get(code, AirportSettings()).airport_class,
    )
