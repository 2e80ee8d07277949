"""Reads a plan together with the week that it is to be judged against."""

import os
from collections.abc import Callable
from datetime import date
from pathlib import Path

from crewplan.errors import InputError, suggest
from crewplan.model.airports import time_zone_of
from crewplan.model.plan import PLAN_FILE, Group, Plan
from crewplan.model.settings import PRESETS
from crewplan.model.week import Week
from crewplan.readers.consistency import unknown_airport_mend
from crewplan.readers.plan import read_plan
from crewplan.readers.programme import read_programme
from crewplan.readers.roster import read_roster_table
from crewplan.readers.settings import read_settings
from crewplan.readers.source import Source, StrPath
from crewplan.readers.week import make_week

BLANKS_AND_BYTE_ORDER_MARKS = b" \t\r\n\x00\xef\xbb\xbf\xfe\xff"


def plan_source(path: StrPath) -> Source:
    """A folder stands for the plan in it."""
    return Source.at(Path(path, PLAN_FILE) if os.path.isdir(path) else path)  # noqa: PTH112  # Path's can raise


def read_for_review(
    programme: Source, plan_file: Source, airline: Source | None = None, preset: str | None = None
) -> tuple[Week, Plan]:
    """The plan supplies the week, the bases and the rules where the settings leave them unsaid."""
    settings = read_settings(airline, preset)
    plan = read_plan_or_roster(plan_file, settings.week_of, lambda: read_programme(programme, settings).week_of)
    if "preset" not in settings.rules.model_fields_set:
        if plan.rules not in PRESETS:
            cause = f"there are no rules named {plan.rules!r}"
            raise InputError([plan_file.problem(cause, suggest(plan.rules, PRESETS))])
        settings = read_settings(airline, plan.rules)

    bases = settings.bases or tuple(dict.fromkeys(plan.bases))
    if unknown := [base for base in bases if time_zone_of(base, settings) is None]:
        raise InputError(
            plan_file.problem(f"the base {base!r} is an unknown airport", unknown_airport_mend(base))
            for base in unknown
        )
    settings = settings.model_copy(update={"week_of": plan.week_of, "bases": bases or None})
    activities = (activity for group in plan.groups for line in group.lines for activity in line.activities)
    visited = {code for activity in activities for code in (activity.origin, activity.destination)}
    return make_week(read_programme(programme, settings), settings, visited), plan


def read_earlier(source: Source, week: Week) -> Plan:
    """The lines, bounds and weights of a plan to start from. Times keep their weekday and UTC time in the new week."""
    plan = read_plan_or_roster(source, week.week_of, lambda: week.week_of)
    groups = tuple(Group(each.type, each.rank, each.lines, each.lower_bound, each.weights) for each in plan.groups)
    return Plan(week.week_of, plan.bases, plan.rules, groups)


def read_plan_or_roster(source: Source, week_of: date | None, default_week: Callable[[], date]) -> Plan:
    """Times count from `week_of`, else from the file's own week. Only a hand-made roster needs `default_week`."""
    if source.name.lower().endswith(".json") or source.data.lstrip(BLANKS_AND_BYTE_ORDER_MARKS).startswith(b"{"):
        return read_plan(source, week_of)
    roster = read_roster_table(source)
    return roster.in_week(week_of or (roster.stamp.week_of if roster.stamp else default_week()))
