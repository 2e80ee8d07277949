"""Writes `roster.xlsx`: the roster to edit, each member's week at a glance, and the answer."""

import io
from collections.abc import Iterator, Sequence
from datetime import time
from typing import Any

from xlsxwriter import Workbook  # type: ignore[import-untyped]

from crewplan.model.clock import DAY, HOUR, WEEK, WEEKDAYS, format_clock, to_datetime, weekday_name
from crewplan.model.line import Activity, Kind, Line
from crewplan.model.plan import Plan
from crewplan.model.week import Week
from crewplan.readers.tables import guarded
from crewplan.reports.roster import COLUMNS, roster_rows
from crewplan.reports.sheets import HEADER, write_text
from crewplan.reports.wording import ENDINGS, NOT_APPROVED, verdict
from crewplan.reports.workload import Workload
from crewplan.rules import rules_for

Style = dict[str, Any]
Value = str | float | time

FIRST_OF_LINE: Style = {"top": 1, "top_color": "#8794A5"}
QUIET: Style = {"font_color": "#6B7685"}
CELL_OF_WEEK: Style = {"text_wrap": True, "valign": "top", "border": 1, "border_color": "#D5DAE1", "font_size": 9}
DAY_OFF: Style = CELL_OF_WEEK | QUIET | {"bg_color": "#EEF1F4"}
ROW_POINTS = 12.5
WIDEST_COLUMN = 60
LAST_ROW = 1_048_575
A4 = 9

HOW_TO_EDIT = (
    "Edit the sheet Roster, then run: crewplan check PROGRAMME roster.xlsx",
    "Its days and times are UTC. Rows of one line with the same duty number are one duty, in any order.",
    "The sheet Week shows the plan as it was made, in each base's local time. It does not follow your edits.",
)


def roster_xlsx(week: Week, plan: Plan) -> bytes:
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        # The week stands in for the time of writing, so that the same plan gives the same bytes.
        book.set_properties(
            {"title": f"Roster for the week of {plan.week_of}", "created": to_datetime(plan.week_of, 0)}
        )
        _write_roster(_Sheet(book, "Roster"), week, plan)
        _write_week(_Sheet(book, "Week"), week, plan)
        _write_summary(_Sheet(book, "Summary"), plan)
    return file.getvalue()


class _Pen:
    """Writes cells in one style. Text is never taken for a formula, a link or a number."""

    def __init__(self, book: Workbook, cells: Any, style: Style) -> None:
        self._cells = cells
        self._text, self._clock, self._whole, self._tenths = (
            book.add_format({"num_format": shown, "align": "left"} | style) for shown in ("@", "hh:mm", "0", "0.0")
        )

    def write(self, row: int, column: int, value: Value) -> None:
        if isinstance(value, time):
            self._cells.write_datetime(row, column, value, self._clock)
        elif not isinstance(value, str):
            self._cells.write_number(row, column, value, self._whole if isinstance(value, int) else self._tenths)
        elif not value:
            self._cells.write_blank(row, column, None, self._text)
        else:
            write_text(self._cells, row, column, value, self._text)


class _Sheet:
    def __init__(self, book: Workbook, name: str) -> None:
        self.cells = book.add_worksheet(name)
        self.cells.set_landscape()
        self.cells.set_paper(A4)
        self.cells.fit_to_pages(1, 0)
        self._book = book

    def pen(self, style: Style) -> _Pen:
        return _Pen(self._book, self.cells, style)

    def header(self, titles: Sequence[str], widths: Sequence[int], rows: int) -> None:
        pen = self.pen(HEADER)
        for column, (title, width) in enumerate(zip(titles, widths, strict=True)):
            pen.write(0, column, title)
            self.cells.set_column(column, column, min(max(width, len(title) + 2), WIDEST_COLUMN) + 2)
        self.cells.freeze_panes(1, 1)
        self.cells.repeat_rows(0)
        self.cells.autofilter(0, 0, rows, len(titles) - 1)


