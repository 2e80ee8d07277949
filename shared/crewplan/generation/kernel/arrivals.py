"""What can follow an arrival: the aircraft's next flight, a connection, or the end of the duty."""

from crewplan.compiled import inlined
from crewplan.generation.kernel import hooks
from crewplan.generation.kernel.fronts import (
    BOARDING,
    appoint,
    has_missed_day_off,
    leg_list,
    minute_list,
    waiting_front,
)
from crewplan.generation.kernel.records import STANDBY, Label, Leg, Search
from crewplan.generation.kernel.rests import release
from crewplan.model.clock import WEEK


@inlined
def is_in_time(search: Search, label: Label, arrival: int) -> bool:
    return arrival <= search.task.day_off_start + WEEK and not has_missed_day_off(search.task, label, arrival)


@inlined
def ready_after(leg: Leg) -> int:
    """The report time of a flight that leaves as the leg arrives."""
    return leg.report + leg.minutes


@inlined
def go_onward(search: Search, label: Label, leg: Leg) -> None:
    for position in range(leg.first_onward, leg.last_onward):
        onward = search.timetable.onward[position]
        boarding = appoint(search, leg_list(onward), BOARDING, label)
        hooks.wait(search, boarding, search.timetable.legs[onward].start - leg.start - leg.minutes)


@inlined
def await_connection(search: Search, label: Label, place: int, arrival: int) -> None:
    """Legs are offered at their report time, so those who wait for one are due that much before it leaves."""
    limits = search.limits
    due = minute_list(search.task, arrival + limits.min_connection - limits.report_minutes)
    hooks.wait(search, appoint(search, due, waiting_front(place), label), limits.min_connection)


@inlined
def end_duty(search: Search, label: Label, place: int, arrival: int, kind: int, standby_duty: int) -> None:
    end = arrival if kind == STANDBY else arrival + search.limits.release_minutes
    release(search, label, place, end, kind, standby_duty if kind == STANDBY else end - min(label.report, end))
