"""Writes `plan.json`, whose format docs/commands.md gives."""

from datetime import date
from functools import lru_cache
from typing import Any

from pydantic_core import to_json

from crewplan.model.clock import WEEK, to_datetime
from crewplan.model.line import Activity, Line
from crewplan.model.plan import PLAN_FORMAT_VERSION, AnnualStaff, Cost, Group, Plan


def plan_json(plan: Plan) -> str:
    document = {
        "format_version": PLAN_FORMAT_VERSION,
        "week_of": plan.week_of.isoformat(),
        "bases": list(plan.bases),
        "rules": plan.rules,
        "ending": plan.ending,
        "assumptions": [each.encode(errors="replace").decode() for each in plan.assumptions],  # they may name a file
        "groups": [_group(group, plan.week_of) for group in plan.groups],
    }
    return to_json(document, indent=1, ensure_ascii=True).decode() + "\n"  # json.dumps indents in slow Python


def _group(group: Group, week_of: date) -> dict[str, Any]:
    return {
        "type": group.type,
        "rank": group.rank,
        "headcount": group.headcount,
        "lower_bound": group.lower_bound,
        **(_annual(group.annual) if group.annual else {}),
        **({"annual_cost": cost_json(group.cost)} if group.cost else {}),
        "lines": [_line(line, week_of) for line in group.lines],
        "weights": [activity_json(weight.activity, week_of) | {"members": weight.members} for weight in group.weights],
    }


def _annual(annual: AnnualStaff) -> dict[str, Any]:
    headcounts = annual.headcount_by_base or {}
    return {
        "annual_headcount": annual.headcount,
        "annual_lower_bound": annual.lower_bound,
        "annual_by_base": {
            base: {"headcount": headcounts.get(base), "lower_bound": bound}
            for base, bound in annual.lower_bound_by_base.items()
        },
        "annual_cleared": dict(annual.cleared),
    }


def cost_json(cost: Cost) -> dict[str, Any]:
    sums = {"salaries": cost.salaries, "allowances": cost.allowances, "hotels": cost.hotels, "total": cost.total}
    return {"currency": cost.currency} | {key: None if value is None else float(value) for key, value in sums.items()}


def _line(line: Line, week_of: date) -> dict[str, Any]:
    duties = [
        {"activities": [activity_json(activity, week_of) for activity in duty.activities]} for duty in line.duties
    ]
    return {"id": line.id, "base": line.base, "duties": duties}


def activity_json(activity: Activity, week_of: date) -> dict[str, Any]:
    return {
        "kind": activity.kind,
        **({"flight": activity.flight} if activity.flight else {}),
        "from": activity.origin,
        "to": activity.destination,
        "start": _moment(week_of, activity.start),
        "end": _moment(week_of, activity.end),
    }


@lru_cache(WEEK)
def _moment(week_of: date, minute: int) -> str:
    return f"{to_datetime(week_of, minute):%Y-%m-%dT%H:%M:%SZ}"
