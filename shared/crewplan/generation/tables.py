"""Compiles a network and its rules into the tables and limits that the kernel reads."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from crewplan.compiled import table
from crewplan.generation.dialects import dialect_of
from crewplan.generation.kernel.records import (
    FLIGHT,
    LONE_TRANSFER,
    NEVER,
    NONE,
    STANDBY,
    TRANSFER,
    Leg,
    Limits,
    Link,
    Place,
    Timetable,
)
from crewplan.generation.network import Network, Route
from crewplan.generation.unrolling import Connection, unroll
from crewplan.model.clock import DAY, WEEK
from crewplan.model.line import Activity, Duty, Kind
from crewplan.model.programme import Flight
from crewplan.rules.sums import Measure


class Tables:
    def __init__(self, network: Network) -> None:
        self.network, self.rules = network, network.rules
        self.dialect = dialect_of(network)
        self.caps = {measure: cap for measure in Measure if (cap := self.rules.weekly_cap(measure)) is not None}
        self.place_index = {code: index for index, code in enumerate(network.places)}
        self._route_index = {route: index for index, route in enumerate(network.routes)}
        self.limits = self._limits()
        self._flights = list(self._flight_legs())
        self._turnarounds = list(self._quick_turnarounds())
        self.timetables = {base: self._timetable(base) for base in network.week.bases}
        self._reports = {base: np.asarray(each.legs)["report"].copy() for base, each in self.timetables.items()}

    def first_leg(self, base: str, minute: int) -> int:
        """Of those that report at the minute or later."""
        return int(self._reports[base].searchsorted(minute))

    def _limits(self) -> Limits:
        settings, hours = self.rules.limits, self.network.week.settings.transfers.departure_hours
        own = (settings.max_sectors, self.rules.max_duty_block_minutes, settings.max_nights_away)
        max_sectors, max_duty_block, max_nights_away = (NEVER if limit is None else limit for limit in own)
        return Limits(
            report_minutes=settings.report_minutes,
            release_minutes=settings.release_minutes,
            min_connection=settings.min_connection_minutes,
            least_rest=self.dialect.least_rest,
            max_sectors=max_sectors,
            max_duty_block=max_duty_block,
            max_nights_away=max_nights_away,
            days_off_adjoin=settings.days_off == "consecutive",
            transfer_hours_start=hours.start if hours else 0,
            transfer_hours_minutes=hours.minutes if hours else DAY,
            is_plain=not self.caps and all(limit is None for limit in own),
        )

    def _timetable(self, base: str) -> Timetable:
        routes = self.network.routes_by_base[base]
        legs = [leg for _, leg in self._flights]
        connections = list(self._turnarounds)
        for index, route in self._approaches(routes):
            flight, leg = self._flights[index]
            connections.append(Connection(len(legs), index, weeks_later=0))
            legs.append(self._transfer_leg(TRANSFER, route, self.network.last_transfer(route, flight.start), leg.row))
            if self.dialect.times_lone_transfers and leg.row != NONE:
                start = self.network.last_lone_transfer(route, base, leg.report)
                legs.append(self._transfer_leg(LONE_TRANSFER, route, start % WEEK, leg.row))
        legs += self._standby_legs(base)

        places: list[Place] = []
        links: list[Link] = []
        for code in self.network.places:
            first_link, airport = len(links), self.network.week.airports[code]
            links += (self._link(route) for route in routes if route.origin == code)
            longitude = airport.position[1] if airport.position else math.nan
            places.append(Place(longitude, airport.utc_offset, first_link, len(links)))
        return Timetable(*unroll(legs, connections), table(Place, places), table(Link, links))

    def _leg(self, kind: int, origin: str, destination: str, start: int, minutes: int, row: int, ride: int) -> Leg:
        report = start if kind == STANDBY else start - self.limits.report_minutes
        return Leg(report, start, minutes, kind, self.place_index[origin], self.place_index[destination], row, ride)

    def _transfer_leg(self, kind: int, route: Route, start: int, row: int) -> Leg:
        return self._leg(kind, route.origin, route.destination, start, route.minutes, row, self._route_index[route])

    def _flight_legs(self) -> Iterator[tuple[Flight, Leg]]:
        for index, flight in enumerate(self.network.week.flights):
            operated = Activity.aboard(flight, Kind.FLIGHT, flight.start)
            row = self.network.row_of.get(operated, NONE)
            leg = self._leg(FLIGHT, flight.origin, flight.destination, flight.start, flight.minutes, row, index)
            if row != NONE:
                is_reinforced = self.rules.is_reinforced(flight)
                leg = leg._replace(block=flight.block, sectors=flight.landings, is_reinforced=is_reinforced)
                leg = self.dialect.completed(leg, operated)
            yield flight, leg

    def _standby_legs(self, base: str) -> Iterator[Leg]:
        """The shifts that a rested member may hold."""
        for row, shift in enumerate(self.network.rows):
            if shift.kind is Kind.STANDBY and shift.origin == base:
                period = self.rules.period(Duty((shift,)))
                if not self.rules.after_duty(self.rules.rested(base), period)[1]:
                    leg = self._leg(STANDBY, base, base, shift.start, shift.minutes, row, NONE)
                    duty = self.rules.counted(Measure.DUTY, period)
                    yield self.dialect.completed(leg._replace(standby_duty=duty), shift)

    def _approaches(self, routes: tuple[Route, ...]) -> Iterator[tuple[int, Route]]:
        """The number of each flight's leg, with each route that leads to it."""
        by_destination = defaultdict(list)
        for route in routes:
            by_destination[route.destination].append(route)
        for index, (flight, _) in enumerate(self._flights):
            for route in by_destination[flight.origin]:
                yield index, route

    def _quick_turnarounds(self) -> Iterator[Connection]:
        """Pairs of flights too close for a connection, which those who stay aboard can still make."""
        departures = defaultdict(list)
        for index, (flight, _) in enumerate(self._flights):
            if flight.tail:
                departures[flight.tail, flight.origin].append((index, flight.start))
        for index, (flight, _) in enumerate(self._flights):
            for later, start in departures[flight.tail, flight.destination]:
                weeks, gap = divmod(start - flight.end, WEEK)
                if gap < self.limits.min_connection:
                    yield Connection(index, later, weeks_later=-weeks)

    def _link(self, route: Route) -> Link:
        return Link(self._route_index[route], self.place_index[route.destination], route.minutes)
