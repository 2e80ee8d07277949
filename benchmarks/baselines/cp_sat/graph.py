"""A week as a graph. A node is a seat on a flight or a shift; a line is a route from a day off to the same day off."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from benchmarks.baselines.cp_sat.links import Link, Seat, Tiring
from benchmarks.baselines.cp_sat.ports import Port, Ports
from crewplan.generation.network import Network
from crewplan.model.clock import DAY, WEEK
from crewplan.model.line import Activity, Duty, Kind, Line
from crewplan.rules.periods import DAY_OFF_MINUTES, Rest, day_off_start
from crewplan.rules.points import PointsRules
from crewplan.staffing.demand import Demand

LINKS_OF_A_KIND, FEWEST_OF_A_KIND = 1500, 3
"""Each seat gets its share of the first, so a small week has every link, and a large one the nearest few."""
CONNECTIONS_FOR_EACH_REST = 3
LONGEST_REST = WEEK - DAY

Route = Sequence[Link]


class End(NamedTuple):
    """Of a link."""

    seat: int
    port: Port


class Timeline:
    """Ends in a week that repeats, by time; with a `direction` of -1 time runs backwards."""

    def __init__(self, ends: Iterable[End], direction: int = 1) -> None:
        self._moments = sorted(((direction * end.port.minute % WEEK, end) for end in ends), key=lambda each: each[0])

    def between(self, first: int, last: int) -> Iterator[tuple[int, End]]:
        position = bisect_left(self._moments, first % WEEK, key=lambda each: each[0])
        for count in range(position, position + len(self._moments)):
            laps, index = divmod(count, len(self._moments))
            minute, end = self._moments[index]
            minute += (first // WEEK + laps) * WEEK
            if minute > last:
                return
            yield minute, end


class Graph:
    def __init__(self, network: Network, demand: Demand) -> None:
        assert isinstance(network.rules, PointsRules)
        self.week = network.week
        self._rules = rules = network.rules
        self.max_points = rules.max_points
        self.seats = list(self._seats(network, demand))
        self._of_a_kind = max(FEWEST_OF_A_KIND, LINKS_OF_A_KIND // len(self.seats))
        self._entries = [End(number, port) for number, seat in enumerate(self.seats) for port in seat.ports.entries]
        self._exits = [End(number, port) for number, seat in enumerate(self.seats) for port in seat.ports.exits]
        self._tired_at = {end: self._leaving(end) for end in self._exits}
        self.links = [*self._openings(), *self._closings(), *self._connections(), *self._rests()]

    def line(self, route: Route) -> Line:
        duties: list[list[Activity]] = []
        shift = 0
        for link in route:
            if link.exit and link.exit.transfer:
                if link.exit.layover is not None:
                    duties.append([])
                duties[-1].append(link.exit.transfer.shifted(shift))
            if link.head is None:
                break
            activity = self.seats[link.head].activity
            if link.tail is not None:
                shift += self.seats[link.tail].activity.start + link.minutes - activity.start
            if link.entry:
                duties.append([link.entry.transfer.shifted(shift)] if link.entry.transfer else [])
                if link.entry.layover is not None:
                    duties.append([])
            duties[-1].append(activity.shifted(shift))
        assert route[0].base is not None
        return Line.folded(route[0].base, (Duty(tuple(activities)) for activities in duties))

    def _seats(self, network: Network, demand: Demand) -> Iterator[Seat]:
        rules = self._rules
        for flight, count in demand.seats.items():
            ports = Ports(network, rules, activity := Activity.aboard(flight, Kind.FLIGHT, flight.start))
            longest = rules.max_reinforced_duty_minutes if rules.is_reinforced(flight) else rules.max_duty_minutes
            airport_class = self.week.flight_class(flight)
            yield from [Seat(activity, ports, ports.points, self.max_points, longest, airport_class)] * count
        for shift, count in demand.standby.items():
            ports = Ports(network, rules, shift)
            most_points = ports.points  # a shift begins at F = 0
            yield from [Seat(shift, ports, ports.points, most_points, shift.minutes, "A")] * count

    def _leaving(self, end: End) -> Tiring:
        seat, points = self.seats[end.seat], end.port.points
        if end.port.layover is None:
            return Tiring(seat.most_points).then_work(points, seat.most_points)
        rested = Tiring(seat.most_points).then_rest(end.port.layover, self._rules.full_reduction)
        return rested.then_work(points, self.max_points)

    def _entering(self, before: Tiring, end: End) -> Tiring:
        seat, travelled = self.seats[end.seat], before.then_work(end.port.points, self.max_points)
        if end.port.layover is not None:
            travelled = travelled.then_rest(end.port.layover, self._rules.full_reduction)
        return travelled.then_work(seat.points, seat.most_points)

    def _openings(self) -> Iterator[Link]:
        """No line is lost by cutting it at the last day off before its first duty."""
        for end in self._entries:
            seat, entry = self.seats[end.seat], end.port
            if entry.place in self.week.bases and (tiring := self._entering(Tiring(0), end)).most >= 0:
                idle = (entry.minute - DAY_OFF_MINUTES - day_off_start(self.week.airports[entry.place], 0)) % DAY
                minutes = DAY_OFF_MINUTES + idle + seat.activity.start - entry.minute
                yield Link(None, end.seat, minutes, tiring, entry.place, None, entry, seat.minutes + entry.minutes)

    def _closings(self) -> Iterator[Link]:
        for end in self._exits:
            seat, exit = self.seats[end.seat], end.port
            if exit.place in self.week.bases and (tiring := self._tired_at[end]).most >= seat.points:
                yield Link(end.seat, None, exit.minute - seat.activity.start, tiring, exit.place, exit)

    def _connections(self) -> Iterator[Link]:
        departures = defaultdict(list)
        for number, seat in enumerate(self.seats):
            if seat.activity.kind is Kind.FLIGHT and not self._rules.operates_reinforced(seat.ports.alone.duty):
                departures[seat.activity.origin].append(End(number, seat.ports.entries[0]))
        timelines = {place: Timeline(ends) for place, ends in departures.items()}
        for tail, entry in (end for ends in departures.values() for end in ends):
            if timeline := timelines.get(self.seats[tail].activity.destination):
                onward = timeline.between(entry.minute + 1, entry.minute + self._rules.max_duty_minutes)
                links = (self._connection(tail, end.seat, minute - entry.minute) for minute, end in onward)
                yield from islice(filter(None, links), CONNECTIONS_FOR_EACH_REST * self._of_a_kind)

    def _connection(self, tail: int, head: int, minutes: int) -> Link | None:
        before, after = self.seats[tail], self.seats[head]
        if minutes - before.activity.minutes < self._rules.min_connection(before.activity, after.activity):
            return None
        added = minutes + after.minutes - before.minutes
        points = after.points + (added - after.minutes) * self._rules.per_minute
        tiring = Tiring(before.most_points).then_work(points, after.most_points)
        fits = before.points <= tiring.most and before.minutes + added <= after.most_minutes
        return Link(tail, head, minutes, tiring, duty_minutes=added) if fits else None

    def _rests(self) -> Iterable[Link]:
        """The nearest onward from each exit and back from each entry, with and without a transfer at the far end."""
        links: dict[tuple[End, End], Link] = {}
        for own, others, direction in ((self._exits, self._entries, 1), (self._entries, self._exits, -1)):
            kinds = defaultdict(list)
            for end in others:
                kinds[end.port.place, bool(end.port.transfer)].append(end)
            timelines = {kind: Timeline(ends, direction) for kind, ends in kinds.items()}
            for end in own:
                for has_transfer in (False, True):
                    if timeline := timelines.get((end.port.place, has_transfer)):
                        links.update(self._nearest(end, timeline, direction))
        return links.values()

    def _nearest(self, end: End, timeline: Timeline, direction: int) -> Iterator[tuple[tuple[End, End], Link]]:
        """So many rests that may be short, so many that cannot, and so many with a day off."""
        now = direction * end.port.minute
        short = full = self._of_a_kind
        # Consecutive days off are both in the rest that opens the line.
        days_off = self._of_a_kind if end.port.place in self.week.bases and self._rules.limits.days_off == "any" else 0
        for minute, other in timeline.between(now + self._rules.min_rest_minutes, now + LONGEST_REST):
            if not full and not days_off:
                return
            ends = (end, other) if direction > 0 else (other, end)
            if (full or minute - now >= DAY_OFF_MINUTES) and (link := self._rest(*ends, minute - now)):
                if link.is_day_off and days_off:
                    days_off -= 1
                elif link.is_day_off and minute - now >= DAY_OFF_MINUTES + DAY:
                    return  # every longer rest has a day off too
                elif link.short_above is not None and short:
                    short -= 1
                elif link.short_above is None and not link.is_day_off and full:
                    full -= 1
                else:
                    continue
                yield ends, link

    def _rest(self, tail: End, head: End, minutes: int) -> Link | None:
        exit, entry, before, after = tail.port, head.port, self.seats[tail.seat], self.seats[head.seat]
        if tail.seat == head.seat or (exit.base and entry.base and exit.base != entry.base):
            return None
        rest = Rest(self.week.airports[exit.place], exit.minute, exit.minute + minutes)
        recovery, full_reduction = self._rules.recovery(rest), self._rules.full_reduction
        may_be_short = exit.layover is None and entry.layover is None
        least, tired = self._rules.min_reduction if may_be_short else full_reduction, self._tired_at[tail]
        tiring = self._entering(tired.then_rest(recovery, least), head)
        if tiring.most < before.points:
            return None
        short_above = recovery - tired.gain if least <= recovery < full_reduction else None
        is_day_off = exit.place in self.week.bases and bool(rest.days_off(exit.place))
        is_day_off &= self._rules.limits.days_off == "any"
        base = exit.place if is_day_off else exit.base or entry.base
        gap = exit.minute - before.activity.start + minutes + after.activity.start - entry.minute
        duty_minutes = after.minutes + entry.minutes
        return Link(tail.seat, head.seat, gap, tiring, base, exit, entry, duty_minutes, short_above, is_day_off)
