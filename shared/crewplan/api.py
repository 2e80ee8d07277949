"""What the command does, from Python. With `solve_cover`, the errors and the results, this is the public surface."""

import math
import threading
from collections.abc import Callable
from pathlib import Path

from crewplan.audit import audit
from crewplan.errors import InputError, Problem
from crewplan.model.plan import Plan
from crewplan.model.progress import Progress
from crewplan.model.roster import Roster
from crewplan.model.year import Year
from crewplan.readers.crew_list import read_crew_list
from crewplan.readers.review import plan_source, read_earlier, read_for_review
from crewplan.readers.source import Source, StrPath
from crewplan.readers.week import read_week, settings_source
from crewplan.reports.folder import require_writable, write_plan
from crewplan.rules import Breach


def plan(
    programme: StrPath,
    airline: StrPath | None = None,
    *,
    crew: StrPath | None = None,
    earlier: StrPath | None = None,
    rules: str | None = None,
    out: StrPath | None = None,
    time_limit: float = 300,
    seed: int = 0,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Plan:
    """Find the fewest crew members who can fly the programme, as `crewplan plan` does.

    `airline` defaults to the `airline.toml` beside the programme, and `rules` overrides its preset. Files are
    written only if `out` names a folder. After `time_limit` seconds, on Ctrl-C, or once `stop` is set, the result
    is the best legal plan so far. `on_progress` is called from worker threads. With a `crew` list, the lines keep
    to its members at each base and their classes, less those who relieve holidays. With an `earlier` plan or
    roster file, the search starts from its lines, and they keep their ids.

    Raises InputError for input that cannot be used, and NoLegalPlanError if the week cannot be flown.
    """
    from crewplan.planning import limited_to, plan_week  # `check` should not wait for numba and OR-Tools to load

    _require_usable(time_limit, out)
    week = read_week(Source.at(programme), settings_source(programme, airline), rules)
    start = None if earlier is None else read_earlier(plan_source(earlier), week)
    with limited_to(week, None if crew is None else read_crew_list(Source.at(crew), week)) as limited:
        result = plan_week(limited, earlier=start, time_limit=time_limit, seed=seed, on_progress=on_progress, stop=stop)
    if out is not None:
        write_plan(week, result, Path(out))
    return result


def check(
    programme: StrPath, plan: StrPath, airline: StrPath | None = None, *, rules: str | None = None
) -> list[Breach]:
    """Every breach in the plan file, as `crewplan check` lists them. The plan is legal if there is none.

    The week, the bases and the rules come from the plan where the settings leave them unsaid.
    Raises InputError for input that cannot be used.
    """
    return audit(*read_for_review(Source.at(programme), plan_source(plan), settings_source(programme, airline), rules))


def roster(
    programme: StrPath,
    crew: StrPath,
    airline: StrPath | None = None,
    *,
    plan: StrPath | None = None,
    rules: str | None = None,
    out: StrPath | None = None,
    time_limit: float = 300,
    seed: int = 0,
) -> Roster:
    """Give each member of the crew list dated duties for the summer, as `crewplan roster` does.

    The lines are those of the `plan` file. Without one the week is planned first, within `time_limit` seconds.
    Raises InputError for input that cannot be used, and NoLegalPlanError if members are missing.
    """
    from crewplan.reports.roster_folder import replace_roster
    from crewplan.seasonal import Inputs, named_roster

    _require_usable(time_limit, out)
    inputs = Inputs.at(programme, airline, plan, rules=rules, time_limit=time_limit, seed=seed)
    week, result = named_roster(inputs, Source.at(crew))
    return result if out is None else replace_roster(week, result, Path(out))[0]


def year(
    programme: StrPath,
    airline: StrPath | None = None,
    *,
    plan: StrPath | None = None,
    crew: StrPath | None = None,
    rules: str | None = None,
    out: StrPath | None = None,
    time_limit: float = 300,
    seed: int = 0,
) -> Year:
    """Fit the other holidays and the training into the other seasons, and cost the year, as `crewplan year` does.

    Each season is planned within `time_limit` seconds, but for a summer whose `plan` file is given. A `crew` list
    gives the ages. Raises InputError for input that cannot be used, and NoLegalPlanError if a week cannot be flown.
    """
    from crewplan.reports.year import write_year
    from crewplan.seasonal import Inputs, whole_year

    _require_usable(time_limit, out)
    inputs = Inputs.at(programme, airline, plan, rules=rules, time_limit=time_limit, seed=seed)
    result = whole_year(inputs, None if crew is None else Source.at(crew))
    if out is not None:
        write_year(result, Path(out))
    return result


def _require_usable(time_limit: float, out: StrPath | None) -> None:
    if not 0 < time_limit < math.inf:
        raise InputError([Problem(f"the time limit cannot be {time_limit}", "Give a number of seconds above 0")])
    if out is not None:
        require_writable(Path(out))
