"""A plan: the lines of each aircraft type and rank, with what is proven about their number."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum

from crewplan.model.line import Activity, Kind, Line
from crewplan.model.settings import AirportClass

PLAN_FILE = "plan.json"
PLAN_FORMAT_VERSION = 1


class Ending(StrEnum):
    """Why the search stopped. Only a finished run is sure to repeat under the same seed."""

    FINISHED = "finished"
    TIME_LIMIT = "time_limit"
    INTERRUPTED = "interrupted"


@dataclass(frozen=True)
class Weight:
    """The members that a flight's seats or a stand-by shift account for in the bound: its dual value."""

    activity: Activity
    members: float


@dataclass(frozen=True)
class AnnualStaff:
    """The members that keep a group's lines flown while each of them has the summer's holiday."""

    lower_bound_by_base: Mapping[str, int]
    headcount_by_base: Mapping[str, int] | None = None
    """Of a summer roster that was built and audited. None if none was found."""
    cleared: Mapping[AirportClass, int] = field(default_factory=dict)
    """How many of them that roster needs cleared for each class that `qualified` limits."""

    @property
    def lower_bound(self) -> int:
        return sum(self.lower_bound_by_base.values())

    @property
    def headcount(self) -> int | None:
        return None if self.headcount_by_base is None else sum(self.headcount_by_base.values())


@dataclass(frozen=True)
class Cost:
    """Of one group for a year."""

    currency: str
    salaries: Decimal | None
    """None where the settings give no salary for the type and rank."""
    allowances: Decimal
    hotels: Decimal

    @property
    def total(self) -> Decimal:
        return (self.salaries or 0) + self.allowances + self.hotels


@dataclass(frozen=True)
class Group:
    """The members of one aircraft type and rank."""

    type: str
    rank: str
    lines: tuple[Line, ...]
    lower_bound: int = 0
    """No plan has fewer lines, among those that position in the ways that docs/rules.md lists."""
    weights: tuple[Weight, ...] = ()
    stated_headcount: int | None = field(default=None, compare=False)
    """What a plan file claims, for the audit to hold against its lines."""
    annual: AnnualStaff | None = field(default=None, hash=False)
    """None in a hand-made plan, and in one that the search may still better."""
    cost: Cost | None = None

    @property
    def annual_lower_bound(self) -> int | None:
        return self.annual.lower_bound if self.annual else None

    @property
    def annual_headcount(self) -> int | None:
        return self.annual.headcount if self.annual else None

    @property
    def headcount(self) -> int:
        return len(self.lines)

    @property
    def is_optimal(self) -> bool:
        return self.headcount == self.lower_bound

    @property
    def headcount_by_base(self) -> Counter[str]:
        return Counter(line.base for line in self.lines)

    @property
    def work(self) -> Counter[Line]:
        """The lines, whatever their ids."""
        return Counter(Line(line.base, line.duties) for line in self.lines)

    @property
    def standby_shifts(self) -> int:
        return sum(activity.kind is Kind.STANDBY for line in self.lines for activity in line.activities)


@dataclass(frozen=True)
class Plan:
    week_of: date
    bases: tuple[str, ...]
    rules: str
    groups: tuple[Group, ...]
    assumptions: tuple[str, ...] = ()
    ending: Ending = Ending.FINISHED

    @property
    def headcount(self) -> int:
        return sum(group.headcount for group in self.groups)

    @property
    def lower_bound(self) -> int:
        return sum(group.lower_bound for group in self.groups)

    @property
    def annual_headcount(self) -> int | None:
        """None unless every group has one."""
        known = [group.annual_headcount for group in self.groups if group.annual_headcount is not None]
        return sum(known) if len(known) == len(self.groups) else None

    def group(self, aircraft_type: str, rank: str) -> Group:
        """The lines and weights of a type and rank. A hand-made plan may have none of them, or list them twice."""
        found = [group for group in self.groups if (group.type, group.rank) == (aircraft_type, rank)]
        if len(found) == 1:
            return found[0]
        return Group(aircraft_type, rank, tuple(line for group in found for line in group.lines))

    def unchanged_since(self, earlier: "Plan") -> int:
        """How many lines the earlier plan had too. Its times count from the same week."""
        return sum((group.work & earlier.group(group.type, group.rank).work).total() for group in self.groups)
