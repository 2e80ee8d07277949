"""Plans a week: one search for each distinct demand, side by side, and an audit of what they find."""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from contextvars import copy_context
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from crewplan.audit import audit
from crewplan.carry_over.earlier import Earlier, carried_over
from crewplan.carry_over.line_ids import with_ids
from crewplan.covering.deadline import Deadline
from crewplan.covering.failure import Who
from crewplan.covering.generator import Generator
from crewplan.covering.group import Solution, plan_group, solution_of
from crewplan.covering.kernel import primal_dual
from crewplan.covering.problem import Problem
from crewplan.covering.search import Standing
from crewplan.errors import CutShortError, NoLegalPlanError
from crewplan.generation.local import LocalPricer, compile_kernel
from crewplan.generation.network import Network
from crewplan.generation.pricing import Pricer
from crewplan.model.crew_list import CrewList
from crewplan.model.plan import Ending, Group, Plan
from crewplan.model.progress import Progress, Stage
from crewplan.model.settings.crew import Preset
from crewplan.model.week import Week
from crewplan.rostering.annual import expected_seconds, with_annual_staff
from crewplan.rostering.shortage import in_members, within_crew
from crewplan.rules import rules_for
from crewplan.staffing.demand import demands_by_rank
from crewplan.step_log import StepLog

ANNUAL_SHARE = 0.15
"""The most of the time limit that the search leaves for the year's staff."""
GRACE_SECONDS = 2
"""What the year's staff may still take once a run is interrupted."""

log = StepLog(__name__)


@dataclass(eq=False)
class _Job:
    """The ranks of one type that have the same demand and had the same lines, and so can have the same lines."""

    problem: Problem
    ranks: list[str]
    earlier: Earlier | None
    best: Standing | None = None
    """The latest standing whose lines are legal."""

    @property
    def type(self) -> str:
        return self.problem.network.rules.type


def compile_kernels(preset: Preset = "points") -> None:
    """Compile the pricing and the master, or load them from the cache, so that no search has to wait for that."""
    compile_kernel(preset)
    primal_dual.compile_kernel()


def plan_week(
    week: Week,
    *,
    earlier: Plan | None = None,
    time_limit: float = 300,
    seed: int = 0,
    pricer: Pricer | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    on_plan: Callable[[Plan], None] | None = None,
    stop: threading.Event | None = None,
) -> Plan:
    """The best plan found, audited and with the year's staff. Raises NoLegalPlanError, or whatever the pricer raises.

    The time limit does not count the first run's compiling, and never cuts the first plan short. `on_plan` gets
    each audited plan that has fewer members than the one before, or as many and a higher bound. Both callbacks are
    called from worker threads. The search starts from the lines of an `earlier` plan, whose times count from this week.
    """
    run = _Run(week, earlier or Plan(week.week_of, week.bases, week.settings.rules.preset, ()), on_progress, on_plan)
    with ExitStack() as stack:
        if pricer is None:
            run.announce(Stage.COMPILING)
            compile_kernels(week.settings.rules.preset)
            pricer = stack.enter_context(LocalPricer(week))
        run.announce(Stage.STARTING)
        deadline = Deadline(time_limit - min(expected_seconds(week), time_limit * ANNUAL_SHARE), stop)
        threads = stack.enter_context(ThreadPoolExecutor(len(run.jobs), thread_name_prefix="search"))
        searches = []
        for number, job in enumerate(run.jobs):
            generator = Generator(job.problem, pricer, deadline, np.random.default_rng([seed % 2**64, number]))
            searches.append(threads.submit(copy_context().run, run.search, job, generator))
        solutions = _gather(searches, deadline)
    plan = run.audited_plan(solutions, deadline.ending)
    try:
        return with_annual_staff(week, plan, GRACE_SECONDS if plan.ending is Ending.INTERRUPTED else math.inf)
    except KeyboardInterrupt:  # the lines are worth more than the year's figures
        return replace(plan, ending=Ending.INTERRUPTED)


@contextmanager
def limited_to(week: Week, crew: CrewList | None) -> Iterator[Week]:
    """The week to plan for a crew list. A refusal raised within says what is lacking in members, not in lines."""
    try:
        yield week if crew is None else within_crew(week, crew)
    except NoLegalPlanError as error:
        if crew is None:
            raise
        raise NoLegalPlanError(each for problem in error.problems for each in in_members(week, crew, problem)) from None


