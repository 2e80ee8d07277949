"""Airports, aircraft and flight numbers under the names that the plan will use."""

import re
from collections.abc import Iterable
from fnmatch import translate
from functools import cache

from crewplan.model.airports import iata_airports, time_zone_of
from crewplan.model.settings import Settings
from crewplan.readers.tables.cells import Cell, CellError, cell_text, code_text, shown, unguarded
from crewplan.readers.timetable.zones import UTC, Zone

FLIGHT_NUMBER = re.compile(r"[A-Z0-9]{2,3}\s*\d{1,4}[A-Z]?|\d{1,4}", re.IGNORECASE)
STOP_MARKS = re.compile(r"[\s,;/>\-\u2013\u2192]+")
PLACEHOLDER = re.compile(r"#?n/a|nan|null|none|tb[acdn]|[-?.\u2013\u2014]+", re.IGNORECASE)
OWNER_TYPE_TAIL = re.compile(r"[A-Z0-9]{2,3} [A-Z0-9]{6}")
OWNER_TYPE_TAIL_PATTERN = "{owner} {type:3}{tail}"


def any_of(values: Iterable[str]) -> re.Pattern[str]:
    """Matches each of the values in any letter case, with `*` for any text."""
    escaped = (re.sub(r"[\[?]", r"[\g<0>]", value.strip()) for value in values)
    return re.compile("|".join(map(translate, escaped)), re.IGNORECASE)


@cache
def _iata_by_icao() -> dict[str, str]:
    return {airport.icao: code for code, airport in iata_airports().items()}


class Codes:
    """With `as_written`, for the plain form, flight numbers, types and tails keep their spaces and letter case."""

    def __init__(self, settings: Settings, as_written: bool = False) -> None:
        self._settings, self._as_written = settings, as_written
        self._own_airports = {code.casefold(): code for code in settings.airports}
        self._ratings = {rating: any_of(codes) for rating, codes in settings.ratings.items()}
        self._types = {name.casefold(): name for name in (*settings.ratings, *settings.types)}
        self._tails: dict[str, str] = {}
        self._zones: dict[str, str | None] = {}

    def airport(self, cell: Cell) -> str:
        """Its IATA code, unless the settings describe it. An unknown code stays as it is."""
        text = cell_text(cell)
        if self.is_known(text):
            return text
        code = self._own_airports.get(text.casefold(), code_text(text).upper())
        return code if self.is_known(code) else _iata_by_icao().get(code, text)

    def airports(self, cell: Cell) -> tuple[str, ...]:
        words = cell_text(cell).split()
        codes = (code for word in words for code in ([word] if self.is_known(word) else STOP_MARKS.split(word)))
        return tuple(self.airport(code) for code in codes if code)

    def is_known(self, code: str) -> bool:
        return self.zone(code) != UTC

    def zone(self, code: str) -> Zone:
        """UTC stands in for the zone of an unknown airport, whose flights are refused if they are in the week."""
        if code not in self._zones:
            self._zones[code] = time_zone_of(code, self._settings)
        return self._zones[code] or UTC

    def number(self, cell: Cell, carrier: Cell = "") -> str:
        text = self._text(cell)
        if self._as_written or not FLIGHT_NUMBER.fullmatch(text):
            return text
        prefix = cell_text(carrier) if carrier and re.fullmatch(r"\d{1,4}[A-Za-z]?", text) else ""
        return "".join((prefix + text).split()).upper()

    def type(self, cell: Cell) -> str:
        text = self._text(cell)
        if self._is_placeholder(text):
            raise CellError(f"{shown(cell)} names no aircraft type", "Give the type, or leave the row out under [rows]")
        ratings = [rating for rating, codes in self._ratings.items() if codes.match(text)]
        if len(ratings) > 1:
            raise CellError(f"{shown(cell)} fits the ratings {' and '.join(ratings)}", "Narrow one under [ratings]")
        return ratings[0] if ratings else self._one_spelling(text, self._types)

    def tail(self, cell: Cell) -> str:
        """Flights on one tail need no time to connect, so `TBA` must not pass for one."""
        text = self._text(cell)
        return "" if self._is_placeholder(text) else self._one_spelling(text, self._tails)

    def _text(self, cell: Cell) -> str:
        return unguarded(cell_text(cell) if self._as_written else code_text(cell))

    def _is_placeholder(self, text: str) -> bool:
        return not self._as_written and text not in self._settings.types and PLACEHOLDER.fullmatch(text) is not None

    def _one_spelling(self, text: str, seen: dict[str, str]) -> str:
        """`a320` beside `A320` must not become a fleet of its own."""
        if self._as_written or text in self._settings.types:
            return text
        return seen.setdefault(text.casefold(), text.upper() if text.islower() else text)
