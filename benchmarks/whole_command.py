"""Times all of `crewplan plan`, with the year's staff and the reports, as a planner waits for it."""

import json
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from benchmarks.plumbing import run_module, table_head, table_row
from benchmarks.results import Method, Result, folder_of, fresh_folder, record
from benchmarks.weeks import Case
from crewplan.model.plan import PLAN_FILE

HEAD = table_head(
    "week", "flights", "headcount", "bound", "gap", "widest gap", "seconds", "CPU seconds", "peak MB", "ending"
)
"""The widest gap is that of one type and rank, in members."""


def measure(case: Case, out: Path, time_limit: float) -> Result:
    folder = fresh_folder(out, case, Method.COMMAND)
    options = ("--rules", case.rules, "--out", folder, "--time-limit", time_limit)
    usage = run_module("crewplan_cli", "plan", case.folder / "programme.csv", *options)
    result = Result(
        case.name, case.rules, case.flights, Method.COMMAND, usage.seconds, usage.cpu_seconds, usage.megabytes
    )
    if usage.status:
        return record(folder, replace(result, remark=f"exit status {usage.status}", has_failed=True))
    plan = json.loads((folder / PLAN_FILE).read_text())
    headcount, bound = (sum(group[key] for group in plan["groups"]) for key in ("headcount", "lower_bound"))
    return record(folder, replace(result, headcount=headcount, bound=bound, remark=plan["ending"]))


def report(cases: Iterable[Case], out: Path, time_limit: float) -> bool:
    """Prints the table, and tells whether every week got a plan."""
    results = []
    print(HEAD)
    for case in cases:
        results.append(result := measure(case, out, time_limit))
        print(_row(result, folder_of(out, case, Method.COMMAND) / PLAN_FILE))
    return not any(result.has_failed for result in results)


def _row(result: Result, plan: Path) -> str:
    gap = widest = None
    if result.headcount and result.bound:
        gap = f"{result.headcount / result.bound - 1:.1%}"
        widest = max(group["headcount"] - group["lower_bound"] for group in json.loads(plan.read_text())["groups"])
    cost = result.seconds, result.cpu_seconds, result.megabytes
    return table_row(result.week, result.flights, result.headcount, result.bound, gap, widest, *cost, result.remark)
