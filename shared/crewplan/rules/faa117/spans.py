"""The rules of Part 117 that look at more than one step: the weekly rest, long trips and the year."""

from collections.abc import Iterator, Sequence

from crewplan.model.clock import DAY, format_duration
from crewplan.rules.breach import Breach
from crewplan.rules.dated import running_sum, window_breaches
from crewplan.rules.faa117 import figures
from crewplan.rules.faa117.state import FaaState, in_different_theaters
from crewplan.rules.periods import Rest
from crewplan.rules.rule_set import FoldStep, RuleSet
from crewplan.rules.sums import Measure, WindowLimit

Steps = Sequence[FoldStep[FaaState]]

WEEKLY_RULE = "117.25(b)"


def of_lap(steps: Steps) -> Iterator[Breach]:
    """In a week that repeats, every rest lies whole within the 168 hours before every report."""
    longest = max(step.rest.minutes for step in steps if step.rest)
    if longest < figures.WEEKLY_REST:
        yield _no_weekly_rest("the longest rest of the week", longest)


def of_sequence(rules: RuleSet[FaaState], base: str, steps: Steps) -> Iterator[Breach]:
    yield from _weekly_rest(rules, steps)
    yield from _long_trips(rules, base, steps)
    year = WindowLimit(figures.YEAR.rule, Measure.BLOCK, figures.YEAR_DAYS, figures.YEAR.minutes)
    yield from window_breaches(rules, year, running_sum(rules, Measure.BLOCK, steps))


def physiological_nights(rest: Rest, utc_offset: int) -> int:
    if rest.minutes < figures.PHYSIOLOGICAL_NIGHT_REST:
        return 0
    night = figures.PHYSIOLOGICAL_NIGHT
    first_opens = rest.start + (night.start - rest.start - utc_offset) % DAY
    return max(0, (rest.end + rest.clock_change - first_opens - night.minutes) // DAY + 1)


def _no_weekly_rest(what: str, minutes: int) -> Breach:
    needed = format_duration(figures.WEEKLY_REST)
    return Breach(WEEKLY_RULE, f"{what} lasts {format_duration(minutes)}; it needs {needed}")


def _weekly_rest(rules: RuleSet[FaaState], steps: Steps) -> Iterator[Breach]:
    """Only the part of a rest that lies within the 168 hours counts. All time before the first duty is free."""
    first = steps[0].period.begins
    free = [(first - figures.WEEKLY_REST_WITHIN, first)]
    for step in steps:
        since = step.period.begins - figures.WEEKLY_REST_WITHIN
        free = [(max(start, since), end) for start, end in free if end > since]
        longest = max((end - start for start, end in free), default=0)
        is_only_positioning = all(activity.is_positioning for activity in step.period.duty.activities)
        if longest < figures.WEEKLY_REST and not is_only_positioning:
            yield _no_weekly_rest(f"the longest rest in the 168 hours before {rules.name(step.period)}", longest)
        if step.rest:
            free.append((step.rest.start, step.rest.end))


def _long_trips(rules: RuleSet[FaaState], base: str, steps: Steps) -> Iterator[Breach]:
    airports = rules.week.airports
    left, went_far = steps[0].period.report, False
    for step in steps:
        went_far |= any(
            in_different_theaters(airports[base], airports[a.destination]) for a in step.period.duty.activities
        )
        rest = step.rest
        if rest is None or rest.place.code != base:
            continue
        nights = physiological_nights(rest, rest.place.utc_offset)
        is_short = rest.minutes < figures.LONG_TRIP_REST or nights < figures.LONG_TRIP_NIGHTS
        if went_far and rest.start - left > figures.LONG_TRIP and is_short:
            yield Breach(
                "117.25(d)",
                f"{rules.name(rest)} lasts {format_duration(rest.minutes)} with {nights} physiological nights; "
                f"after {format_duration(rest.start - left)} away it needs "
                f"{format_duration(figures.LONG_TRIP_REST)} with {figures.LONG_TRIP_NIGHTS}",
            )
        left, went_far = rest.end, False
