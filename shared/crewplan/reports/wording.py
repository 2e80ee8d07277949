"""Plain text that the terminal, the pages and the workbooks share."""

from collections.abc import Iterator, Sequence

from crewplan.model.plan import Ending, Plan

NOT_APPROVED = "crewplan is a planning aid. No authority has approved it."

COST_NOTE = "A year's cost, if this week were flown all year:"

ENDINGS = {
    Ending.TIME_LIMIT: "The time limit ended the search; this is the best legal plan so far.",
    Ending.INTERRUPTED: "The search was interrupted; this is the best legal plan so far.",
}


def printable(text: str) -> str:
    """Users' text with its control characters spelt out, so that it cannot steer a terminal."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)


def assumed(assumptions: Sequence[str]) -> Iterator[str]:
    if assumptions:
        yield "Assumed:"
        yield from (f"- {assumption}" for assumption in assumptions)
    yield NOT_APPROVED


def verdict(plan: Plan) -> str:
    if plan.headcount == plan.lower_bound:
        return f"{plan.headcount} crew members. That is optimal: the bound shows that no plan has fewer."
    gap = plan.headcount - plan.lower_bound
    return f"{plan.headcount} crew members. No plan has fewer than {plan.lower_bound}, so at most {gap} can be saved."


def annual_verdict(plan: Plan) -> str | None:
    if plan.annual_headcount is None:
        return None
    bound = sum(group.annual_lower_bound or 0 for group in plan.groups)
    return f"With the summer's holidays, the year's staff is {plan.annual_headcount}, against a bound of {bound}."
