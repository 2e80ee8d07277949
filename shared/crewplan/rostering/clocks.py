"""Local days over a season. A day is numbered from `week_of`, like the minutes."""

from collections.abc import Callable
from datetime import date, timedelta
from functools import cache

from crewplan.model.clock import DAY, NIGHT_END, NIGHT_START
from crewplan.model.dates import Span
from crewplan.model.week import Week


class Clocks:
    """Real clocks change on their real dates. The others keep the offsets of the planned week all season."""

    def __init__(self, week: Week, *, real: bool = True) -> None:
        self.week = week
        self.are_real = real
        self._one_in_each_zone = list({airport.timezone: code for code, airport in week.airports.items()}.values())
        self.minute_at: Callable[[str, int], int] = cache(self._minute_at)
        self._offsets_on: Callable[[int], int] = cache(self._offsets)
        self._numbers: dict[tuple[int, ...], int] = {}

    def utc_offset(self, code: str, minute: int) -> int:
        return self.week.real_offset(code, minute) if self.are_real else self.week.airports[code].utc_offset

    def steady_offsets(self, start: int, end: int) -> int | None:
        """A number from 1 for the offsets of all zones, under which weeks repeat. None if a clock changes near by."""
        offsets = self._offsets_on(start // DAY)
        return offsets if offsets == self._offsets_on(end // DAY + 1) else None

    def date_of(self, day: int) -> date:
        return self.week.week_of + timedelta(days=day)

    def days_of(self, span: Span) -> range:
        first = (span.first - self.week.week_of).days
        return range(first, first + len(span))

    def day_at(self, code: str, minute: int) -> int:
        if not self.are_real:
            return (minute + self.week.airports[code].utc_offset) // DAY
        day = minute // DAY + 1
        while self.minute_at(code, day * DAY) > minute:
            day -= 1
        return day

    def days_touched(self, code: str, start: int, end: int) -> range:
        """The local days that are not wholly free of the time from `start` to `end`."""
        return range(self.day_at(code, start), self.day_at(code, end - 1) + 1)

    def days_spoilt(self, code: str, start: int, end: int) -> range:
        """The local days that cannot be days off, since the time touches them or one of their nights."""
        if not self.are_real:
            return self.days_touched(code, start - NIGHT_END, end + DAY - NIGHT_START)
        days = self.days_touched(code, start, end)
        is_early = start < self.minute_at(code, days[0] * DAY + NIGHT_END)
        is_late = end > self.minute_at(code, days[-1] * DAY + NIGHT_START)
        return range(days.start - is_early, days.stop + is_late)

    def _minute_at(self, code: str, local_minute: int) -> int:
        """The moment at which the local clock shows `local_minute`."""
        guess = local_minute - self.utc_offset(code, local_minute - DAY)
        return local_minute - self.utc_offset(code, guess)

    def _offsets(self, day: int) -> int:
        offsets = tuple(self.utc_offset(code, day * DAY) for code in self._one_in_each_zone)
        return self._numbers.setdefault(offsets, len(self._numbers) + 1)
