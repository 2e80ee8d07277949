"""Fronts of labels, and the agenda of labels that will join them.

Each place has a front of members at rest and one of members on duty who wait for a connection. So the network
needs no arc for each pair of flights: a label waits in a front, and every later departure sees it there.
"""

from typing import Any

from crewplan.compiled import inlined
from crewplan.generation.kernel import hooks
from crewplan.generation.kernel.outlook import best_promised
from crewplan.generation.kernel.records import BLANK, NONE, SPILLED, Label, Search, Task
from crewplan.generation.kernel.sums import counts_nights, has_earned_more_for_less, nights_passed, spend_nights
from crewplan.model.clock import DAY, WEEK

BOARDING = 0
"""The front of those who board the leg in hand."""

LATEST_SECOND_DAY_OFF = 3 * DAY
"""Of any two weekdays, one follows the other within three days. So one shard is enough for each line."""


@inlined
def resting_front(place: int) -> int:
    return 2 * place + 1


@inlined
def waiting_front(place: int) -> int:
    return 2 * place + 2


@inlined
def place_of(front: int) -> int:
    return (front - 1) // 2


@inlined
def dominates(search: Search, one: Label, other: Label, report_slack: int) -> bool:
    """Whether `one` can do all that `other` can from here on, and has earned no less."""
    is_ahead = (
        (one.report + report_slack >= other.report)
        & (one.has_second_day_off >= other.has_second_day_off)
        & (one.came_by_transfer <= other.came_by_transfer)
    )
    if hooks.is_plain(search):
        return is_ahead & (one.value >= other.value) & hooks.is_no_worse(search, one, other)
    return is_ahead and has_earned_more_for_less(search.task, one, other) and hooks.is_no_worse(search, one, other)


@inlined
def is_outdone(search: Search, place: int, label: Label, minute: int) -> bool:
    """Whether a label that could report at the place at `minute` is of no use there: a better one will be rested."""
    if hooks.is_plain(search):
        is_poorer = label.value <= best_promised(search, place, label.has_second_day_off, minute)
        return is_poorer and hooks.is_no_worse(search, search.scratch[BLANK], label)
    if counts_nights(search, place):
        return False  # who is there sooner spends more nights there
    front = resting_front(place)
    for slot in range(search.fronts[front].size):
        rival = search.labels[front, slot]
        if hooks.is_fresh(search, rival) and dominates(search, rival, label, 0):
            return True
    return False


@inlined
def is_worth_positioning(search: Search, label: Label, destination: int, minutes: int, ready: int) -> bool:
    """For a trip of `minutes`, after which it could report at `ready`. Most are not, and this tells before any work."""
    value, task = label.value, search.task
    label.value = value - minutes * task.positioning_cost
    is_of_use = search.is_wanted[destination] and (
        (destination == task.base and label.value > task.threshold)
        or not is_outdone(search, destination, label, ready + task.foresight)
    )
    label.value = value
    return is_of_use


@inlined
def admit(search: Search, front: int, label: Label) -> bool:
    """Add a copy of the label unless another dominates it. A label replaces its own less rested self."""
    labels, size = search.labels, search.fronts[front].size
    slack = 0 if front == BOARDING else search.task.report_slack
    for slot in range(size):
        if dominates(search, labels[front, slot], label, slack) and labels[front, slot].trail != label.trail:
            return False
    for slot in range(size - 1, -1, -1):
        if dominates(search, label, labels[front, slot], slack):
            _remove(search, front, slot)
    size = search.fronts[front].size
    if size == search.task.most_labels:
        search.tally.gave_up = True
        return False
    if size == search.labels.shape[1]:
        search.tally.out_of_front_room = True
        return False
    labels[front, size] = label
    search.fronts[front].size = size + 1
    return True


@inlined
def _remove(search: Search, front: int, slot: int) -> None:
    search.fronts[front].size -= 1
    search.labels[front, slot] = search.labels[front, search.fronts[front].size]


@inlined
def has_missed_day_off(task: Task, label: Label, minute: int) -> bool:
    return not label.has_second_day_off and minute > task.day_off_start + LATEST_SECOND_DAY_OFF


@inlined
def rest_until(search: Search, place: int, minute: int) -> None:
    front = resting_front(place)
    if search.fronts[front].minute == minute:
        return
    since = search.fronts[front].minute
    search.fronts[front].minute = minute
    recovery, nights = hooks.recovery(search, place, since, minute), nights_passed(search, place, since, minute)
    for slot in range(search.fronts[front].size - 1, -1, -1):
        label = search.labels[front, slot]
        hooks.rest_on(search, label, place, minute, recovery)
        if has_missed_day_off(search.task, label, minute) or not spend_nights(search, label, nights):
            _remove(search, front, slot)


@inlined
def wait_until(search: Search, place: int, minute: int) -> None:
    front = waiting_front(place)
    if search.fronts[front].minute == minute:
        return
    waited = minute - search.fronts[front].minute
    search.fronts[front].minute = minute
    for slot in range(search.fronts[front].size - 1, -1, -1):
        label = search.labels[front, slot]
        hooks.wait(search, label, waited)
        if not hooks.may_board(search, label, minute):
            _remove(search, front, slot)


@inlined
def minute_list(task: Task, minute: int) -> int:
    """The agenda's list for a minute. All that falls after the shard's end shares one list that is never read."""
    return min(minute - task.day_off_start, WEEK)


@inlined
def leg_list(leg: int) -> int:
    return WEEK + 1 + leg


@inlined
def appoint(search: Search, agenda_list: int, front: int, label: Label) -> Label:
    """Put a copy of the label on the agenda, and return it for the caller to bring up to date."""
    tally = search.tally
    entry = tally.free_appointment
    if entry != NONE:
        tally.free_appointment = search.agenda[entry].next
    elif tally.agenda_size < len(search.agenda):
        entry = tally.agenda_size
        tally.agenda_size += 1
    else:
        tally.out_of_room = True
        return search.scratch[SPILLED]
    appointment = search.agenda[entry]
    search.appointed[entry] = label
    appointment.front = front
    appointment.next = search.first_appointment[agenda_list]
    search.first_appointment[agenda_list] = entry
    return search.appointed[entry]


@inlined
def wake(search: Search, label: Label, place: int, since: int, minute: int) -> Any:
    """Let a copy of a label that rests at `since` join the place's front at `minute`, and return that copy."""
    if minute >= search.task.day_off_start + WEEK:
        return search.scratch[SPILLED]
    rested = appoint(search, minute_list(search.task, minute), resting_front(place), label)
    hooks.rest_on(search, rested, place, minute, hooks.recovery(search, place, since, minute))
    spend_nights(search, rested, nights_passed(search, place, since, minute))
    return rested


@inlined
def take_appointment(search: Search, agenda_list: int, scratch_slot: int) -> int:
    """Move a list's next label to the scratch slot and return the front that it is due at."""
    entry = search.first_appointment[agenda_list]
    appointment = search.agenda[entry]
    search.scratch[scratch_slot] = search.appointed[entry]
    search.first_appointment[agenda_list] = appointment.next
    appointment.next = search.tally.free_appointment
    search.tally.free_appointment = entry
    return appointment.front
