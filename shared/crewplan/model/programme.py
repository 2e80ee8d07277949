"""The weekly flight programme."""

from dataclasses import dataclass, field, replace
from datetime import date

from crewplan.model.clock import DAY, WEEK


@dataclass(frozen=True)
class Flight:
    """Work that one crew does whole: a single leg, or a charter route with stops on the way."""

    number: str
    type: str
    stops: tuple[str, ...]
    start: int
    """Departure, in minutes from the start of the week."""
    minutes: int
    """Departure to last arrival, with any time on the ground between."""
    tail: str = ""
    stated_block: int | None = None
    row: int | None = field(default=None, compare=False)
    """Where the flight stands in its file, for messages."""

    @property
    def origin(self) -> str:
        return self.stops[0]

    @property
    def destination(self) -> str:
        return self.stops[-1]

    @property
    def end(self) -> int:
        return self.start + self.minutes

    @property
    def landings(self) -> int:
        return len(self.stops) - 1

    @property
    def block(self) -> int:
        return self.minutes if self.stated_block is None else self.stated_block


@dataclass(frozen=True)
class LeftOut:
    """Rows of the file that gave no flight, for one reason."""

    reason: str
    rows: tuple[int, ...]


@dataclass(frozen=True)
class Programme:
    """A week of flights as a reader understood it."""

    flights: tuple[Flight, ...]
    week_of: date
    source: str = "programme"
    """The file's name, for messages."""
    assumptions: tuple[str, ...] = ()
    """What the reader had to assume, or left out, as sentences for the user."""
    left_out: tuple[LeftOut, ...] = field(default=(), compare=False)
    """In full; `assumptions` names only the first rows for each reason."""

    def moved_to(self, week_of: date) -> "Programme":
        """The same flights on the same weekdays and UTC times, in the week from `week_of`."""
        shift = (self.week_of - week_of).days * DAY
        flights = tuple(replace(flight, start=(flight.start + shift) % WEEK) for flight in self.flights)
        return replace(self, flights=flights, week_of=week_of)