def _write_roster(sheet: _Sheet, week: Week, plan: Plan) -> None:
    rows = list(roster_rows(week, plan))
    widths = [max(map(len, map(str, {row.get(column, "") for row in rows})), default=0) for column in COLUMNS]
    sheet.header(COLUMNS, widths, len(rows))
    first_pens, later_pens = (
        [sheet.pen(style | QUIET if column in ("via", "plan") else style) for column in COLUMNS]
        for style in (FIRST_OF_LINE, {})
    )
    for number, row in enumerate(rows, start=1):
        pens = first_pens if row["line"] != rows[number - 2]["line"] else later_pens
        for position, column in enumerate(COLUMNS):
            value = row.get(column, "")
            if isinstance(value, str) and value.startswith("'"):  # the reader drops one apostrophe before a formula
                value = guarded(value)
            pens[position].write(number, position, value)
    for column, choices in (("day", WEEKDAYS), ("activity", [kind.value for kind in Kind])):
        position = COLUMNS.index(column)
        sheet.cells.data_validation(1, position, LAST_ROW, position, {"validate": "list", "source": list(choices)})
    sheet.cells.print_area(0, 0, len(rows), COLUMNS.index("plan") - 1)


def _write_week(sheet: _Sheet, week: Week, plan: Plan) -> None:
    rule_sets = {group.type: rules_for(week, group.type) for group in plan.groups}
    lines = [(line, Workload.of(rule_sets[group.type], line)) for group in plan.groups for line in group.lines]
    days = [f"{weekday_name(plan.week_of, day * DAY)} (base time)" for day in range(7)]
    id_width = max((len(line.id) for line, _ in lines), default=0)
    sheet.header(["line", "base", *days, "block h", "duty h"], [id_width, 0, *[27] * 7, 0, 0], len(lines))
    day_off, plain = sheet.pen(DAY_OFF), sheet.pen(CELL_OF_WEEK)
    for row, (line, load) in enumerate(lines, start=1):
        by_day = list(_days(week, line))
        cells = ("day off" if day in load.days_off else "\n".join(texts) for day, texts in enumerate(by_day))
        values: list[Value] = [line.id, line.base, *cells, load.block_minutes / HOUR, load.duty_minutes / HOUR]
        for column, value in enumerate(values):
            (day_off if column - 2 in load.days_off else plain).write(row, column, value)
        sheet.cells.set_row(row, ROW_POINTS * max(1, *map(len, by_day)) + 3)
    sheet.cells.protect(options={"autofilter": True, "format_columns": True, "format_rows": True})  # edits go unread


def _days(week: Week, line: Line) -> Iterator[list[str]]:
    offset = week.airports[line.base].utc_offset
    local = sorted((each.shifted(offset) for each in line.activities), key=lambda each: each.start % WEEK)
    for day in range(7):
        yield [_describe(week, each, offset) for each in local if each.start % WEEK // DAY == day]


def _describe(week: Week, local: Activity, offset: int) -> str:
    times = f"{format_clock(local.start)}-{format_clock(local.end)}"
    if local.kind is Kind.STANDBY:
        return f"{times} stand-by"
    flight = week.flight_of(local.shifted(-offset))
    route = "-".join(flight.stops if flight else (local.origin, local.destination))
    what = {Kind.FLIGHT: local.flight, Kind.DEADHEAD: f"DH {local.flight}", Kind.TRANSFER: "transfer"}[local.kind]
    return f"{times} {what} {route}"


def _write_summary(sheet: _Sheet, plan: Plan) -> None:
    sheet.cells.hide_gridlines(2)
    sheet.cells.set_column(0, 5, 18)
    header, plain = sheet.pen(HEADER), sheet.pen({})
    sheet.pen({"bold": True, "font_size": 13}).write(0, 0, verdict(plan))
    sheet.pen(QUIET).write(1, 0, f"Week of {plan.week_of}, rules {plan.rules}, bases {', '.join(plan.bases)}.")
    for column, title in enumerate(("type", "rank", "headcount", "bound", "year's staff", "its bound")):
        header.write(3, column, title)
    for row, group in enumerate(plan.groups, start=4):
        values: list[Value] = [group.type, group.rank, group.headcount, group.lower_bound]
        values += [group.annual_headcount or "", group.annual_lower_bound or ""]
        for column, value in enumerate(values):
            plain.write(row, column, value)
    notes = (*HOW_TO_EDIT, "", *plan.assumptions, ENDINGS.get(plan.ending, ""), NOT_APPROVED)
    for row, note in enumerate(notes, start=len(plan.groups) + 5):
        sheet.cells.write_string(row, 0, note)  # a cell formatted as text shows only hashes past 255 characters
