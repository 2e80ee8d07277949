"""Joins a programme with the settings."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from crewplan.model.airports import find_airport
from crewplan.model.programme import Programme
from crewplan.model.settings import Settings
from crewplan.model.week import Week
from crewplan.readers.assumptions import assumptions_of
from crewplan.readers.programme import read_programme
from crewplan.readers.settings import read_settings
from crewplan.readers.source import Source, StrPath

SETTINGS_FILE = "airline.toml"


def settings_source(programme: StrPath, airline: StrPath | None) -> Source | None:
    """The file that was named, else the `airline.toml` beside the programme, if there is one."""
    beside = Path(programme).parent / SETTINGS_FILE
    if airline is None and not beside.is_file():
        return None
    return Source.at(beside if airline is None else airline)


def read_week(programme: Source, airline: Source | None = None, preset: str | None = None) -> Week:
    """Raises InputError with everything that is wrong in the settings, or else in the programme."""
    settings = read_settings(airline, preset)
    return make_week(read_programme(programme, settings), settings)


def make_week(programme: Programme, settings: Settings, more_airports: Iterable[str] = ()) -> Week:
    """`more_airports` are places beyond the programme that a hand-made plan visits; unknown ones are left out."""
    departures = Counter(flight.origin for flight in programme.flights)
    bases = settings.bases or (min(departures, key=lambda code: (-departures[code], code)),)
    codes = {*bases, *more_airports}
    codes.update(code for flight in programme.flights for code in flight.stops)
    codes.update(code for pair in settings.transfers.listed for code in pair)
    found = (find_airport(code, settings, programme.week_of) for code in sorted(codes))
    week = Week(programme, settings, bases, {airport.code: airport for airport in found if airport})
    return replace(week, assumptions=assumptions_of(week))
