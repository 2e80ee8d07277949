"""The week of one aircraft type, numbered for the search: its rows, its places and its ways to position."""

from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crewplan.compiled import Flags, Ints
from crewplan.generation.kernel.records import DEADHEAD, FLIGHT, STANDBY
from crewplan.generation.pricing import Shard
from crewplan.model.clock import DAY, HOUR, WEEK
from crewplan.model.line import Activity, Duty, Kind, Line
from crewplan.model.programme import Flight
from crewplan.model.settings import AIRPORT_CLASSES, AirportClass
from crewplan.rules import RuleSet
from crewplan.rules.easa.figures import BASIC_FDP
from crewplan.rules.faa117 import FaaRules
from crewplan.rules.law import LawRules
from crewplan.rules.points import PointsRules
from crewplan.staffing.standby import standby_shifts

SPLIT_DUTY_FACTOR = 2
"""EASA gives back half of a break, so a split duty stays below twice the basic limit."""

LONGEST_CONNECTION = 6 * HOUR
"""Two flights with more time between them may well belong to two duties."""


class Route(NamedTuple):
    """A pair of places that some members can transfer between."""

    origin: str
    destination: str
    minutes: int

    def taken(self, start: int) -> Activity:
        return Activity(Kind.TRANSFER, self.origin, self.destination, start, start + self.minutes)


