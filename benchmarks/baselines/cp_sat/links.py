"""Seats, the links between them, and what a link does to a member."""

from dataclasses import dataclass
from typing import NamedTuple

from benchmarks.baselines.cp_sat.ports import Port, Ports
from crewplan.model.clock import DAY, WEEK
from crewplan.model.line import Activity
from crewplan.model.settings import AirportClass


@dataclass(frozen=True, eq=False)
class Seat:
    """Points and minutes are those of the activity as a duty of its own, and the most that its duty may have."""

    activity: Activity
    ports: Ports
    points: int
    most_points: int
    most_minutes: int
    airport_class: AirportClass

    @property
    def minutes(self) -> int:
        return self.ports.alone.minutes


class Tiring(NamedTuple):
    """Any chain of duties and rests takes F to max(F + gain, floor), and is open only to F <= most."""

    most: int
    gain: int = 0
    floor: int = 0

    def then_work(self, points: int, limit: int) -> "Tiring":
        most = min(self.most, limit - self.gain - points) if self.floor + points <= limit else -1
        return Tiring(most, self.gain + points, self.floor + points)

    def then_rest(self, recovery: int, least: int) -> "Tiring":
        """A rest that cannot shed `least` must shed all."""
        before = self if recovery >= least else self.then_work(0, limit=recovery)
        return Tiring(before.most, self.gain - recovery, max(0, self.floor - recovery))


@dataclass(frozen=True, eq=False)
class Link:
    """From a seat to the next: within a duty if it has no ports, else over a rest.

    With no `tail` it opens a line, and with no `head` it closes one. `minutes` run from start to start, where a line
    starts with its day off and ends with its last release.
    """

    tail: int | None
    head: int | None
    minutes: int
    tiring: Tiring
    base: str | None = None
    exit: Port | None = None
    entry: Port | None = None
    duty_minutes: int = 0
    """Of the head's duty: all of them after a rest, else those that the link adds."""
    short_above: int | None = None
    """The rest is a short one for a member whose F at the tail is above this."""
    is_day_off: bool = False


class State(NamedTuple):
    """Of a member at a seat, as if the duty ended with it."""

    base: str | None
    elapsed: int = 0
    level: int = 0
    duty_minutes: int = 0
    after_short_rest: bool = False
    had_second_day_off: bool = False

    def after(self, link: Link, seats: list[Seat]) -> "State | None":
        """None if the member may not follow the link. `RoutingModel` says the same in constraints."""
        base, elapsed, level, minutes, was_short, had_day_off = self
        elapsed, had_day_off = elapsed + link.minutes, had_day_off or link.is_day_off
        if link.base not in (None, base) or level > link.tiring.most or elapsed > WEEK - (0 if had_day_off else DAY):
            return None
        if link.tail is not None and link.exit and minutes + link.exit.minutes > seats[link.tail].most_minutes:
            return None
        if link.head is None:
            return self
        is_short = link.short_above is not None and level > link.short_above
        minutes = link.duty_minutes + (0 if link.entry else minutes)
        if (is_short and was_short) or minutes > seats[link.head].most_minutes:
            return None
        level = max(level + link.tiring.gain, link.tiring.floor)
        return State(base, elapsed, level, minutes, is_short if link.entry else was_short, had_day_off)
