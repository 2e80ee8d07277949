"""The fewest routes that visit every seat once. Each link that a route takes carries the member's state along.

Every rule is harder on a more tired member, so the state need only be bounded from below. Time passes along every
link, which rules out a loop with no day off. CP-SAT's own constraint for routes does that too, but searches slower.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import BoundedLinearExpression, IntVar, LinearExpr

from benchmarks.baselines.cp_sat.graph import Graph, Route
from benchmarks.baselines.cp_sat.links import Link, Seat, State
from crewplan.model.clock import DAY, WEEK
from crewplan.model.settings import AirportClass
from crewplan.staffing.demand import Demand

Conditions = Iterator[BoundedLinearExpression | bool]


class Member(NamedTuple):
    """The `State` of whoever has a seat."""

    base: IntVar
    elapsed: IntVar
    level: IntVar
    duty_minutes: IntVar
    after_short_rest: IntVar
    had_second_day_off: IntVar


class RoutingModel:
    def __init__(self, graph: Graph, demand: Demand) -> None:
        self.model = cp_model.CpModel()
        self._graph = graph
        self._members = [self._member(seat) for seat in graph.seats]
        self._taken = {link: self.model.new_bool_var("") for link in graph.links}

        self._visit_every_seat()
        for link, taken in self._taken.items():
            for condition in (*self._base(link), *self._week(link), *self._duty(link), *self._fatigue(link)):
                self.model.add(condition).only_enforce_if(taken)
        for airport_class, members in demand.cleared.items():
            self._limit_class(airport_class, members)
        openings = {link: taken for link, taken in self._taken.items() if link.tail is None}
        for base, members in demand.stationed.items():
            self.model.add(LinearExpr.sum([taken for link, taken in openings.items() if link.base == base]) <= members)
        self.headcount = LinearExpr.sum(list(openings.values()))
        self.model.minimize(self.headcount)

    def hint(self, routes: Sequence[Route]) -> None:
        chosen = {link for route in routes for link in route}
        for link, taken in self._taken.items():
            self.model.add_hint(taken, link in chosen)
        for route in routes:
            state: State | None = State(route[0].base)
            for link in route[:-1]:
                state = state and state.after(link, self._graph.seats)
                assert state and state.base and link.head is not None
                values = (self._graph.week.bases.index(state.base), *state[1:])
                for variable, value in zip(self._members[link.head], values, strict=True):
                    self.model.add_hint(variable, value)

    def routes(self, solver: cp_model.CpSolver) -> list[Route]:
        chosen = [link for link, taken in self._taken.items() if solver.boolean_value(taken)]
        onward = {link.tail: link for link in chosen}
        routes = [[link] for link in chosen if link.tail is None]
        for route in routes:
            while route[-1].head is not None:
                route.append(onward[route[-1].head])
        return list(routes)

    def _member(self, seat: Seat) -> Member:
        model = self.model
        return Member(
            model.new_int_var(0, len(self._graph.week.bases) - 1, ""),
            model.new_int_var(0, WEEK, ""),
            model.new_int_var(seat.points, seat.most_points, ""),
            model.new_int_var(seat.minutes, seat.most_minutes, ""),
            model.new_bool_var(""),
            model.new_bool_var(""),
        )

    def _visit_every_seat(self) -> None:
        arriving, leaving = defaultdict(list), defaultdict(list)
        for link, taken in self._taken.items():
            arriving[link.head].append(taken)
            leaving[link.tail].append(taken)
        for seat in range(len(self._members)):
            self.model.add_exactly_one(arriving[seat])
            self.model.add_exactly_one(leaving[seat])

    def _base(self, link: Link) -> Conditions:
        bases = self._graph.week.bases
        ends = [self._members[seat].base for seat in (link.tail, link.head) if seat is not None]
        if len(bases) > 1:
            yield from (end == bases.index(link.base) for end in ends) if link.base else [ends[0] == ends[1]]

    def _week(self, link: Link) -> Conditions:
        """A line is home in time for its day off, or a day sooner if it has not had the second one."""
        tail, head = (None if seat is None else self._members[seat] for seat in (link.tail, link.head))
        elapsed, had_day_off = (tail.elapsed + link.minutes, tail.had_second_day_off) if tail else (link.minutes, 0)
        if head is None:
            yield elapsed <= WEEK - DAY + DAY * had_day_off
        else:
            yield head.elapsed >= elapsed
            if not link.is_day_off:
                yield head.had_second_day_off <= had_day_off

    def _duty(self, link: Link) -> Conditions:
        seats, members = self._graph.seats, self._members
        if link.tail is not None and link.exit and link.exit.minutes:
            yield members[link.tail].duty_minutes + link.exit.minutes <= seats[link.tail].most_minutes
        if link.head is not None and link.entry and link.entry.minutes:
            yield members[link.head].duty_minutes >= link.duty_minutes
        if link.tail is not None and link.head is not None and not link.entry:
            yield members[link.head].duty_minutes >= members[link.tail].duty_minutes + link.duty_minutes
            yield members[link.head].after_short_rest >= members[link.tail].after_short_rest

    def _fatigue(self, link: Link) -> Conditions:
        """Leaves out what the variables' ranges already say."""
        seats, members, (most, gain, floor) = self._graph.seats, self._members, link.tiring
        if link.head is not None and floor > seats[link.head].points:
            yield members[link.head].level >= floor
        if link.tail is None:
            return
        tail = members[link.tail]
        if most < seats[link.tail].most_points:
            yield tail.level <= most
        if link.head is not None and most + gain > floor:
            yield members[link.head].level >= tail.level + gain
        if link.head is not None and link.short_above is not None:
            yield tail.level <= link.short_above + self._graph.max_points * members[link.head].after_short_rest
            yield tail.level <= link.short_above + self._graph.max_points * (1 - tail.after_short_rest)

    def _limit_class(self, airport_class: AirportClass, members: int) -> None:
        """A route's seats are all cleared or none is, and only so many cleared routes begin."""
        model, seats = self.model, self._graph.seats
        is_cleared = [model.new_int_var(int(seat.airport_class >= airport_class), 1, "") for seat in seats]
        begins_cleared = [model.new_bool_var("") for _ in seats]
        for link, taken in self._taken.items():
            if link.head is not None:
                before = begins_cleared[link.head] if link.tail is None else is_cleared[link.tail]
                model.add(is_cleared[link.head] <= before).only_enforce_if(taken)
        model.add(sum(begins_cleared) <= members)