class Network:
    """A row is something to cover: each flight of the type, then each stand-by shift."""

    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.week = week = rules.week
        self.flights = week.flights_of(rules.type)
        self.rows = (*(Activity.aboard(f, Kind.FLIGHT, f.start) for f in self.flights), *standby_shifts(week))
        self.row_of = {activity: row for row, activity in enumerate(self.rows)}
        ends = {code for flight in week.flights for code in (flight.origin, flight.destination)}
        listed = {code for pair in week.settings.transfers.listed for code in pair}
        self.places = tuple(sorted(ends | listed | set(week.bases)))
        self.routes_by_base = {base: tuple(self._routes(base)) for base in week.bases}
        self.routes = tuple(sorted({route for routes in self.routes_by_base.values() for route in routes}))
        self._rests_after: dict[tuple[Route, str], int] = {}

    def _routes(self, base: str) -> Iterator[Route]:
        for origin, destination in permutations(self.places, 2):
            if minutes := self.week.transfer_minutes(origin, destination, base):
                yield Route(origin, destination, minutes)

    @cached_property
    def row_classes(self) -> NDArray[np.int32]:
        """Each row's airport class, as its position in AIRPORT_CLASSES."""
        classes = np.zeros(len(self.rows), np.int32)
        classes[: len(self.flights)] = [AIRPORT_CLASSES.index(self.week.flight_class(f)) for f in self.flights]
        return classes

    @cached_property
    def row_blocks(self) -> NDArray[np.int32]:
        blocks = np.zeros(len(self.rows), np.int32)
        blocks[: len(self.flights)] = [flight.block for flight in self.flights]
        return blocks

    def connects(self, firsts: Ints, seconds: Ints) -> Flags:
        """For each pair of rows, whether both are flights, and a member may go from one to the other without a rest."""
        rows, tails = self.rows, [flight.tail for flight in self.flights]
        least = self.rules.limits.min_connection_minutes

        def connect(first: int, second: int) -> bool:
            if max(first, second) >= len(tails) or rows[first].destination != rows[second].origin:
                return False
            gap = (rows[second].start - rows[first].end) % WEEK
            return gap <= LONGEST_CONNECTION and (gap >= least or tails[first] == tails[second] != "")

        return np.fromiter(map(connect, firsts.tolist(), seconds.tolist()), bool, len(firsts))

    def row_at(self, activity: Activity) -> int:
        """The row of a flight or a stand-by, in whichever week it lies."""
        return self.row_of[activity.folded()]

    def shards(self, classes: Collection[AirportClass] = AIRPORT_CLASSES[-1:]) -> list[Shard]:
        """The shards of the hardest class hold every line. Easier ones matter where members are not all cleared."""
        bases = self.week.bases
        return [Shard(self.rules.type, base, day, each) for each in classes for base in bases for day in range(7)]

    def is_no_harder_to_ride(self, flight: Flight) -> bool:
        """Whether every line that the kernel offers stays legal if it rides the flight instead of operating it."""
        rules = self.rules
        if rules.is_reinforced(flight):
            return False
        if isinstance(rules, PointsRules):
            operated, ridden = (Activity.aboard(flight, kind, flight.start) for kind in (Kind.FLIGHT, Kind.DEADHEAD))
            return rules.surcharge(ridden) <= rules.surcharge(operated)
        # Under Part 117 a break counts only between operated segments.
        return not (isinstance(rules, FaaRules) and rules.limits.split_duty)

    @cached_property
    def latest_boarding(self) -> int:
        """Minutes from report. The laws set no end to positioning, so we do: no flight is waited for beyond this."""
        rules = self.rules
        if isinstance(rules, PointsRules):
            return max(rules.max_duty_minutes, rules.max_reinforced_duty_minutes)
        assert isinstance(rules, LawRules)
        ceilings = rules.ceilings(rules.limits)
        return max(
            ceilings.fdp or SPLIT_DUTY_FACTOR * BASIC_FDP.most, ceilings.reinforced_fdp if self.reinforces else 0
        )

    @cached_property
    def is_priced_exactly(self) -> bool:
        """Whether `Effort.EXACT` finds the best line of a week of any size. Every law caps the weekly hours."""
        return not self.rules.windows

    @cached_property
    def reinforces(self) -> bool:
        return any(map(self.rules.is_reinforced, self.flights))

    def last_lone_transfer(self, route: Route, base: str, next_report: int) -> int:
        """The start of the last transfer that, as a duty of its own, leaves the law's least rest before a report."""
        if (route, base) not in self._rests_after:
            starts = range(0, DAY, DAY // 4)  # after a very long one, the rest can depend on the time of day
            self._rests_after[route, base] = max(self._least_rest(route.taken(start), base) for start in starts)
        latest = next_report - self._rests_after[route, base] - self.rules.limits.release_minutes - route.minutes
        return self.transfer_start(route.origin, latest, -1)

    def _least_rest(self, activity: Activity, base: str) -> int:
        rules, place = self.rules, self.week.airports[activity.destination]
        period = rules.period(Duty((activity,)))
        state, _ = rules.after_duty(rules.rested(base), period)
        return rules.earliest_report(state, place, period.release) - period.release

    def last_transfer(self, route: Route, departure: int) -> int:
        """The start of the last transfer that connects to a departure from the route's end."""
        latest = departure - self.rules.limits.min_connection_minutes - route.minutes
        return self.transfer_start(route.origin, latest, -1)

    def transfer_start(self, origin: str, minute: int, direction: int) -> int:
        """The minute itself if a transfer may leave then, else the nearest one after it (1) or before it (-1)."""
        hours = self.week.settings.transfers.departure_hours
        if hours is None or self.week.transfer_may_leave(origin, minute):
            return minute
        since_opening = (minute + self.week.airports[origin].utc_offset - hours.start) % DAY
        return minute - since_opening + (DAY if direction > 0 else hours.minutes)

    def line(self, base: str, steps: NDArray[np.void]) -> Line:
        """The model's form of a line that the kernel found."""
        duties: list[list[Activity]] = []
        for kind, index, start, _, opens_duty in steps.tolist():
            if kind in (FLIGHT, STANDBY):
                activity = self.rows[index].shifted(start - self.rows[index].start)
            elif kind == DEADHEAD:
                activity = Activity.aboard(self.week.flights[index], Kind.DEADHEAD, start)
            else:
                activity = self.routes[index].taken(start)
            if opens_duty:
                duties.append([])
            duties[-1].append(activity)
        return Line.folded(base, (Duty(tuple(activities)) for activities in duties))
