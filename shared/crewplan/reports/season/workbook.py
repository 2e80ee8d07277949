"""A roster as a spreadsheet: the season at a glance, every activity, each member's figures, and the wishes."""

import io
from collections.abc import Iterator, Sequence
from datetime import UTC, date

from xlsxwriter import Workbook  # type: ignore[import-untyped]

from crewplan.model.clock import to_datetime
from crewplan.model.roster import Roster
from crewplan.reports.season import overview
from crewplan.reports.season.diary import Diary
from crewplan.reports.sheets import Sheets, Value
from crewplan.reports.wording import NOT_APPROVED

FILLS = {"off": "#EEF1F4", "holiday": "#CDE8DA", "unavailable": "#F6D9D6", "stand-by": "#FCE9C8"}
DAY_WIDTH = 14
WHO = ("member", "name", "type", "rank", "base")
ACTIVITY_TITLES = (*WHO, "report (base time)", "activity", "flight", "route", "start (UTC)", "end (UTC)", "line")
MEMBER_TITLES = (*WHO, "class", "block hours", "nights", "weekends off", "stand-by", "holiday from", "holiday to")
NOTES = (
    "Dates are local days at each member's base. A duty stands on the day of its report.",
    "> marks a day into which an earlier duty or trip runs on. rest is a free day that lacks one of its nights.",
    overview.SPREAD_NOTE,
)


def season_xlsx(roster: Roster, diaries: Sequence[Diary]) -> bytes:
    file, loads = io.BytesIO(), [diary.load for diary in diaries]
    with Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"created": to_datetime(roster.week_of, 0)})  # the same roster gives the same bytes
        sheets = Sheets(book)
        days = list(roster.season)
        rows = ((*_who(diary), *(_cell(diary, day) for day in days)) for diary in diaries)
        glance = sheets.table("Season", (*WHO, *(f"{day:%a %d %b}" for day in days)), rows, FILLS)
        glance.set_column(len(WHO), len(WHO) + len(days) - 1, DAY_WIDTH)
        sheets.table("Activities", ACTIVITY_TITLES, (row for diary in diaries for row in _activities(diary)))
        sheets.table("Members", MEMBER_TITLES, map(_figures, diaries))
        sheets.table("Spread", overview.SPREAD_TITLES, overview.spreads(loads))
        sheets.table("Wishes not met", overview.WISH_TITLES, overview.unmet_wishes(loads))
        notes = (overview.verdict(roster), overview.wishes_met(loads), *NOTES, *roster.assumptions, NOT_APPROVED)
        sheets.table("Notes", [f"revision {roster.revision}"], ([note] for note in notes))
    return file.getvalue()


def _who(diary: Diary) -> tuple[str, ...]:
    member = diary.member
    return member.id, member.name, member.type, member.rank, member.base


def _cell(diary: Diary, day: date) -> str:
    if (state := diary.state(day)) != "duty":
        return state
    return ", ".join(leg.what for entry in diary.by_day.get(day, ()) for leg in entry.legs) or ">"


def _activities(diary: Diary) -> Iterator[tuple[Value, ...]]:
    for entry in diary.entries:
        for leg in entry.legs:
            what = (leg.activity.kind.value, leg.activity.flight, leg.route)
            times = (moment.astimezone(UTC).replace(tzinfo=None) for moment in (leg.start, leg.end))
            yield *_who(diary), entry.report.replace(tzinfo=None), *what, *times, entry.dated.line


def _figures(diary: Diary) -> tuple[Value, ...]:
    load, holiday = diary.load, diary.holiday
    figures = (load.block_hours, load.nights, load.weekends_off, load.standby_shifts)
    return *_who(diary), diary.member.airport_class, *figures, *((holiday.first, holiday.last) if holiday else ())
