"""The points rules on labels. `crewplan.rules.points` says the same on lines, and has the last word.

Points are whole multiples of a small unit, so the arithmetic is exact.
"""

from typing import NamedTuple

from crewplan.compiled import Flag, Int32, Int64, inlined
from crewplan.generation.kernel.fronts import is_outdone, wake
from crewplan.generation.kernel.hooks import version_for
from crewplan.generation.kernel.outlook import promise
from crewplan.generation.kernel.records import NEVER, STANDBY, Label, Leg, Link, Search
from crewplan.model.clock import DAY, NIGHT, NIGHT_END, NIGHT_START


class PointsFigures(NamedTuple):
    max_points: Int64
    per_minute: Int64
    slowest_per_minute: Int64
    """The least rate at which F can grow on duty: lower than `per_minute` if some flight is reinforced."""
    per_positioning: Int64
    night_recovery: Int64
    day_recovery: Int64
    min_reduction: Int64
    full_reduction: Int64
    min_rest: Int32
    max_duty: Int32
    max_reinforced_duty: Int32
    needs_report: Flag
    """Duty time has a weekly cap, so the report time always matters."""


class PointsLabel(Label):
    after_short_rest: Flag
    is_reinforced: Flag
    level: Int64


points = version_for(PointsFigures)


@points
def is_plain(search: Search) -> bool:
    return search.limits.is_plain


@points
def times_lone_transfers(search: Search) -> bool:
    return False


@points
def is_no_worse(search: Search, one: PointsLabel, other: PointsLabel) -> bool:
    return (
        (one.level - other.level <= search.task.level_slack)
        & (one.after_short_rest <= other.after_short_rest)
        & (one.is_reinforced >= other.is_reinforced)
    )


@points
def may_report(search: Search, label: PointsLabel, place: int, kind: int) -> bool:
    return kind != STANDBY or label.level == 0


@points
def wait(search: Search, label: PointsLabel, minutes: int) -> None:
    label.level += minutes * search.figures.per_minute


@points
def may_board(search: Search, label: PointsLabel, minute: int) -> bool:
    return _may_stay_on_duty(search, label, minute)


@points
def may_operate(search: Search, label: PointsLabel, leg: Leg) -> bool:
    label.level += leg.points
    label.is_reinforced |= leg.is_reinforced
    return leg.kind == STANDBY or _may_arrive(search, label, leg.start + leg.minutes)


@points
def may_ride(search: Search, label: PointsLabel, origin: int, start: int, minutes: int) -> bool:
    label.level += minutes * search.figures.per_minute + search.figures.per_positioning
    return _may_arrive(search, label, start + minutes)


@points
def may_release(search: Search, label: PointsLabel, place: int, minute: int, kind: int) -> bool:
    figures: PointsFigures = search.figures
    longest = figures.max_reinforced_duty if label.is_reinforced else figures.max_duty
    label.level += 0 if kind == STANDBY else search.limits.release_minutes * figures.per_minute
    label.is_reinforced = False
    return minute - label.report <= longest


@points
def begin_rest(search: Search, label: PointsLabel, place: int, minute: int) -> None:
    """The label is free to work after a full rest, and before that after a short one if the last was not short."""
    figures: PointsFigures = search.figures
    offset = search.timetable.places[place].utc_offset
    full = _rested_at(figures, offset, minute, min(label.level, figures.full_reduction))
    if not label.after_short_rest and label.level > figures.min_reduction:
        short = _rested_at(figures, offset, minute, figures.min_reduction)
        if short < full and not is_outdone(search, place, label, short):
            wake(search, label, place, minute, short).after_short_rest = True
    if not is_outdone(search, place, label, full):
        wake(search, label, place, minute, full).after_short_rest = False
        if search.limits.is_plain:
            fresh = full if label.level <= figures.full_reduction else _rested_at(figures, offset, minute, label.level)
            promise(search, place, label, fresh)


@points
def end_day_off(search: Search, label: PointsLabel, minute: int) -> int:
    label.level = 0
    label.after_short_rest = False
    return minute


