"""Fills the templates. Everything is escaped, and the page may run no script but its own."""

import base64
import hashlib
from collections import Counter
from functools import cache
from importlib.resources import files
from pathlib import PurePath

from jinja2 import Environment, PackageLoader, StrictUndefined

from crewplan.model.clock import DAY, HOUR, weekday_name
from crewplan.model.plan import Plan
from crewplan.model.week import Week
from crewplan.reports.page.hours import spreads
from crewplan.reports.page.panels import panels_of
from crewplan.reports.page.standby import standby_tables
from crewplan.reports.page.timelines import timelines
from crewplan.reports.page.why import reasons
from crewplan.reports.wording import COST_NOTE, ENDINGS, NOT_APPROVED, annual_verdict
from crewplan.rules import LAWS
from crewplan.rules.hours import hours_remarks

STYLES = ("page.css", "timeline.css", "print.css")
SCRIPTS = ("words.js", "timeline.js", "pointer.js", "curve.js", "aircraft.js", "lines.js", "detail.js", "main.js")


def report_html(week: Week, plan: Plan) -> bytes:
    panels = panels_of(week, plan)
    script = _assets(SCRIPTS)
    page = _environment().get_template("report.html")
    html = page.render(
        week=week,
        plan=plan,
        source=PurePath(week.programme.source).name,
        law=LAWS[plan.rules].title if plan.rules in LAWS else None,
        ending=ENDINGS.get(plan.ending),
        annual_verdict=annual_verdict(plan),
        cost_note=COST_NOTE,
        not_approved=NOT_APPROVED,
        weekdays=[weekday_name(week.week_of, day * DAY) for day in range(7)],
        headcount_by_base=Counter(line.base for group in plan.groups for line in group.lines),
        standby=[(panel, standby_tables(panel)) for panel in panels],
        spreads=spreads(panels),
        reasons=[(panel, reasons(panel)) for panel in panels],
        hours_remarks=[remark for p in panels for group in p.groups for remark in hours_remarks(p.rules, group)],
        timelines=timelines(week, panels),
        style=_assets(STYLES),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return html.encode(errors="replace")  # a file's name need not be Unicode


def _assets(names: tuple[str, ...]) -> str:
    return "\n".join(files(__package__).joinpath("assets", name).read_text("utf-8") for name in names)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # that takes longer than it saves on one page
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters["hours"] = lambda minutes: f"{minutes / HOUR:,.1f}"
    environment.filters["thousands"] = "{:,.0f}".format
    return environment
