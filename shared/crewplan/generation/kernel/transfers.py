"""Transfers that share a duty with a flight.

One that leads to a flight is a leg of the timetable, and leaves just in time. One that follows a flight leaves as
soon as it may. Between two flights either will do, as long as it does not matter where the member waits. Out of
base the first is far cheaper, since a flight has one transfer that leads to it, but one to follow for every outstation.
"""

from crewplan.compiled import inlined
from crewplan.generation.kernel import hooks
from crewplan.generation.kernel.arrivals import await_connection, end_duty, go_onward, is_in_time, ready_after
from crewplan.generation.kernel.fronts import (
    admit,
    is_outdone,
    is_worth_positioning,
    rest_until,
    resting_front,
    wait_until,
    waiting_front,
)
from crewplan.generation.kernel.records import IN_HAND, LONE_TRANSFER, NEVER, TRANSFER, Label, Leg, Search
from crewplan.generation.kernel.rests import may_position, minutes_into_transfer_hours, report, transfer_alone
from crewplan.generation.kernel.trail import add_step
from crewplan.model.clock import DAY


@inlined
def offer_transfer(search: Search, leg: Leg, is_flight_open: bool) -> None:
    """One that leads to a flight in the same duty, or a lone one that leaves just the least rest before it."""
    task = search.task
    skips_hub = task.skips_hub_transfers if leg.kind == TRANSFER else task.skips_rare_ways
    if (task.skips_rare_ways and not is_flight_open) or (skips_hub and leg.destination == task.base):
        return
    if search.is_wanted[leg.destination]:
        ready = ready_after(leg) + search.limits.min_connection
        if leg.kind == TRANSFER and leg.origin == task.base and task.waits_at_base and not skips_hub:
            _offer_to_waiting(search, leg, ready)
        _offer_to_resting(search, leg, ready + task.foresight)


@inlined
def _offer_to_waiting(search: Search, leg: Leg, ready: int) -> None:
    wait_until(search, leg.origin, leg.start)
    front = waiting_front(leg.origin)
    for slot in range(search.fronts[front].size):
        label = search.labels[front, slot]
        if not label.came_by_transfer and not is_outdone(search, leg.destination, label, ready):
            search.scratch[IN_HAND] = label
            _transfer_to_flight(search, search.scratch[IN_HAND], leg, False)


@inlined
def _offer_to_resting(search: Search, leg: Leg, ready: int) -> None:
    front = resting_front(leg.origin)
    if hooks.is_plain(search) and _are_all_outdone(search, front, leg.destination, ready):
        return
    rest_until(search, leg.origin, leg.report)
    for slot in range(search.fronts[front].size):
        if is_outdone(search, leg.destination, search.labels[front, slot], ready):
            continue
        search.scratch[IN_HAND] = search.labels[front, slot]
        label = search.scratch[IN_HAND]
        if hooks.times_lone_transfers(search) and leg.kind == LONE_TRANSFER:
            transfer_alone(search, label, leg.origin, leg.destination, leg.ride, leg.start, leg.minutes)
        elif report(search, label, leg.origin, leg.report, TRANSFER):
            _transfer_to_flight(search, label, leg, True)


@inlined
def _are_all_outdone(search: Search, front: int, place: int, ready: int) -> bool:
    for slot in range(search.fronts[front].size):
        if not is_outdone(search, place, search.labels[front, slot], ready):
            return False
    return True


@inlined
def _transfer_to_flight(search: Search, label: Label, leg: Leg, opens_duty: bool) -> None:
    arrival = leg.start + leg.minutes
    if may_position(search, label, leg.origin, leg.start, leg.minutes) and is_in_time(search, label, arrival):
        add_step(search, label, TRANSFER, leg.ride, leg.start, leg.minutes, opens_duty)
        go_onward(search, label, leg)


@inlined
def become_ready(search: Search, label: Label, place: int, minute: int) -> None:
    """The label's connection time is over: it waits for a flight, and tries the transfers that can follow one."""
    task, limits, where = search.task, search.limits, search.timetable.places[place]
    wait_until(search, place, minute)
    # A better label has made its transfers sooner, which is better still unless it meets one more night.
    is_new = admit(search, waiting_front(place), label) or limits.max_nights_away < NEVER
    if not is_new or label.came_by_transfer or (task.skips_hub_transfers and place == task.base):
        return
    open_for = minutes_into_transfer_hours(limits, where.utc_offset, minute)
    start = minute if open_for <= limits.transfer_hours_minutes else minute + DAY - open_for
    hooks.wait(search, label, start - minute)
    may_connect = place != task.base or not task.waits_at_base
    pause = limits.min_connection - limits.report_minutes if may_connect else limits.release_minutes + limits.least_rest
    for index in range(where.first_link, where.last_link):
        link = search.timetable.links[index]
        arrival = start + link.minutes
        if not is_worth_positioning(search, label, link.destination, link.minutes, arrival + pause):
            continue
        search.scratch[IN_HAND] = label
        moved = search.scratch[IN_HAND]
        if may_position(search, moved, place, start, link.minutes) and is_in_time(search, moved, arrival):
            add_step(search, moved, TRANSFER, link.id, start, link.minutes, False)
            moved.came_by_transfer = True
            if may_connect:
                await_connection(search, moved, link.destination, arrival)
            end_duty(search, moved, link.destination, arrival, TRANSFER, 0)