def _gather(searches: Sequence[Future[Solution]], deadline: Deadline) -> list[Solution]:
    """Ctrl-C, however often it is pressed, tells the searches to wind up."""
    was_interrupted = False
    while running := [search for search in searches if not search.done()]:
        try:
            wait(running)
        except KeyboardInterrupt:
            was_interrupted = True
            deadline.interrupt()

    refusals = []
    for error in filter(None, (search.exception() for search in searches)):
        if not isinstance(error, NoLegalPlanError):
            raise error
        refusals.append(error)
    # A search that was only told to wind up has nothing to add to a real refusal.
    if real := [error for error in refusals if not isinstance(error, CutShortError)]:
        raise NoLegalPlanError(dict.fromkeys(problem for error in real for problem in error.problems))
    if refusals:
        raise KeyboardInterrupt if was_interrupted else CutShortError(each.problems[0] for each in refusals)
    return [search.result() for search in searches]


def _jobs(week: Week, earlier: Plan) -> Iterator[_Job]:
    for aircraft_type in week.types:
        network = Network(rules_for(week, aircraft_type))
        jobs: list[_Job] = []
        for rank, demand in demands_by_rank(network.rules).items():
            group = earlier.group(aircraft_type, rank)
            twins = (job for job in jobs if job.problem.demand == demand)
            if twin := next((job for job in twins if earlier.group(job.type, job.ranks[0]).work == group.work), None):
                twin.ranks.append(rank)
            else:
                carried = carried_over(network, demand, group) if group.lines else None
                jobs.append(_Job(Problem(network, demand), [rank], carried))
        yield from jobs


class _Run:
    """Keeps the callers up to date, and puts the jobs' lines together."""

    def __init__(
        self,
        week: Week,
        earlier: Plan,
        on_progress: Callable[[Progress], None] | None,
        on_plan: Callable[[Plan], None] | None,
    ) -> None:
        self.week, self._earlier = week, earlier
        self.jobs = list(_jobs(week, earlier))
        self._on_progress, self._on_plan = on_progress, on_plan
        self._lock = threading.Lock()
        self._published_merit = math.inf, 0

    def announce(self, stage: Stage) -> None:
        for job in self.jobs:
            self._report(job, stage, 0)

    def search(self, job: _Job, generator: Generator) -> Solution:
        with generator.deadline.interrupting_on_error():
            solution = plan_group(generator, Who(job.type, tuple(job.ranks)), partial(self._changed, job), job.earlier)
            self._report(job, Stage.DONE, solution.lower_bound)
        return solution

    def _changed(self, job: _Job, standing: Standing) -> None:
        if job.problem.score(job.problem.need, standing.lines).is_legal:
            job.best = standing
        self._report(job, standing.stage, standing.lower_bound)
        if self._on_plan:
            with self._lock:
                self._publish_if_better(self._on_plan)

    def _report(self, job: _Job, stage: Stage, lower_bound: int) -> None:
        headcount = len(job.best.lines) if job.best else None
        hours = round(job.best.lines.positioning.sum() / 60) if job.best else None
        log.debug(stage.value, type=job.type, ranks=job.ranks, lines=headcount, bound=lower_bound, positioning=hours)
        if self._on_progress:
            for rank in job.ranks:
                self._on_progress(Progress(job.type, rank, stage, headcount, lower_bound))

    def _publish_if_better(self, on_plan: Callable[[Plan], None]) -> None:
        standings = [(job, best) for job in self.jobs if (best := job.best)]
        headcount = sum(len(best.lines) * len(job.ranks) for job, best in standings)
        # The bound counts too, since the proof may end after the dive beside it has found the fewest lines.
        merit = headcount, -sum(best.lower_bound * len(job.ranks) for job, best in standings)
        if len(standings) == len(self.jobs) and merit < self._published_merit:
            self._published_merit = merit
            on_plan(self.audited_plan([solution_of(job.problem, best) for job, best in standings], Ending.INTERRUPTED))

    def audited_plan(self, solutions: Sequence[Solution], ending: Ending) -> Plan:
        week = self.week
        groups = [
            _group(week, solution, self._earlier.group(job.type, rank))
            for job, solution in zip(self.jobs, solutions, strict=True)
            for rank in job.ranks
        ]
        groups.sort(key=lambda group: (group.type, week.settings.of_type(group.type).ranks.index(group.rank)))
        plan = Plan(week.week_of, week.bases, week.settings.rules.preset, tuple(groups), week.assumptions, ending)
        if breaches := audit(week, plan):
            raise RuntimeError(f"crewplan made a plan that fails its own audit; please report this: {breaches[:3]}")
        return plan


def _group(week: Week, solution: Solution, earlier: Group) -> Group:
    ordered = sorted(solution.lines, key=lambda line: (week.bases.index(line.base), line.duties[0].start))
    lines = with_ids(ordered, f"{earlier.type}-{earlier.rank}", earlier.lines)
    return Group(earlier.type, earlier.rank, lines, solution.lower_bound, solution.weights)
