"""The data from which the scripts draw the week. Times are minutes from its start, in UTC."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from crewplan.model.clock import DAY, to_datetime, weekday_name
from crewplan.model.line import Activity, Line
from crewplan.model.programme import Flight
from crewplan.model.week import Week
from crewplan.reports.page.aircraft import aircraft_rows
from crewplan.reports.page.panels import Panel
from crewplan.reports.workload import Workload
from crewplan.rules import RuleSet
from crewplan.rules.curve import fatigue_curve
from crewplan.rules.hours import weeks_a_year
from crewplan.rules.points import PointsRules

Json = dict[str, Any]
Positions = Mapping[Flight, int]


def timelines(week: Week, panels: Sequence[Panel]) -> Json:
    """Flights are named by their position in `flights`, and the lines of equal ranks share one entry in `weeks`."""
    positions = {flight: position for position, flight in enumerate(week.flights)}
    rule_sets = {panel.group.type: panel.rules for panel in panels}
    weeks: list[Json] = []
    lines: list[Json] = []
    for panel in panels:
        lines += (
            {"id": line.id, "type": group.type, "rank": group.rank, "week": position}
            for group in panel.groups
            for position, line in enumerate(group.lines, start=len(weeks))
        )
        weeks += _weeks(panel, positions)
    return {
        "days": [
            {"name": weekday_name(week.week_of, day * DAY), "date": to_datetime(week.week_of, day * DAY).day}
            for day in range(7)
        ],
        "offsets": {base: week.airports[base].utc_offset for base in week.bases},
        "pointsBind": week.settings.rules.preset == "points",
        "flights": [_flight(week, flight, rule_sets.get(flight.type)) for flight in week.flights],
        "aircraft": [
            {"type": row.type, "tail": row.tail, "flights": [positions[flight] for flight in row.flights]}
            for row in aircraft_rows(week.flights)
        ],
        "weeks": weeks,
        "lines": lines,
    }


def _flight(week: Week, flight: Flight, rules: RuleSet | None) -> Json:
    return {
        "number": flight.number,
        "type": flight.type,
        "tail": flight.tail,
        "stops": flight.stops,
        "start": flight.start,
        "end": flight.end,
        "block": flight.block,
        "airportClass": week.flight_class(flight),
        "reinforced": bool(rules and rules.is_reinforced(flight)),
    }


def _weeks(panel: Panel, positions: Positions) -> Iterator[Json]:
    rules = panel.rules
    points = rules if isinstance(rules, PointsRules) else PointsRules(rules.week, rules.type)
    for line, load in zip(panel.group.lines, panel.workloads, strict=True):
        yield _figures(rules, line, load) | {
            "duties": [
                {
                    "report": period.report,
                    "release": period.release,
                    "nextReport": rest.end,
                    "restAt": rest.place.code,
                    "activities": [_activity(rules.week, each, positions) for each in period.duty.activities],
                }
                for period, rest in rules.cycle(line)
            ],
            "curve": [(round(minute), round(level, 1)) for minute, level in fatigue_curve(points, line)],
            "limit": float(points.limits.max_points),
        }


def _figures(rules: RuleSet, line: Line, load: Workload) -> Json:
    return {
        "base": line.base,
        "airportClass": rules.week.line_class(line),
        "block": load.block_minutes,
        "duty": load.duty_minutes,
        "positioning": load.positioning_minutes,
        "nightsAway": load.nights_away,
        "daysOff": load.days_off,
        "yearly": [
            f"{weeks} weeks in {limit.span} ({limit.rule})" for limit, weeks in weeks_a_year(rules, line).items()
        ],
    }


def _activity(week: Week, activity: Activity, positions: Positions) -> Json:
    flight = week.flight_of(activity)
    where = {"flight": positions[flight]} if flight else {"stops": (activity.origin, activity.destination)}
    return {"kind": activity.kind, "start": activity.start, "end": activity.end, **where}
