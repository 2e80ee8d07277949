"""The EASA rules that look at more than one step: recovery rests, planned extensions, months and years."""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise

from crewplan.model.clock import WEEK, format_duration
from crewplan.rules.breach import Breach
from crewplan.rules.dated import month_starts, running_sum
from crewplan.rules.easa import figures
from crewplan.rules.easa.nights import is_recovery, local_days, local_nights
from crewplan.rules.easa.state import EasaState
from crewplan.rules.periods import Rest
from crewplan.rules.rule_set import FoldStep, RuleSet, over
from crewplan.rules.sums import Measure

Steps = Sequence[FoldStep[EasaState]]
Months = Sequence[tuple[date, int]]

RECOVERY_RULE = "ORO.FTL.235(d)"
EXTENSIONS_RULE = "ORO.FTL.205(d)(1)"


def of_lap(rules: RuleSet[EasaState], steps: Steps) -> Iterator[Breach]:
    """One recovery rest is enough for a week that repeats: the next then starts within 168 hours of its end."""
    if not any(map(_recovery_in, steps)):
        yield _too_short_for_disruption(rules, steps) or _no_recovery([step.rest for step in steps if step.rest])
    if (extended := sum(step.at_release.is_extended for step in steps)) > figures.EXTENSIONS_IN_7_DAYS:
        yield _too_many_extensions(extended, "a week")


def of_sequence(rules: RuleSet[EasaState], base: str, steps: Steps) -> Iterator[Breach]:
    months = month_starts(rules, base, steps)
    yield from _recovery_spacing(rules, steps)
    yield from _extensions(rules, steps)
    yield from _two_local_days(steps, months)
    yield from _yearly_block(rules, steps, months)


def _recovery_in(step: FoldStep[EasaState]) -> Rest | None:
    return step.rest if step.rest and is_recovery(step.rest, step.at_release.disruptive_duties) else None


def _too_short_for_disruption(rules: RuleSet[EasaState], steps: Steps) -> Breach | None:
    """For steps without a recovery rest: the rest that would have been one, but for the disruptive duties."""
    rests = [step.rest for step in steps if step.rest and is_recovery(step.rest)]
    if not rests:
        return None
    longest = max(rests, key=lambda rest: rest.minutes)
    return Breach(
        "CS FTL.1.235(a)(2)",
        f"{rules.name(longest)} lasts {format_duration(longest.minutes)}; as the recovery rest after "
        f"{figures.DISRUPTIVE_DUTIES_FOR_LONG_RECOVERY} or more disruptive duties "
        f"it needs {format_duration(figures.LONG_RECOVERY_REST)}",
    )


def _no_recovery(rests: Sequence[Rest]) -> Breach:
    longest = max(rests, key=lambda rest: rest.minutes)
    return Breach(
        RECOVERY_RULE,
        f"the longest rest lasts {format_duration(longest.minutes)} and holds {local_nights(longest)} of the "
        f"{figures.RECOVERY_NIGHTS} local nights; a recovery rest needs both, "
        f"and {format_duration(figures.RECOVERY_REST)}",
    )


def _too_many_extensions(count: int, span: str) -> Breach:
    limit = figures.EXTENSIONS_IN_7_DAYS
    return Breach(EXTENSIONS_RULE, f"{count} flight duty periods are extended in {span}; the limit is {limit}")


def _recovery_spacing(rules: RuleSet[EasaState], steps: Steps) -> Iterator[Breach]:
    first = 0
    for last, step in enumerate(steps):
        if _recovery_in(step) or step is steps[-1]:
            since = steps[first].period.begins
            if (minutes := step.period.release - since) > figures.RECOVERY_SPACING:
                what = f"the time without a recovery rest from {rules.when(since)}"
                spacing = over(RECOVERY_RULE, what, minutes, figures.RECOVERY_SPACING)
                yield _too_short_for_disruption(rules, steps[first:last]) or spacing
            first = last + 1


def _extensions(rules: RuleSet[EasaState], steps: Steps) -> Iterator[Breach]:
    """An FDP belongs to the moment of its report."""
    extended = [step.period for step in steps if step.at_release.is_extended]
    for first, last in zip(extended, extended[figures.EXTENSIONS_IN_7_DAYS :], strict=False):
        if last.report - first.report < WEEK:
            yield _too_many_extensions(figures.EXTENSIONS_IN_7_DAYS + 1, f"the 7 days from {rules.when(first.report)}")


def _two_local_days(steps: Steps, months: Months) -> Iterator[Breach]:
    """Judged for the months that the duties span whole. A longer rest counts once for every two of its days."""
    rests = [rest for rest in map(_recovery_in, steps) if rest]
    for (month, start), (_, end) in pairwise(months):
        if start < steps[0].period.begins or end > steps[-1].period.release:
            continue
        held = sum(local_days(rest) // figures.RECOVERY_DAYS for rest in rests if rest.start < end and rest.end > start)
        if held < figures.RECOVERIES_WITH_DAYS_A_MONTH:
            yield Breach(
                RECOVERY_RULE,
                f"{month:%Y-%m} has {held} of the {figures.RECOVERIES_WITH_DAYS_A_MONTH} recovery rests "
                f"with {figures.RECOVERY_DAYS} local days that it needs",
            )


def _yearly_block(rules: RuleSet[EasaState], steps: Steps, months: Months) -> Iterator[Breach]:
    block = running_sum(rules, Measure.BLOCK, steps)
    for index, (month, start) in enumerate(months[:-1]):
        spans = [(figures.TWELVE_MONTHS, 12)]
        if index == 0 or month.month == 1:
            spans.append((figures.CALENDAR_YEAR, 13 - month.month))
        for limit, length in spans:
            _, end = months[min(index + length, len(months) - 1)]
            if (minutes := block.between(start, end)) > limit.minutes:
                yield over(
                    limit.rule, f"block time in {limit.span} from {month:%Y-%m}", math.ceil(minutes), limit.minutes
                )
