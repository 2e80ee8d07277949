"""The roster as a table with a row for each activity, which `crewplan.readers.roster` takes back."""

import csv
import io
from collections.abc import Iterator
from datetime import time
from functools import lru_cache
from itertools import count

from crewplan.model.clock import DAY, HOUR, format_clock, weekday_name
from crewplan.model.line import Activity
from crewplan.model.plan import Plan
from crewplan.model.week import Week
from crewplan.readers.roster import Stamp
from crewplan.readers.tables import guarded

Value = str | int | time
Row = dict[str, Value]

COLUMNS = (
    *("line", "type", "rank", "base", "duty"),
    *("day", "activity", "flight", "from", "via", "to", "start_utc", "end_utc"),
    "plan",
)
REMEMBERED_CELLS = 4096


def roster_rows(week: Week, plan: Plan) -> Iterator[Row]:
    """Duties are numbered through the whole roster, so one that moves to another line merges with none there."""
    stamp = str(Stamp(plan.week_of, plan.rules, plan.bases))
    duty_numbers = count(1)
    for group in plan.groups:
        for line in group.lines:
            whose: Row = {"line": line.id, "type": group.type, "rank": group.rank, "base": line.base, "plan": stamp}
            if not line.duties:
                yield whose
            for duty, number in zip(line.duties, duty_numbers, strict=False):
                yield from (whose | {"duty": number} | _activity(week, each) for each in duty.activities)


def roster_csv(week: Week, plan: Plan) -> bytes:
    """With a byte-order mark only if there is text that Excel would garble without it."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    writer.writerows([_csv_cell(row.get(column, "")) for column in COLUMNS] for row in roster_rows(week, plan))
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def _activity(week: Week, activity: Activity) -> Row:
    flight = week.flight_of(activity)
    days_later = activity.end // DAY - activity.start // DAY
    return {
        "day": weekday_name(week.week_of, activity.start),
        "activity": activity.kind.value,
        "flight": activity.flight or "",
        "from": activity.origin,
        "via": " ".join(flight.stops[1:-1]) if flight else "",
        "to": activity.destination,
        "start_utc": _time(activity.start),
        "end_utc": _time(activity.end) if activity.minutes < DAY else f"{format_clock(activity.end)}+{days_later}",
    }


def _time(minute: int) -> time:
    return time(*divmod(minute % DAY, HOUR))


@lru_cache(REMEMBERED_CELLS, typed=True)
def _csv_cell(value: Value) -> str:
    # A spreadsheet program looks past leading blanks for a formula, and the reader drops them anyway.
    return f"{value:%H:%M}" if isinstance(value, time) else guarded(str(value).strip())
