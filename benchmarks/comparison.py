"""Crewplan against a baseline: the same week, rules and cores, one after the other, each in a process of its own.

A baseline is allowed ten times as long as crewplan's whole search took, up to a cap. The ratio is of the times that
each needed to reach crewplan's headcount. Where the baseline ran out of time before that, it is only a lower bound.
"""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from benchmarks.plumbing import figure, run_module, table_head, table_row
from benchmarks.results import Method, Result, folder_of, fresh_folder, record
from benchmarks.weeks import Case
from crewplan.model.plan import PLAN_FILE

TIMES_AS_LONG = 10
LEAST_SECONDS = {Method.ENUMERATION: 60, Method.COLUMN_GENERATION: 10, Method.CP_SAT: 10}
"""The question about the enumeration is not how it compares, but whether it ends at all."""
CLOCK_TOLERANCE = 0.95
"""A solver may stop a little before its limit."""

HEAD = table_head(
    *("week", "flights", "method", "headcount", "bound", "seconds to it", "seconds in all", "allowed", "peak MB"),
    *("ratio", "remark"),
)


@dataclass
class Comparison:
    out: Path
    time_limit: float
    """Crewplan's."""
    most_seconds: float
    """For a baseline, even if that is less than ten times as long."""
    _ours: dict[Case, Result] = field(default_factory=dict)

    def report(self, baseline: Method, cases: Iterable[Case]) -> bool:
        """Prints the table, and tells whether no run failed."""
        results = []
        print(HEAD)
        for case in cases:
            if case not in self._ours:
                self._ours[case] = self._measure(case, Method.CREWPLAN, self.time_limit)
            results.append(ours := self._ours[case])
            print(table_row(case.name, case.flights, *_cells(ours, self.time_limit), None, ours.remark))
            if not ours.has_failed:
                allowed = min(self.most_seconds, max(LEAST_SECONDS[baseline], TIMES_AS_LONG * ours.seconds))
                rival = folder_of(self.out, case, Method.CREWPLAN) / PLAN_FILE
                results.append(theirs := self._measure(case, baseline, allowed, "--rival", rival))
                print(table_row("", "", *_cells(theirs, allowed), *verdict(ours, theirs, allowed)))
        return not any(result.has_failed for result in results)

    def _measure(self, case: Case, method: Method, seconds: float, *options: object) -> Result:
        folder = fresh_folder(self.out, case, method)
        arguments = (method, case.folder, folder, "--rules", case.rules, "--seconds", seconds, *options)
        usage = run_module("benchmarks.baselines", *arguments)
        result = Result(case.name, case.rules, case.flights, method, usage.seconds, usage.cpu_seconds, usage.megabytes)
        crash = {"remark": f"exit status {usage.status}", "has_failed": True}
        return record(folder, replace(result, **(crash if usage.status else json.loads(usage.output))))


def verdict(ours: Result, theirs: Result, allowed: float) -> tuple[str, str]:
    """The ratio of the times to crewplan's headcount, and a remark."""
    assert ours.headcount and ours.seconds_to_headcount
    if theirs.has_failed:
        return "", f"**failed**: {theirs.remark}"
    ratio, finding = "", "ended with more crew" if theirs.headcount else "ended with no plan"
    if theirs.matches(ours):
        assert theirs.headcount and theirs.seconds_to_headcount
        times = theirs.seconds_to_headcount / ours.seconds_to_headcount
        if theirs.headcount < ours.headcount:
            finding = "**wins: fewer crew**"
        else:
            ratio, finding = figure(times), "**wins: sooner**" if times < 1 else ""
    elif theirs.seconds >= CLOCK_TOLERANCE * allowed:
        ratio, finding = f"> {figure(min(theirs.seconds, allowed) / ours.seconds_to_headcount)}", "out of time"
        if allowed < TIMES_AS_LONG * ours.seconds:
            finding += f", capped at {figure(allowed / ours.seconds)} times as long"
    return ratio, "; ".join(filter(None, (finding, theirs.remark)))


def _cells(result: Result, allowed: float) -> tuple[object, ...]:
    times = result.seconds_to_headcount, result.seconds, round(allowed)
    return result.method, result.headcount, result.bound, *times, result.megabytes
