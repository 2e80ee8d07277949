"""What a baseline is given and gives back, and how the whole week is planned and timed."""

import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

from crewplan.covering.problem import Problem
from crewplan.generation.network import Network
from crewplan.model.line import Line
from crewplan.model.plan import Ending, Group, Plan
from crewplan.model.progress import Progress
from crewplan.model.week import Week
from crewplan.planning import plan_week
from crewplan.rules import rules_for
from crewplan.staffing.demand import demands_by_rank


@dataclass(frozen=True)
class Contest:
    problem: Problem
    deadline: float
    """On the clock of `time.monotonic`."""
    enough: int = 0
    """The search may stop once it has a plan of this many lines."""

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())


@dataclass(frozen=True)
class Answer:
    lines: Sequence[Line] = ()
    """None at all if no plan was found."""
    lower_bound: int = 0
    remark: str = ""
    found_at: float = field(default_factory=time.monotonic)
    """When the baseline first had so few lines."""

    def has_at_most(self, lines: int) -> bool:
        return 0 < len(self.lines) <= lines

    def beats(self, other: "Answer") -> bool:
        return bool(self.lines) and not other.has_at_most(len(self.lines))


@dataclass(frozen=True)
class Outcome:
    plan: Plan | None
    """A baseline's is not yet audited."""
    seconds: float
    seconds_to_headcount: float
    remark: str = ""


Solve = Callable[[Contest], Answer]


def plan_by_crewplan(week: Week, seconds: float) -> Outcome:
    """After the headcount is found, crewplan still trims positioning, audits, and works out the year's staff."""
    first_seen: dict[tuple[str, str, int | None], float] = {}

    def note(progress: Progress) -> None:
        first_seen.setdefault((progress.type, progress.rank, progress.headcount), time.monotonic())

    started = time.monotonic()
    plan = plan_week(week, time_limit=seconds, on_progress=note)
    ended = time.monotonic()
    found_at = max(first_seen.get((group.type, group.rank, group.headcount), ended) for group in plan.groups)
    return Outcome(plan, ended - started, found_at - started, "" if plan.ending is Ending.FINISHED else plan.ending)


def plan_by(solve: Solve, week: Week, seconds: float, enough: Mapping[tuple[str, str], int]) -> Outcome:
    """As in crewplan, equal ranks share a solve and all run side by side. `enough` is by type and rank."""
    started = time.monotonic()
    jobs: list[tuple[Contest, list[tuple[str, str]]]] = []
    for aircraft_type in week.types:
        network = Network(rules_for(week, aircraft_type))
        demands = demands_by_rank(network.rules)
        for rank, demand in demands.items():
            twins = [(aircraft_type, other) for other in demands if demands[other] == demand]
            if twins[0] == (aircraft_type, rank):
                jobs.append((Contest(Problem(network, demand), started + seconds, enough.get(twins[0], 0)), twins))
    with ThreadPoolExecutor(len(jobs)) as threads:
        answers = list(threads.map(solve, (contest for contest, _ in jobs)))

    times = time.monotonic() - started, max(answer.found_at for answer in answers) - started
    remark = "; ".join(dict.fromkeys(answer.remark for answer in answers if answer.remark))
    if not all(answer.lines for answer in answers):
        return Outcome(None, *times, remark)
    groups = (_group(*twin, answer) for (_, twins), answer in zip(jobs, answers, strict=True) for twin in twins)
    return Outcome(Plan(week.week_of, week.bases, week.settings.rules.preset, tuple(groups)), *times, remark)


def _group(aircraft_type: str, rank: str, answer: Answer) -> Group:
    lines = (replace(line, id=f"{aircraft_type}-{rank}-{n}") for n, line in enumerate(answer.lines, start=1))
    return Group(aircraft_type, rank, tuple(lines), answer.lower_bound)
