"""The audit of a whole plan: each line against the rules, and each group against its demand."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from crewplan.model.line import Kind
from crewplan.model.plan import Group, Plan
from crewplan.model.week import Week
from crewplan.rules import Breach, RuleSet, rules_for
from crewplan.staffing.demand import Demand, demand_of, demands_by_rank


def audit(week: Week, plan: Plan) -> list[Breach]:
    """Every breach in a plan, whoever made it. The plan is legal and complete if the list is empty."""
    rule_sets = {name: rules_for(week, name) for name in (*week.types, *(group.type for group in plan.groups))}
    breaches = [*_groups(rule_sets, plan), *_line_ids(plan)]
    for group in plan.groups:
        rules = rule_sets[group.type]
        demand = demand_of(rules, group.rank)
        breaches += (breach for line in group.lines for breach in rules.breaches(line))
        of_group = [
            *_seats(week, group, demand),
            *_standby_cover(week, group, demand),
            *_qualified(week, group, demand),
            *_members(group, demand),
            *_headcount(group),
        ]
        breaches += (replace(breach, message=f"{group.type} {group.rank}: {breach.message}") for breach in of_group)
    return breaches


def _groups(rule_sets: dict[str, RuleSet], plan: Plan) -> Iterator[Breach]:
    present = Counter((group.type, group.rank) for group in plan.groups)
    for (name, rank), count in present.items():
        if count > 1:
            yield Breach("groups", f"{name} {rank}: the group stands {count} times in the plan")
    for name, rules in rule_sets.items():
        for rank, demand in demands_by_rank(rules).items():
            if (name, rank) not in present:
                yield Breach("groups", f"{name} {rank}: the plan has no lines for {len(demand.seats)} flights")


def _line_ids(plan: Plan) -> Iterator[Breach]:
    for group in plan.groups:
        for line_id, count in Counter(line.id for line in group.lines).items():
            if count > 1:
                yield Breach("line_id", f"{count} lines of {group.type} {group.rank} share this id", line_id)


def _seats(week: Week, group: Group, demand: Demand) -> Iterator[Breach]:
    operated = Counter(flight for line in group.lines for flight in week.operated(line.activities))
    for flight in week.flights_of(group.type):
        seats = demand.seats.get(flight, 0)
        if operated[flight] != seats:
            yield Breach("seats", f"{week.describe(flight)} is operated by {operated[flight]}; it needs {seats}")


def _standby_cover(week: Week, group: Group, demand: Demand) -> Iterator[Breach]:
    held = Counter(
        activity.folded() for line in group.lines for activity in line.activities if activity.kind is Kind.STANDBY
    )
    for shift, needed in demand.standby.items():
        if held[shift] < needed:
            yield Breach(
                "standby_cover",
                f"the shift at {shift.origin} from {week.when(shift.start)} to {week.when(shift.end)} "
                f"is held by {held[shift]}; it needs {needed}",
            )


def _qualified(week: Week, group: Group, demand: Demand) -> Iterator[Breach]:
    classes = [week.line_class(line) for line in group.lines]
    for airport_class, cleared in demand.cleared.items():
        lines = sum(reached >= airport_class for reached in classes)
        if lines > cleared:
            yield Breach(
                "qualified", f"{lines} lines are of class {airport_class} or harder; {cleared} members are cleared"
            )


def _members(group: Group, demand: Demand) -> Iterator[Breach]:
    for base, members in demand.stationed.items():
        if (lines := group.headcount_by_base[base]) > members:
            yield Breach("members", f"{lines} lines are based at {base}, which has {members} members")


def _headcount(group: Group) -> Iterator[Breach]:
    if group.stated_headcount not in (None, group.headcount):
        yield Breach("headcount", f"the headcount is {group.stated_headcount}, but there are {group.headcount} lines")
    if group.lower_bound > group.headcount:
        yield Breach("headcount", f"the bound of {group.lower_bound} is above the headcount of {group.headcount}")
