"""The most valuable lines of one shard.

Every line has a day off, and there the member is at base and rested. Cutting the weekly cycle at that day leaves
a longest-path problem on an acyclic network, from the end of the day off to its start a week later:

    maximise    the prices of the rows that the line takes, less the cost of its positioning
    subject to  the rule set, the weekly sums, and a second day off

A label is a partial line. The search walks the week once, minute by minute. It lets in the labels that are due,
tries their transfers, and offers them the legs that report in that minute. A label that another dominates is
dropped; with no slack in that comparison, the best line is never lost.

This skeleton is the same for every rule set. What differs is behind `hooks`.
"""

from crewplan.compiled import inlined, kernel
from crewplan.generation.kernel import hooks
from crewplan.generation.kernel.fronts import (
    appoint,
    minute_list,
    place_of,
    resting_front,
    take_appointment,
)
from crewplan.generation.kernel.legs import offer_leg
from crewplan.generation.kernel.outlook import clear_outlook
from crewplan.generation.kernel.records import BLANK, DUE, NEVER, NONE, Search
from crewplan.generation.kernel.rests import DAY_OFF, become_available, retry_transfers, take_second_day_off
from crewplan.generation.kernel.transfers import become_ready
from crewplan.model.clock import DAY, WEEK


@kernel
def search_shard(search: Search) -> None:
    """Fills `search.finishes`. The result is void if the tally says that room ran out, or that it gave up."""
    task, legs, tally = search.task, search.timetable.legs, search.tally
    _clear(search)
    _leave_home(search)
    leg = task.first_leg
    for minute in range(task.day_off_start + DAY_OFF, task.day_off_start + WEEK):
        _keep_appointments(search, minute)
        if minute % task.transfer_step == 0 or search.limits.transfer_hours_minutes < DAY:
            for place in range(len(search.timetable.places)):
                front = search.fronts[resting_front(place)]
                if front.size and not front.is_settled:
                    retry_transfers(search, place, minute)
        while leg < len(legs) and legs[leg].report == minute:
            offer_leg(search, leg)
            leg += 1
        if tally.out_of_room or tally.out_of_front_room or tally.gave_up:
            return


@inlined
def _clear(search: Search) -> None:
    tally = search.tally
    tally.trail_size = tally.agenda_size = 0
    tally.free_appointment = NONE
    tally.out_of_room = tally.out_of_front_room = tally.gave_up = False
    for agenda_list in range(len(search.first_appointment)):
        search.first_appointment[agenda_list] = NONE
    for front in range(len(search.fronts)):
        search.fronts[front].size = search.fronts[front].minute = 0
        search.fronts[front].is_settled = False
    if hooks.is_plain(search):
        clear_outlook(search)
    for row in range(len(search.finishes)):
        search.finishes[row].value = search.task.threshold
        search.finishes[row].trail = NONE


@inlined
def _leave_home(search: Search) -> None:
    """The empty line starts after the shard's day off, or after that and the next."""
    search.scratch[DUE] = search.scratch[BLANK]
    task, label = search.task, search.scratch[DUE]
    label.report = NEVER
    label.trail = label.last_row = NONE
    hooks.set_out(search, label)
    take_second_day_off(search, label, task.day_off_start)
    if not search.limits.days_off_adjoin:
        appoint(search, minute_list(task, task.day_off_start + DAY_OFF), resting_front(task.base), label)


@inlined
def _keep_appointments(search: Search, minute: int) -> None:
    label, due = search.scratch[DUE], minute_list(search.task, minute)
    while search.first_appointment[due] != NONE:
        front = take_appointment(search, due, DUE)
        place = place_of(front)
        if front == resting_front(place):
            become_available(search, label, place, minute)
        else:
            become_ready(search, label, place, minute + search.limits.report_minutes)
