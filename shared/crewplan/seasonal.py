"""From files to a summer's named roster, and to the whole year's staff. Each plans the weeks that it is not given."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from crewplan.audit import audit
from crewplan.errors import InputError, NoLegalPlanError, Problem
from crewplan.model.crew_list import CrewList
from crewplan.model.dates import Span
from crewplan.model.plan import Ending, Plan
from crewplan.model.progress import Progress
from crewplan.model.roster import Roster
from crewplan.model.settings import TypeSettings
from crewplan.model.settings.year import SeasonSettings, next_span
from crewplan.model.week import Week
from crewplan.model.year import Year
from crewplan.readers.crew_list import read_crew_list
from crewplan.readers.programme import read_programme
from crewplan.readers.review import plan_source, read_for_review
from crewplan.readers.source import Source, StrPath
from crewplan.readers.week import make_week, read_week, settings_source
from crewplan.rostering.annual import bases_on_other_clocks, with_annual_staff
from crewplan.rostering.year import SUMMER, Season, year_of

SET_BY_CREW_LIST = ("qualified", "members")


@dataclass(frozen=True)
class Inputs:
    programme: Source
    airline: Source | None = None
    plan: Source | None = None
    rules: str | None = None
    time_limit: float = 300
    """For each week that must be planned."""
    seed: int = 0
    on_progress: Callable[[Progress], None] | None = None

    @classmethod
    def at(cls, programme: StrPath, airline: StrPath | None, plan: StrPath | None, **options: Any) -> "Inputs":
        plan_file = None if plan is None else plan_source(plan)
        return cls(Source.at(programme), settings_source(programme, airline), plan_file, **options)


def named_roster(
    inputs: Inputs, crew_file: Source, on_pool: Callable[[str], None] | None = None
) -> tuple[Week, Roster]:
    from crewplan.rostering.named import make_roster  # loads CP-SAT

    week, plan = _read(inputs, ignored=SET_BY_CREW_LIST)
    if plan is None:
        week = _on_summer_clocks(week)
    crew = read_crew_list(crew_file, week)
    return week, make_roster(week, plan or _planned(inputs, week, crew), crew, inputs.seed, on_pool)


def whole_year(inputs: Inputs, crew_file: Source | None = None) -> Year:
    """The crew list gives the members' ages. It does not limit the plans, since staff may be added."""
    week, plan = _read(inputs, ignored=SET_BY_CREW_LIST if crew_file else ())
    crew = read_crew_list(crew_file, week) if crew_file else None
    folder = Path(inputs.airline.name).parent if inputs.airline else Path()
    weeks = {name: _week_of_season(week, folder, season) for name, season in week.settings.year.seasons.items()}
    summer = Season(SUMMER, week, with_annual_staff(week, plan) if plan else _planned(inputs, week))
    others = [Season(name, its, _planned_beside(inputs, name, its, summer.plan)) for name, its in weeks.items()]
    year = year_of(summer, others, crew)
    notes = [f"In {each.name}: {note}" for each in others for note in each.week.programme.assumptions]
    notes += (f"The time limit ended the search for {s.name}." for s in (summer, *others) if _is_cut_short(s.plan))
    return replace(year, assumptions=(*year.assumptions, *notes, *summer.plan.assumptions))


def _read(inputs: Inputs, ignored: tuple[str, ...]) -> tuple[Week, Plan | None]:
    if inputs.plan is None:
        return read_week(inputs.programme, inputs.airline, inputs.rules), None
    week, plan = read_for_review(inputs.programme, inputs.plan, inputs.airline, inputs.rules)
    if breaches := [breach for breach in audit(week, plan) if breach.rule not in ignored]:
        cause = f"the plan has {len(breaches)} breaches, the first of {breaches[0].rule}: {breaches[0].message}"
        raise NoLegalPlanError([inputs.plan.problem(cause, "See them all with crewplan check, or plan again")])
    return week, plan


def _planned(inputs: Inputs, week: Week, crew: CrewList | None = None) -> Plan:
    from crewplan.planning import limited_to, plan_week  # a run that is given its plan need not load numba

    with limited_to(week, crew) as limited:
        plan = plan_week(limited, time_limit=inputs.time_limit, seed=inputs.seed, on_progress=inputs.on_progress)
    if plan.ending is Ending.INTERRUPTED:  # a plan is only a step here, so Ctrl-C means all of the work
        raise KeyboardInterrupt
    return plan


def _is_cut_short(plan: Plan) -> bool:
    return plan.ending is Ending.TIME_LIMIT


def _on_summer_clocks(week: Week) -> Week:
    """A day off hangs on the local hour, so lines that were made for winter's clocks would break in the summer."""
    summer = week.settings.year.summer(week.week_of)
    if not bases_on_other_clocks(week, summer):
        return week
    week_of = _week_amid(summer, week.week_of)
    moved = make_week(week.programme.moved_to(week_of), week.settings)
    note = f"The week was planned with the clocks of {week_of}, in the summer. Its flights keep their UTC times."
    return replace(moved, assumptions=(*moved.assumptions, note))


def _week_amid(days: Span, week_of: date) -> date:
    """Near the middle of the days, on the same weekday as `week_of`."""
    middle = days.first + timedelta(days=len(days) // 2)
    return middle - timedelta(days=(middle - week_of).days % 7)


def _week_of_season(summer: Week, folder: Path, season: SeasonSettings) -> Week:
    """A dated file gives its busiest week, unless that lies outside the season and one within it can be read."""
    source = Source.at(folder / season.programme)
    settings = summer.settings.model_copy(update={"week_of": None, "bases": summer.bases})
    programme = read_programme(source, settings)
    days = next_span(season.start, season.end, summer.settings.year.summer(summer.week_of).last + timedelta(days=1))
    with suppress(InputError):
        within = read_programme(source, settings.model_copy(update={"week_of": _week_amid(days, summer.week_of)}))
        if programme.week_of not in days or len(within.flights) >= len(programme.flights):
            programme = within
    return make_week(programme, settings)


def _planned_beside(inputs: Inputs, name: str, week: Week, summer: Plan) -> Plan:
    """Members stay at their bases, so first try for lines that the summer's members at each base can fly."""
    if len(week.bases) > 1:
        with suppress(NoLegalPlanError):
            return _planned(inputs, _with_lines_of(summer, week))
    try:
        return _planned(inputs, week)
    except NoLegalPlanError as error:
        problems = (Problem(f"in {name}: {p.cause}", p.mend, p.file, p.row) for p in error.problems)
        raise NoLegalPlanError(problems) from None


def _with_lines_of(plan: Plan, week: Week) -> Week:
    types = dict(week.settings.types)
    for name in {group.type for group in plan.groups}:
        groups = (group for group in plan.groups if group.type == name)
        members = {group.rank: {base: group.headcount_by_base[base] for base in week.bases} for group in groups}
        types[name] = types.get(name, TypeSettings()).model_copy(update={"members": members})
    return replace(week, settings=week.settings.model_copy(update={"types": types}))
