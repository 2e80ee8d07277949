"""How evenly a roster shares the work, and the wishes that it does not meet."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from rich.console import Group as Stack
from rich.console import RenderableType

from crewplan.model.dates import spans_of
from crewplan.model.roster import Roster
from crewplan.reports.terminal import lines_of_text, plain_table
from crewplan.reports.wording import assumed
from crewplan.rostering.workload import Workload

SPREAD_TITLES = ("type", "rank", "base", "members", "block hours", "nights", "weekends off", "idle")
WISH_TITLES = ("member", "wish", "wished", "instead")
SPREAD_NOTE = "Each spread is the least and the most, with the mean. A member's fair share shrinks with absence."
WISHES_ON_TERMINAL = 10


def roster_summary(roster: Roster, loads: Sequence[Workload]) -> RenderableType:
    unmet = list(unmet_wishes(loads))
    listed = [f"- {who}: {what} {wished}; {instead}" for who, what, wished, instead in unmet[:WISHES_ON_TERMINAL]]
    if more := len(unmet) - len(listed):
        listed.append(f"- and {more} more, in the reports")
    return Stack(
        plain_table(SPREAD_TITLES, spreads(loads), words=3),
        lines_of_text(SPREAD_NOTE, "", verdict(roster), wishes_met(loads), *(["Not met:", *listed] if listed else [])),
        lines_of_text("", *assumed(roster.assumptions)),
    )


def verdict(roster: Roster) -> str:
    return f"{len(roster.schedules)} members, {roster.season}, under the {roster.rules} rules."


def wishes_met(loads: Sequence[Workload]) -> str:
    holidays = [load.has_wished_holiday for load in loads if load.holiday_wishes]
    days = sum(len(load.wished_days) for load in loads)
    free = days - sum(len(load.wished_days_worked) for load in loads)
    if not holidays and not days:
        return "The crew list holds no wishes for these dates."
    return f"Wishes met: {sum(holidays)} of {len(holidays)} holidays, and {free} of {days} days off."


def spreads(loads: Sequence[Workload]) -> Iterator[tuple[str | int, ...]]:
    pools: dict[tuple[str, str, str], list[Workload]] = {}
    for load in loads:
        member = load.schedule.member
        pools.setdefault((member.type, member.rank, member.base), []).append(load)
    for pool, of_pool in pools.items():
        measures = zip(*((load.block_hours, load.nights, load.weekends_off) for load in of_pool), strict=True)
        shown = (f"{min(values):.0f}-{max(values):.0f} ({fmean(values):.1f})" for values in measures)
        yield *pool, len(of_pool), *shown, sum(not load.schedule.duties for load in of_pool)


def unmet_wishes(loads: Sequence[Workload]) -> Iterator[tuple[str, str, str, str]]:
    """Holidays first."""
    for load in loads:
        if load.holiday_wishes and not load.has_wished_holiday:
            wished = " or ".join(map(str, load.holiday_wishes))
            yield load.schedule.member.label, "holiday", wished, f"has {load.schedule.holiday or 'none'}"
    for load in loads:
        if worked := spans_of(load.wished_days_worked):
            yield load.schedule.member.label, "off on", ", ".join(map(str, worked)), "on duty or away"
