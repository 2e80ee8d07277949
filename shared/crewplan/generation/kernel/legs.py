"""Flights and stand-by shifts: who boards one, and whether they operate or ride it."""

import numpy as np

from crewplan.compiled import inlined
from crewplan.generation.kernel import hooks
from crewplan.generation.kernel.arrivals import await_connection, end_duty, go_onward, is_in_time, ready_after
from crewplan.generation.kernel.fronts import (
    BOARDING,
    admit,
    is_worth_positioning,
    leg_list,
    rest_until,
    resting_front,
    take_appointment,
    wait_until,
    waiting_front,
)
from crewplan.generation.kernel.records import (
    DEADHEAD,
    IN_HAND,
    LONE_TRANSFER,
    NONE,
    STANDBY,
    TRANSFER,
    Label,
    Leg,
    Search,
)
from crewplan.generation.kernel.rests import may_position, report
from crewplan.generation.kernel.sums import spend_block
from crewplan.generation.kernel.trail import add_step
from crewplan.generation.kernel.transfers import offer_transfer
from crewplan.model.clock import WEEK


@inlined
def offer_leg(search: Search, index: int) -> None:
    """Extend every label that can reach the leg."""
    leg = search.timetable.legs[index]
    is_open = leg.row != NONE and search.may_begin[leg.row]
    if leg.kind in (TRANSFER, LONE_TRANSFER):
        offer_transfer(search, leg, is_open)
        return
    may_ride = _may_be_ridden(search, leg, is_open)
    if is_open or (may_ride and _may_have_riders(search, index)):
        _board(search, index)
        for slot in range(search.fronts[BOARDING].size):
            label = search.labels[BOARDING, slot]
            rides = may_ride and is_worth_positioning(search, label, leg.destination, leg.minutes, ready_after(leg))
            for operates in range(not rides, 1 + is_open):
                search.scratch[IN_HAND] = label
                _take(search, search.scratch[IN_HAND], leg, operates == 1)


@inlined
def _may_be_ridden(search: Search, leg: Leg, is_open: bool) -> bool:
    task = search.task
    if leg.ride == NONE or not search.is_wanted[leg.destination]:
        return False
    # A ride that ends where it began can only save a connection, or come between two transfers.
    if task.is_coarse and leg.origin == leg.destination and leg.minutes >= search.limits.min_connection:
        return False
    return task.rides_open_flights or not is_open or search.prices[leg.row] < 0


@inlined
def _may_have_riders(search: Search, index: int) -> bool:
    """Late in a dive most flights are closed, and this look is all that they cost."""
    leg = search.timetable.legs[index]
    for front in (resting_front(leg.origin), waiting_front(leg.origin)):
        for slot in range(search.fronts[front].size):
            label = search.labels[front, slot]
            if not hooks.is_plain(search):  # its state may be out of date, which only the outlook does not mind
                return True
            if is_worth_positioning(search, label, leg.destination, leg.minutes, ready_after(leg)):
                return True
    return bool(search.first_appointment[leg_list(index)] != NONE)


@inlined
def _board(search: Search, index: int) -> None:
    """Gather those who wait for the leg, those who come straight to it, and those who report for it."""
    leg, label = search.timetable.legs[index], search.scratch[IN_HAND]
    search.fronts[BOARDING].size = 0
    if leg.kind != STANDBY:
        wait_until(search, leg.origin, leg.start)
        front = waiting_front(leg.origin)
        for slot in range(search.fronts[front].size):
            search.labels[BOARDING, slot] = search.labels[front, slot]
        search.fronts[BOARDING].size = search.fronts[front].size

    rest_until(search, leg.origin, leg.report)
    front = resting_front(leg.origin)
    for slot in range(search.fronts[front].size):
        search.scratch[IN_HAND] = search.labels[front, slot]
        if report(search, label, leg.origin, leg.report, leg.kind):
            admit(search, BOARDING, label)

    while search.first_appointment[leg_list(index)] != NONE:
        take_appointment(search, leg_list(index), IN_HAND)
        admit(search, BOARDING, label)


@inlined
def _take(search: Search, label: Label, leg: Leg, operates: bool) -> None:
    """Operate the leg and the flights that are tied behind it, or ride it."""
    opens_duty, kind = label.report == leg.report, leg.kind if operates else DEADHEAD
    label.came_by_transfer = False
    while True:
        arrival = leg.start + leg.minutes
        if operates:
            is_legal = _may_operate(search, label, leg)
        else:
            is_legal = may_position(search, label, leg.origin, leg.start, leg.minutes)
        if not is_legal or not is_in_time(search, label, arrival):
            return
        add_step(search, label, kind, leg.row if operates else leg.ride, leg.start, leg.minutes, opens_duty)
        if not operates or search.followers[leg.row] == NONE:
            break
        leg, opens_duty = _next_flight(search, search.followers[leg.row], arrival), False
        hooks.wait(search, label, leg.start - arrival)
    if kind != STANDBY:
        go_onward(search, label, leg)
        await_connection(search, label, leg.destination, arrival)
    end_duty(search, label, leg.destination, arrival, kind, leg.standby_duty)


@inlined
def _may_operate(search: Search, label: Label, leg: Leg) -> bool:
    label.value += search.prices[leg.row]
    label.last_row = leg.row
    is_within_sums = hooks.is_plain(search) or spend_block(search, label, leg)
    return label.value > -np.inf and is_within_sums and hooks.may_operate(search, label, leg)


@inlined
def _next_flight(search: Search, row: int, minute: int) -> Leg:
    legs, leg_of_flight = search.timetable.legs, search.timetable.leg_of_flight
    week = minute // WEEK
    return legs[leg_of_flight[week + (legs[leg_of_flight[week, row]].start < minute), row]]
