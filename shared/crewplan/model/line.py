"""A line is one member's whole week: duties made of activities, with rests between them."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from operator import attrgetter

from crewplan.model.clock import WEEK
from crewplan.model.programme import Flight

_KIND = attrgetter("kind")


class Kind(StrEnum):
    FLIGHT = "flight"
    DEADHEAD = "deadhead"
    TRANSFER = "transfer"
    STANDBY = "standby"


@dataclass(frozen=True)
class Activity:
    """Times are minutes from the start of the week, and run on past its end within a duty."""

    kind: Kind
    origin: str
    destination: str
    start: int
    end: int
    flight: str | None = None
    """The flight's number, for a flight or a deadhead."""

    @classmethod
    def aboard(cls, flight: Flight, kind: Kind, start: int) -> "Activity":
        """Operating or riding `flight` in whichever week `start` lies."""
        return cls(kind, flight.origin, flight.destination, start, start + flight.minutes, flight.number)

    @property
    def minutes(self) -> int:
        return self.end - self.start

    @property
    def is_positioning(self) -> bool:
        return self.kind in (Kind.DEADHEAD, Kind.TRANSFER)

    def shifted(self, minutes: int) -> "Activity":
        return Activity(self.kind, self.origin, self.destination, self.start + minutes, self.end + minutes, self.flight)

    def folded(self) -> "Activity":
        """Moved by whole weeks, so that it starts within the week."""
        return self if 0 <= self.start < WEEK else self.shifted(self.start % WEEK - self.start)


@dataclass(frozen=True)
class Duty:
    """Activities with no rest between them; at least one. The margins around them are the rules' business."""

    activities: tuple[Activity, ...]

    @classmethod
    def unrolled(cls, activities: Iterable[Activity]) -> "Duty":
        """Read times modulo the week: the first starts within it, and each next one as soon after as it can."""
        placed: list[Activity] = []
        for activity in activities:
            earliest = placed[-1].start if placed else 0
            start = earliest + (activity.start - earliest) % WEEK
            placed.append(replace(activity, start=start, end=start + activity.minutes % WEEK))
        return cls(tuple(placed))

    @property
    def start(self) -> int:
        return self.activities[0].start

    @property
    def end(self) -> int:
        return self.activities[-1].end

    @property
    def origin(self) -> str:
        return self.activities[0].origin

    @property
    def destination(self) -> str:
        return self.activities[-1].destination

    @property
    def is_standby(self) -> bool:
        return Kind.STANDBY in map(_KIND, self.activities)

    def shifted(self, minutes: int) -> "Duty":
        return Duty(tuple([activity.shifted(minutes) for activity in self.activities])) if minutes else self


@dataclass(frozen=True)
class Line:
    """The paper's round-trip. Its duties start within the week, in order, and it repeats week after week."""

    base: str
    duties: tuple[Duty, ...]
    id: str = ""

    @classmethod
    def folded(cls, base: str, duties: Iterable[Duty], id: str = "") -> "Line":
        """Move each duty by whole weeks so that it starts within the week, and put them in order."""
        within = (duty.shifted(-(duty.start // WEEK) * WEEK) for duty in duties)
        return cls(base, tuple(sorted(within, key=lambda duty: duty.start)), id)

    @property
    def activities(self) -> Iterator[Activity]:
        return (activity for duty in self.duties for activity in duty.activities)

    @property
    def positioning_minutes(self) -> int:
        return sum(activity.minutes for activity in self.activities if activity.is_positioning)

    def giving_up(self, work: Container[Activity]) -> "Line":
        """With these flights ridden as deadheads, and these stand-by shifts left out."""
        duties = (
            Duty(tuple(replace(each, kind=Kind.DEADHEAD) if each in work else each for each in duty.activities))
            for duty in self.duties
            if not (duty.is_standby and duty.activities[0] in work)
        )
        return replace(self, duties=tuple(duties))
