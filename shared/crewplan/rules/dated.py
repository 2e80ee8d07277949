"""A member's dated duties, which do not repeat: judged with real clock changes and true rolling windows.

Times are still minutes from 00:00 UTC on `week_of`, but run on for as many weeks as needed, and may be negative.
"""

import math
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

from crewplan.model.clock import DAY, WEEK, to_datetime, to_minute
from crewplan.model.line import Line
from crewplan.rules.breach import Breach
from crewplan.rules.periods import DutyPeriod, Rest
from crewplan.rules.rule_set import FoldStep, RuleSet, over
from crewplan.rules.sums import Measure, RunningSum, Stretch, WindowLimit


def dated_breaches(rules: RuleSet, base: str, periods: Sequence[DutyPeriod]) -> list[Breach]:
    """Everything that is wrong with the periods, for a member who starts rested and with no hours behind them.

    Make each period with `rules.period` or `rules.called_out`. A rolling limit is reported once, for its fullest
    window. The two days off are a rule of lines and are not judged here; the law's weekly rests are.
    """
    periods = sorted(periods, key=lambda period: period.report)
    duties = Line(base, tuple(period.duty for period in periods))
    if (unknown_places := list(rules.structure.known_places(duties))) or not periods:
        return unknown_places
    rules = copy(rules)
    rules.is_dated = True
    rests = [_rest(rules, before, after) for before, after in pairwise(periods)]
    steps = list(rules.walk(rules.rested(base), zip(periods, [*rests, None], strict=True)))
    sums = {measure: running_sum(rules, measure, steps) for measure in {limit.measure for limit in rules.windows}}
    return [
        *(breach for step in steps for breach in step.breaches),
        *rules.structure.continuity(duties.activities),
        *(breach for duty in duties.duties for breach in rules.structure.duty_breaches(base, duty)),
        *(breach for limit in rules.windows for breach in window_breaches(rules, limit, sums[limit.measure])),
        *_nights_away(rules, base, rests),
        *rules.sequence_breaches(base, steps),
    ]


def running_sum(rules: RuleSet, measure: Measure, steps: Sequence[FoldStep]) -> RunningSum:
    return RunningSum(stretch for step in steps for stretch in rules.stretches(measure, step.period))


def window_breaches(rules: RuleSet, limit: WindowLimit, running: RunningSum) -> Iterator[Breach]:
    minutes, start = running.fullest(limit.days * DAY)
    if minutes > limit.minutes:
        what = f"{limit.measure} in the {limit.days} days from {rules.when(start)}"
        yield over(limit.rule, what, math.ceil(minutes), limit.minutes)


def month_starts(rules: RuleSet, base: str, steps: Sequence[FoldStep]) -> list[tuple[date, int]]:
    """Each calendar month at the base that the steps touch, and the one after, with its first minute."""
    week_of, zone = rules.week.week_of, ZoneInfo(rules.week.airports[base].timezone)
    month = to_datetime(week_of, steps[0].period.begins).astimezone(zone).date().replace(day=1)
    months: list[tuple[date, int]] = []
    while not months or months[-1][1] < steps[-1].period.release:
        months.append((month, to_minute(week_of, datetime.combine(month, time(), zone))))
        month = (month + timedelta(days=31)).replace(day=1)
    return months


def _rest(rules: RuleSet, before: DutyPeriod, after: DutyPeriod) -> Rest:
    code = before.duty.destination
    at_start, at_end = rules.utc_offset(code, before.release), rules.utc_offset(code, after.begins)
    place = replace(rules.week.airports[code], utc_offset=at_start)
    return Rest(place, before.release, after.begins, clock_change=at_end - at_start)


def _nights_away(rules: RuleSet, base: str, rests: Sequence[Rest]) -> Iterator[Breach]:
    """A rest's nights lie a day apart from its start on, so a line that repeats has the same count in any 7 days."""
    if (most := rules.limits.max_nights_away) is None:
        return
    moments = (rest.start + night * DAY for rest in rests for night in range(rest.nights_away(base)))
    nights, start = RunningSum(Stretch(moment, moment + 1, 1) for moment in moments).fullest(WEEK)
    if nights > most:
        found = f"nights away from {base} are {nights} in the 7 days from {rules.when(start)}"
        yield Breach("max_nights_away", f"{found}; the limit is {most}")
