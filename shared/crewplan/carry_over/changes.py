"""What has become of an earlier plan's flights and stand-by shifts. The earlier programme itself is not at hand."""

from collections import defaultdict

from crewplan.model.clock import HOUR, WEEK
from crewplan.model.line import Activity, Kind
from crewplan.model.plan import Group
from crewplan.model.week import Week
from crewplan.staffing.standby import standby_shifts

MOST_RETIMING = {Kind.FLIGHT: 12 * HOUR, Kind.DEADHEAD: 12 * HOUR, Kind.STANDBY: 3 * HOUR}
"""What lies further off is another day's flight, or another shift."""

_Name = tuple[str | None, str, str]


class Changes:
    def __init__(self, week: Week, earlier: Group) -> None:
        self._week = week
        self._flown = {(_name(each), each.start % WEEK) for line in earlier.lines for each in line.activities}
        self._timetable: dict[_Name, list[Activity]] = defaultdict(list)
        for each in (*(Activity.aboard(f, Kind.FLIGHT, f.start) for f in week.flights), *standby_shifts(week)):
            self._timetable[_name(each)].append(each)

    def successor(self, activity: Activity) -> Activity | None:
        """The activity at the times that it has now, or None if it is gone."""
        if activity.kind is Kind.TRANSFER:
            return activity if {activity.origin, activity.destination} <= self._week.airports.keys() else None

        def delay(now: Activity) -> int:
            return (now.start - activity.start + WEEK // 2) % WEEK - WEEK // 2

        name = _name(activity)
        # One that the earlier plan had as well is a namesake, and not this one retimed.
        candidates = (now for now in self._timetable[name] if not delay(now) or (name, now.start) not in self._flown)
        now = min(candidates, key=lambda each: abs(delay(each)), default=None)
        if now is None or abs(delay(now)) > MOST_RETIMING[activity.kind]:
            return None
        start = activity.start + delay(now)
        return Activity(activity.kind, now.origin, now.destination, start, start + now.minutes, now.flight)


def _name(activity: Activity) -> _Name:
    return activity.flight, activity.origin, activity.destination