@points
def recovery(search: Search, place: int, since: int, minute: int) -> int:
    return _recovery(search, place, since, minute)


@points
def rest_on(search: Search, label: PointsLabel, place: int, minute: int, recovered: int) -> None:
    label.level = max(label.level - recovered, 0)


@points
def is_fresh(search: Search, label: PointsLabel) -> bool:
    return label.level == 0


@points
def keep_resting(search: Search, label: PointsLabel, place: int, minute: int) -> None:
    if not label.after_short_rest:
        offset = search.timetable.places[place].utc_offset
        wake(search, label, place, minute, _shed_at(search.figures, offset, minute, label.level))


@points
def waiting_paid(search: Search, label: PointsLabel, place: int, link: Link, minute: int) -> bool:
    """It did if the member was too tired to go, or has shed more here than they would have there."""
    figures: PointsFigures = search.figures
    step = search.task.transfer_step
    minutes = search.limits.report_minutes + link.minutes + search.limits.release_minutes
    level = label.level + minutes * figures.per_minute + figures.per_positioning
    if level > figures.max_points:
        return False
    shed_here, released = _recovery(search, place, minute - step, minute), minute + minutes
    was_too_tired = level + shed_here > figures.max_points
    return was_too_tired or shed_here > _recovery(search, link.destination, released - step, released)


@inlined
def _may_stay_on_duty(search: Search, label: PointsLabel, minute: int) -> bool:
    """Whether some legal duty could still come of a label whose level refers to `minute`."""
    figures: PointsFigures = search.figures
    margin = search.limits.release_minutes
    has_points = label.level + margin * figures.per_minute <= figures.max_points
    return has_points and minute + margin - label.report <= figures.max_reinforced_duty


@inlined
def _may_arrive(search: Search, label: PointsLabel, minute: int) -> bool:
    """Where the points run out before the hours can, the report time no longer tells labels apart, and is dropped."""
    figures: PointsFigures = search.figures
    if not _may_stay_on_duty(search, label, minute):
        return False
    minutes_left = label.report + figures.max_duty - minute
    is_idle = label.report != NEVER and minutes_left >= 0 and not figures.needs_report
    if is_idle and label.level + (minutes_left + 1) * figures.slowest_per_minute > figures.max_points:
        label.report = NEVER
    return True


@inlined
def _recovered_by(figures: PointsFigures, local_minute: int) -> int:
    """A running total of the points that rest sheds; only its differences mean anything."""
    days, time_of_day = divmod(local_minute, DAY)
    night = days * NIGHT + min(time_of_day, NIGHT_END) + max(time_of_day - NIGHT_START, 0)
    return night * figures.night_recovery + (local_minute - night) * figures.day_recovery


@inlined
def _recovery(search: Search, place: int, start: int, end: int) -> int:
    offset = search.timetable.places[place].utc_offset
    return _recovered_by(search.figures, end + offset) - _recovered_by(search.figures, start + offset)


@inlined
def _shed_at(figures: PointsFigures, utc_offset: int, start: int, level: int) -> int:
    """The first minute at which a rest from `start` has shed `level`. It inverts `_recovered_by`."""
    if level == 0:
        return start
    until_dawn, until_dusk = _recovered_by(figures, NIGHT_END), _recovered_by(figures, NIGHT_START)
    days, left = divmod(_recovered_by(figures, start + utc_offset) + level - 1, _recovered_by(figures, DAY))
    if left < until_dawn:
        time_of_day = left // figures.night_recovery
    elif left < until_dusk:
        time_of_day = NIGHT_END + (left - until_dawn) // figures.day_recovery
    else:
        time_of_day = NIGHT_START + (left - until_dusk) // figures.night_recovery
    return days * DAY + time_of_day + 1 - utc_offset


@inlined
def _rested_at(figures: PointsFigures, utc_offset: int, release: int, level: int) -> int:
    """The first minute at which a rest is long enough, and has shed `level`."""
    return max(release + figures.min_rest, _shed_at(figures, utc_offset, release, level))
