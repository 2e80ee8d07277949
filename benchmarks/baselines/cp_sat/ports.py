"""The ways in which a duty can begin with a flight or a shift, or end with it."""

from collections.abc import Iterator
from dataclasses import dataclass

from crewplan.generation.network import Network, Route
from crewplan.model.clock import WEEK
from crewplan.model.line import Activity, Duty, Kind
from crewplan.rules.periods import Rest
from crewplan.rules.points import RESTED, PointsRules

REST_STEP_MINUTES = 15


@dataclass(frozen=True, eq=False)
class Port:
    """Where and when a rest ends before an activity, or begins after it."""

    place: str
    minute: int
    base: str | None
    """None if members of any base can use it."""
    transfer: Activity | None = None
    points: int = 0
    """The transfer's."""
    minutes: int = 0
    """What the transfer adds to the activity's duty."""
    layover: int | None = None
    """Given if the transfer is a duty of its own: what the rest between it and the activity can shed."""


class Ports:
    def __init__(self, network: Network, rules: PointsRules, activity: Activity) -> None:
        self._network, self._rules, self._activity = network, rules, activity
        self.alone = rules.period(Duty((activity,)))
        self.points = rules.duty_points(self.alone)
        base = activity.origin if activity.kind is Kind.STANDBY else None
        self.entries = [Port(activity.origin, self.alone.report, base)]
        self.exits = [Port(activity.destination, self.alone.release, base)]
        for base in network.week.bases if activity.kind is Kind.FLIGHT else ():
            if route := self._route(base, activity.origin, base):
                self.entries += self._from_base(route)
            if route := self._route(activity.destination, base, base):
                self.exits += self._to_base(route)

    def _route(self, origin: str, destination: str, base: str) -> Route | None:
        minutes = origin != destination and self._network.week.transfer_minutes(origin, destination, base)
        return Route(origin, destination, minutes) if minutes else None

    def _from_base(self, route: Route) -> Iterator[Port]:
        rules, base = self._rules, route.origin
        transfer = route.taken(self._network.last_transfer(route, self._activity.start))
        period = rules.period(Duty((transfer, self._activity)))
        fatigue, breaches = rules.after_duty(RESTED, period)
        if not breaches:
            extra = fatigue.level - self.points, period.minutes - self.alone.minutes
            yield Port(base, period.report, base, transfer, *extra)
        if (breaches or base != self._activity.destination) and (points := self._points_alone(transfer)):
            for shed in self._layovers(points, self.points):
                latest = self._last_release(shed) - rules.limits.release_minutes - route.minutes
                lone = rules.period(Duty((route.taken(self._network.transfer_start(base, latest, -1)),)))
                layover = rules.recovery(Rest(rules.week.airports[route.destination], lone.release, self.alone.report))
                yield Port(base, lone.report, base, lone.duty.activities[0], points, layover=layover)

    def _to_base(self, route: Route) -> Iterator[Port]:
        rules, base, place = self._rules, route.destination, self._rules.week.airports[route.origin]
        connected = self._activity.end + rules.limits.min_connection_minutes
        transfer = route.taken(self._network.transfer_start(route.origin, connected, 1))
        period = rules.period(Duty((self._activity, transfer)))
        fatigue, breaches = rules.after_duty(RESTED, period)
        if not breaches:
            extra = fatigue.level - self.points, period.minutes - self.alone.minutes
            yield Port(base, period.release, base, transfer, *extra)
        if (breaches or base != self._activity.origin) and (points := self._points_alone(transfer)):
            for shed in self._layovers(self.points, points):
                earliest = rules.rested_at(place, self.alone.release, shed) + rules.limits.report_minutes
                lone = rules.period(Duty((route.taken(self._network.transfer_start(route.origin, earliest, 1)),)))
                layover = rules.recovery(Rest(place, self.alone.release, lone.report))
                yield Port(base, lone.release, base, lone.duty.activities[0], points, layover=layover)

    def _layovers(self, before: int, after: int) -> list[int]:
        """What a rest between two duties of these points must shed: for a member who began rested, and for any."""
        rules = self._rules
        for_the_rested = max(min(before, rules.full_reduction), before + after - rules.max_points)
        return sorted({for_the_rested, max(rules.full_reduction, after)})

    def _points_alone(self, transfer: Activity) -> int | None:
        """None if the transfer is too long even as a duty of its own."""
        fatigue, breaches = self._rules.after_duty(RESTED, self._rules.period(Duty((transfer,))))
        return None if breaches else fatigue.level

    def _last_release(self, points: int) -> int:
        """The latest start of a legal rest that sheds `points` before the activity."""
        rules, report = self._rules, self.alone.report
        place, latest = rules.week.airports[self._activity.origin], report - rules.min_rest_minutes
        starts = range(latest, latest - WEEK, -REST_STEP_MINUTES)
        return next(start for start in starts if rules.recovery(Rest(place, start, report)) >= points)
