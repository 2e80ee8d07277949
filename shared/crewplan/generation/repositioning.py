"""The ways from one duty to the next, in plain Python: a rest, or rests around transfers that are duties of their own.

Such a transfer is tried promptly after the duty before it, and, where it leads to the next duty, late before that one.
"""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import NamedTuple

from crewplan.generation.network import Network, Route
from crewplan.model.clock import DAY, NIGHT_END, NIGHT_START
from crewplan.model.line import Duty
from crewplan.rules.periods import DEAD_OF_NIGHT, DutyPeriod, Rest
from crewplan.rules.points import Fatigue, PointsRules


class Released(NamedTuple):
    """A member at the end of a duty."""

    place: str
    minute: int
    state: Hashable
    free_until: int = 0
    """The end of a day off that starts here."""


class Way(NamedTuple):
    transfers: tuple[Duty, ...]
    end: Released


class Repositioning:
    def __init__(self, network: Network, base: str, on_step: Callable[[], None]) -> None:
        self._on_step = on_step
        self._network, self._rules, self._airports = network, network.rules, network.week.airports
        self._base, self._routes = base, network.routes_by_base[base]
        self._prompt: dict[tuple[Released, Route], list[int]] = {}

    def work(self, before: Released, period: DutyPeriod) -> Released | None:
        """Rest until the period, then work it. None if that is not legal."""
        self._on_step()
        if period.report < max(before.minute, before.free_until):
            return None
        state, breaches = self._rules.after_rest(
            before.state, Rest(self._airports[before.place], before.minute, period.report)
        )
        if breaches:
            return None
        state, breaches = self._rules.after_duty(state, period)
        return None if breaches else Released(period.duty.destination, period.release, state)

    def ways(self, start: Released, place: str, report: int) -> Iterator[Way]:
        """To `place` before `report`, with no transfer first, then with one, then with two."""
        if start.place == place:
            yield Way((), start)
        yield from self._last_transfer(Way((), start), place, report)
        for route in self._routes:
            if route.origin == start.place != place != route.destination:
                for first in self._taken(Way((), start), route, self._prompt_reports(start, route), report):
                    yield from self._last_transfer(first, place, report)

    def _last_transfer(self, way: Way, place: str, report: int) -> Iterator[Way]:
        for route in self._routes:
            if (route.origin, route.destination) == (way.end.place, place) and way.end.minute + route.minutes < report:
                yield from self._taken(way, route, self._prompt_reports(way.end, route), report)
                yield from self._taken(way, route, self._late_reports(way.end, route, report), report)

    def _taken(self, way: Way, route: Route, reports: Iterable[int], deadline: int) -> Iterator[Way]:
        for report in reports:
            period = self._period(route, report)
            if period.release <= deadline and (end := self.work(way.end, period)):
                yield Way((*way.transfers, period.duty), end)

    def _period(self, route: Route, report: int) -> DutyPeriod:
        return self._rules.period(Duty((route.taken(report + self._rules.limits.report_minutes),)))

    def _within_hours(self, route: Route, report: int, direction: int) -> int:
        margin = self._rules.limits.report_minutes
        return self._network.transfer_start(route.origin, report + margin, direction) - margin

    def _prompt_reports(self, start: Released, route: Route) -> list[int]:
        """After a rest to F = 0, the shortest rest that is not short, and the shortest that is legal."""
        if (start, route) not in self._prompt:
            rules, place = self._rules, self._airports[start.place]
            reports = [max(rules.earliest_report(start.state, place, start.minute), start.free_until)]
            if isinstance(rules, PointsRules) and isinstance(start.state, Fatigue):
                level = start.state.level
                excess = level + rules.duty_points(self._period(route, 0)) - rules.max_points
                sheds = (level, max(min(level, rules.full_reduction), excess), min(level, excess))
                reports = [max(reports[0], rules.rested_at(place, start.minute, points)) for points in sheds]
            self._prompt[start, route] = list(dict.fromkeys(self._within_hours(route, each, 1) for each in reports))
        return self._prompt[start, route]

    def _late_reports(self, start: Released, route: Route, next_report: int) -> Iterator[int]:
        """Later than promptly can save nights away, spare a tired member, or keep a law's clocks from running."""
        rules, prompt = self._rules, self._prompt_reports(start, route)
        if rules.limits.max_nights_away is not None:
            yield from self._reports_past_a_night(route, min(prompt), next_report)
        if not isinstance(rules, PointsRules):
            latest = self._network.last_lone_transfer(route, self._base, next_report) - rules.limits.report_minutes
            yield from [latest] if latest > min(prompt) else []
        elif len(prompt) > 1:
            yield from self._reports_when_tired(rules, route, prompt, next_report)

    def _reports_past_a_night(self, route: Route, earliest: int, latest: int) -> Iterator[int]:
        """Those that release just too late to count that night at the other end."""
        first = DEAD_OF_NIGHT + 1 - self._airports[route.destination].utc_offset - self._period(route, 0).minutes
        return (self._within_hours(route, each, 1) for each in range(earliest + (first - earliest) % DAY, latest, DAY))

    def _reports_when_tired(
        self, rules: PointsRules, route: Route, prompt: list[int], next_report: int
    ) -> Iterator[int]:
        """Waiting pays while a member sheds more here by night than there by day."""
        period, there = self._period(route, 0), self._airports[route.destination]
        releases = range(next_report - rules.min_rest_minutes, min(prompt), -1)

        def last_report_to_shed(points: int) -> int:
            waited = bisect_left(
                releases, points, key=lambda release: rules.recovery(Rest(there, release, next_report))
            )
            return releases.start - waited - period.minutes

        sheds = (rules.duty_points(period), rules.min_reduction, rules.full_reduction, rules.max_points)
        dawn_here = NIGHT_END - self._airports[route.origin].utc_offset
        dusk_there = NIGHT_START - there.utc_offset - period.minutes
        turning_points = (
            minute for each in (dawn_here, dusk_there) for minute in range(each % DAY, max(prompt) + DAY, DAY)
        )
        reports = (self._within_hours(route, each, -1) for each in (*map(last_report_to_shed, sheds), *turning_points))
        yield from (report for report in dict.fromkeys(reports) if min(prompt) < report < max(prompt))
