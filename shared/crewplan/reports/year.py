"""The year's staff on the terminal, as `year.json` and as `year.xlsx`."""

import io
import json
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from rich.console import Group as Stack
from rich.console import RenderableType
from xlsxwriter import Workbook  # type: ignore[import-untyped]

from crewplan.model.clock import to_datetime
from crewplan.model.year import YEAR_FORMAT_VERSION, BaseYear, GroupYear, Year
from crewplan.reports.folder import write_files
from crewplan.reports.plan_json import cost_json
from crewplan.reports.sheets import Sheets, Value
from crewplan.reports.terminal import cost_table, lines_of_text, plain_table
from crewplan.reports.wording import NOT_APPROVED, assumed

STAFF_TITLES = ("type", "rank", "base", "summer staff", "weeks needed", "weeks spare", "added", "year's staff")
WEEK_TITLES = ("type", "rank", "base", "week of", "season", "lines", "spare", "on holiday", "in training", "free")
COST_KEYS = ("salaries", "allowances", "hotels", "total", "currency")


def write_year(year: Year, folder: Path) -> list[Path]:
    return write_files(folder, {"year.json": year_json(year).encode(), "year.xlsx": year_xlsx(year)})


def year_summary(year: Year) -> RenderableType:
    costs = [(group.type, group.rank, group.cost) for group in year.groups if group.cost]
    return Stack(
        plain_table(STAFF_TITLES, _staff_rows(year), words=3),
        lines_of_text("", "All types, ranks and bases, outside the summer:"),
        plain_table(("week of", "season", *WEEK_TITLES[-5:]), _week_totals(year), words=2),
        *([lines_of_text(""), cost_table(costs)] if costs else []),
        lines_of_text("", _verdict(year), "", *assumed(year.assumptions)),
    )


def year_json(year: Year) -> str:
    document = {
        "format_version": YEAR_FORMAT_VERSION,
        "year": asdict(year.days),
        "summer": asdict(year.summer),
        "staff": year.staff,
        "assumptions": year.assumptions,
        "groups": list(map(_group, year.groups)),
    }
    return json.dumps(document, indent=1, default=str) + "\n"


def year_xlsx(year: Year) -> bytes:
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"created": to_datetime(year.days.first, 0)})  # the same year gives the same bytes
        sheets = Sheets(book)
        sheets.table("Staff", STAFF_TITLES, _staff_rows(year))
        sheets.table("Weeks", WEEK_TITLES, _week_rows(year))
        if costs := [(group, cost_json(group.cost)) for group in year.groups if group.cost]:
            rows = ((group.type, group.rank, *(cost[key] for key in COST_KEYS)) for group, cost in costs)
            sheets.table("Costs", ("type", "rank", *COST_KEYS), rows)
        sheets.table("Notes", ["notes"], ([note] for note in (_verdict(year), *year.assumptions, NOT_APPROVED)))
    return file.getvalue()


def _verdict(year: Year) -> str:
    added = sum(base.added for _, base in _bases(year))
    outcome = f"The other seasons, holidays and training add {added}" if added else "Holidays and training fit"
    return f"{year.staff} crew members from {year.days}. {outcome}."


def _bases(year: Year) -> Iterator[tuple[GroupYear, BaseYear]]:
    return ((group, base) for group in year.groups for base in group.bases)


def _staff_rows(year: Year) -> Iterator[tuple[Value, ...]]:
    for group, at in _bases(year):
        yield group.type, group.rank, at.base, at.summer_staff, at.weeks_needed, at.weeks_spare, at.added, at.staff


def _week_rows(year: Year) -> Iterator[tuple[Value, ...]]:
    for group, base in _bases(year):
        for week in base.weeks:
            members = (week.lines, week.spare, week.on_holiday, week.in_training, week.free)
            yield group.type, group.rank, base.base, week.days.first, week.season, *members


def _week_totals(year: Year) -> Iterator[tuple[Value, ...]]:
    for weeks in zip(*(base.weeks for _, base in _bases(year)), strict=True):
        figures = ((each.lines, each.spare, each.on_holiday, each.in_training, each.free) for each in weeks)
        seasons = ", ".join(dict.fromkeys(each.season for each in weeks))
        yield weeks[0].days.first, seasons, *map(sum, zip(*figures, strict=True))


def _group(group: GroupYear) -> dict[str, Any]:
    return {
        "type": group.type,
        "rank": group.rank,
        "staff": group.staff,
        "cost": cost_json(group.cost) if group.cost else None,
        "bases": list(map(asdict, group.bases)),
    }
