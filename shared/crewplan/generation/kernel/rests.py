"""Between duties: release, rest, the second day off, the next report, and transfers that are duties of their own.

Such a lone transfer may leave at any minute. Leaving as soon as one may is best, except while a tired member sheds
more here than they would at the other end, or where leaving later saves a night away. So a label tries when it joins
a front, and again only in those minutes.
"""

from crewplan.compiled import inlined
from crewplan.generation.kernel import hooks
from crewplan.generation.kernel.fronts import (
    LATEST_SECOND_DAY_OFF,
    admit,
    has_missed_day_off,
    is_outdone,
    is_worth_positioning,
    rest_until,
    resting_front,
    wake,
)
from crewplan.generation.kernel.outlook import promise
from crewplan.generation.kernel.records import (
    LONE_TRANSFER,
    NEVER,
    NONE,
    OFF_DUTY,
    STANDBY,
    TRANSFER,
    TRANSFERRING,
    Label,
    Limits,
    Link,
    Search,
)
from crewplan.generation.kernel.sums import counts_nights, nights_passed, spend_duty, spend_nights
from crewplan.generation.kernel.trail import add_step, finish
from crewplan.model.clock import DAY, NIGHT, WEEK

DAY_OFF = DAY + NIGHT


@inlined
def report(search: Search, label: Label, place: int, minute: int, kind: int) -> bool:
    """End the label's rest, for a duty that opens with a leg of that kind. Returns whether it may."""
    label.report = minute
    label.half_nights += label.half_nights & 1
    if not hooks.may_report(search, label, place, kind):
        return False
    hooks.wait(search, label, 0 if kind == STANDBY else search.limits.report_minutes)
    return True


@inlined
def may_position(search: Search, label: Label, origin: int, start: int, minutes: int) -> bool:
    label.value -= minutes * search.task.positioning_cost
    return hooks.may_ride(search, label, origin, start, minutes)


@inlined
def release(search: Search, label: Label, place: int, minute: int, kind: int, duty: int) -> bool:
    """End a duty that counts `duty` minutes, after an activity of that kind. Returns whether anything came of it."""
    task = search.task
    if minute > task.day_off_start + WEEK or has_missed_day_off(task, label, minute):
        return False
    if not hooks.may_release(search, label, place, minute, kind):
        return False
    if not hooks.is_plain(search) and not spend_duty(search, label, duty):
        return False
    label.report = NEVER
    label.sectors = label.duty_block = 0
    label.came_by_transfer = False
    label.half_nights += counts_nights(search, place)
    is_best_finish = place == task.base and finish(search, label)
    if is_outdone(search, place, label, minute + search.limits.least_rest):
        return is_best_finish
    if place == task.base and not label.has_second_day_off:
        take_second_day_off(search, label, minute)
    hooks.begin_rest(search, label, place, minute)
    return True


@inlined
def take_second_day_off(search: Search, label: Label, release_minute: int) -> None:
    task = search.task
    start = task.day_off_start + max(DAY, -((task.day_off_start - release_minute) // DAY) * DAY)
    if start <= task.day_off_start + LATEST_SECOND_DAY_OFF:
        search.scratch[OFF_DUTY] = label
        rested = search.scratch[OFF_DUTY]
        rested.has_second_day_off = True
        end = hooks.end_day_off(search, rested, start + DAY_OFF)
        wake(search, rested, task.base, end, end)
        if hooks.is_plain(search):
            promise(search, task.base, rested, end)


@inlined
def become_available(search: Search, label: Label, place: int, minute: int) -> None:
    """The label has rested enough to report."""
    task, where = search.task, search.timetable.places[place]
    rest_until(search, place, minute)
    if has_missed_day_off(task, label, minute) or not spend_nights(search, label, 0):
        return
    if not admit(search, resting_front(place), label):
        return
    is_fresh = hooks.is_fresh(search, label)
    if not is_fresh:
        search.fronts[resting_front(place)].is_settled = False
        hooks.keep_resting(search, label, place, minute)
    elif hooks.is_plain(search):
        promise(search, place, label, minute)

    stays_home = task.skips_rare_ways and place == task.base and not is_fresh
    if not stays_home and _open_for(search, place, minute) <= search.limits.transfer_hours_minutes:
        for link in range(where.first_link, where.last_link):
            _try_link(search, label, place, search.timetable.links[link], minute)


@inlined
def retry_transfers(search: Search, place: int, minute: int) -> None:
    """Transfer those at rest for whom leaving now may beat having left one step earlier."""
    limits, step, front = search.limits, search.task.transfer_step, resting_front(place)
    open_for = _open_for(search, place, minute)
    just_opened = open_for == 0 and limits.transfer_hours_minutes < DAY
    if open_for > limits.transfer_hours_minutes or not (just_opened or minute % step == 0):
        return
    rest_until(search, place, minute)
    where = search.timetable.places[place]
    search.fronts[front].is_settled = limits.max_nights_away == NEVER and limits.transfer_hours_minutes == DAY
    for slot in range(search.fronts[front].size):
        label = search.labels[front, slot]
        is_fresh = hooks.is_fresh(search, label)
        if is_fresh and not just_opened and limits.max_nights_away == NEVER:
            continue
        for index in range(where.first_link, where.last_link):
            link = search.timetable.links[index]
            if not _is_worth_a_lone_transfer(search, label, link, minute):
                continue
            search.fronts[front].is_settled = False
            released = minute + limits.report_minutes + link.minutes + limits.release_minutes
            if (
                just_opened
                or nights_passed(search, link.destination, released - step, released)
                or (not is_fresh and hooks.waiting_paid(search, label, place, link, minute))
            ):
                _try_link(search, label, place, link, minute)


@inlined
def minutes_into_transfer_hours(limits: Limits, utc_offset: int, departure: int) -> int:
    return (departure + utc_offset - limits.transfer_hours_start) % DAY


@inlined
def _open_for(search: Search, place: int, minute: int) -> int:
    departure = minute + search.limits.report_minutes
    return minutes_into_transfer_hours(search.limits, search.timetable.places[place].utc_offset, departure)


@inlined
def _is_worth_a_lone_transfer(search: Search, label: Label, link: Link, minute: int) -> bool:
    limits = search.limits
    ready = minute + limits.report_minutes + link.minutes + limits.release_minutes + limits.least_rest
    return is_worth_positioning(search, label, link.destination, link.minutes, ready)


@inlined
def _try_link(search: Search, label: Label, place: int, link: Link, minute: int) -> None:
    if _is_worth_a_lone_transfer(search, label, link, minute):
        search.scratch[TRANSFERRING] = label
        start = minute + search.limits.report_minutes
        transfer_alone(search, search.scratch[TRANSFERRING], place, link.destination, link.id, start, link.minutes)


@inlined
def transfer_alone(
    search: Search, label: Label, origin: int, destination: int, link: int, start: int, minutes: int
) -> None:
    begin, end = start - search.limits.report_minutes, start + minutes + search.limits.release_minutes
    if report(search, label, origin, begin, LONE_TRANSFER) and may_position(search, label, origin, start, minutes):
        add_step(search, label, TRANSFER, link, start, minutes, True)
        if not release(search, label, destination, end, LONE_TRANSFER, end - begin):
            search.tally.trail_size -= label.trail != NONE  # most transfers come to nothing, and would fill the trail
