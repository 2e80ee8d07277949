"""The roster's pages: one for all, and one for each member. Everything is escaped, and no script runs."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from crewplan.model.dates import Span
from crewplan.model.roster import Roster
from crewplan.reports.season import overview
from crewplan.reports.season.diary import Diary, file_stem
from crewplan.reports.wording import NOT_APPROVED


def index_page(roster: Roster, diaries: Sequence[Diary]) -> bytes:
    loads = [diary.load for diary in diaries]
    return _render("index.html", roster=roster, diaries=diaries, loads=loads, overview=overview)


def member_page(roster: Roster, diary: Diary) -> bytes:
    unmet = list(overview.unmet_wishes([diary.load]))
    return _render("member.html", roster=roster, diary=diary, weeks=_weeks(diary), unmet=unmet)


def _weeks(diary: Diary) -> list[list[date]]:
    """Monday to Sunday, over the season and any trip that reaches beyond it."""
    edges = (diary.season.first, diary.season.last, *diary.load.busy_days)
    first, last = min(edges), max(edges)
    days = list(Span(first - timedelta(days=first.weekday()), last + timedelta(days=6 - last.weekday())))
    return [days[start : start + 7] for start in range(0, len(days), 7)]


def _render(template: str, **values: object) -> bytes:
    return _environment().get_template(template).render(values).encode(errors="replace")


@cache
def _environment() -> Environment:
    loader = PackageLoader(__package__)
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.lstrip_blocks = True
    environment.filters["file_stem"] = file_stem
    environment.globals["not_approved"] = NOT_APPROVED
    return environment
