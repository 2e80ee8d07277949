"""The summary of a plan on the terminal. Users' text goes in as `Text`, so it is never read as markup."""

import statistics
from collections.abc import Iterable, Iterator, Sequence

from rich import box
from rich.console import Group as Stack
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from crewplan.model.clock import HOUR
from crewplan.model.plan import Cost, Group, Plan
from crewplan.model.week import Week
from crewplan.reports.wording import COST_NOTE, ENDINGS, annual_verdict, assumed, printable, verdict


def summary(week: Week, plan: Plan, earlier: Plan | None = None) -> RenderableType:
    costs = [(group.type, group.rank, group.cost) for group in plan.groups if group.cost]
    of_year = [lines_of_text("", COST_NOTE), cost_table(costs)] if costs else []
    return Stack(_headcounts(week, plan), *of_year, lines_of_text(*_remarks(plan, earlier)))


def lines_of_text(*lines: str) -> RenderableType:
    return Stack(*(Text(printable(line)) for line in lines))


def plain_table(titles: Sequence[str], rows: Iterable[Sequence[object]], words: int) -> Table:
    """The first `words` columns hold words, and the others figures."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for number, title in enumerate(titles):
        heading = Text("\n".join(map(printable, title.split("\n"))))
        table.add_column(heading, justify="left" if number < words else "right", overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(str(cell))) for cell in row))
    return table


def cost_table(costs: Sequence[tuple[str, str, Cost]]) -> Table:
    """For types and ranks with their yearly costs."""
    sums = [(cost.salaries, cost.allowances, cost.hotels, cost.total) for _, _, cost in costs]
    totals = [sum(filter(None, column)) for column in zip(*sums, strict=True)]
    names = [*((aircraft_type, rank) for aircraft_type, rank, _ in costs), ("all", "")]
    figures = [["not set" if each is None else f"{each:,.0f}" for each in row] for row in (*sums, totals)]
    titles = ("type", "rank", "salaries", "allowances", "hotels", f"total {costs[0][2].currency}".strip())
    return plain_table(titles, ((*name, *row) for name, row in zip(names, figures, strict=True)), words=2)


def _headcounts(week: Week, plan: Plan) -> Table:
    bases = plan.bases if len(plan.bases) > 1 else ()
    titles = ("type", "rank", "headcount", "bound", *bases, "year's\nstaff", "stand-by\nshifts")
    rows = (
        (
            *(group.type, group.rank, group.headcount, group.lower_bound),
            *(group.headcount_by_base[base] for base in bases),
            *(group.annual_headcount or "-", group.standby_shifts, *_hours(week, group)),
        )
        for group in plan.groups
    )
    return plain_table((*titles, "block hours\nmean", "\nspread"), rows, words=2)


def _hours(week: Week, group: Group) -> tuple[str, str]:
    hours = [week.block_minutes(line) / HOUR for line in group.lines] or [0.0]
    return f"{statistics.fmean(hours):.1f}", f"{min(hours):.1f}-{max(hours):.1f}"


def _remarks(plan: Plan, earlier: Plan | None) -> Iterator[str]:
    yield ""
    yield verdict(plan)
    yield "The bound holds for the ways to position that the manual's page on the rules lists."
    if of_year := annual_verdict(plan):
        yield of_year
    if earlier:
        unchanged = plan.unchanged_since(earlier)
        yield f"Unchanged from the earlier plan: {unchanged} of {plan.headcount} lines. It had {earlier.headcount}."
    if plan.ending in ENDINGS:
        yield ENDINGS[plan.ending]
    yield ""
    yield from assumed(plan.assumptions)
