"""Plans a week, changes 1% of its flights, and plans it again: afresh, and from the earlier plan.

    python -m benchmarks.replanning [DATA_FOLDER] [--only NAME ...] [--keep FOLDER]

Each folder within DATA_FOLDER that holds a programme.csv is a week. Without one, it plans generated charter weeks.
A time runs from reading the files to the audited plan, with the kernel loaded. "Most extra" is the largest difference
in headcount for one group.
"""

import argparse
import random
import shutil
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.weeks import generated_weeks
from crewplan.model.clock import WEEK
from crewplan.model.plan import PLAN_FILE, Plan
from crewplan.model.programme import Flight, Programme
from crewplan.planning import compile_kernels, plan_week
from crewplan.readers.review import read_earlier
from crewplan.readers.source import Source
from crewplan.readers.week import read_week, settings_source
from crewplan.reports.folder import write_files
from crewplan.reports.plain_form import plain_form
from crewplan.reports.plan_json import plan_json

SHARE = 0.01
RETIMINGS = [minutes for minutes in range(-120, 121, 5) if abs(minutes) >= 15]
TITLES = ("flights", "changed", "afresh, s", "again, s", "ratio", "afresh", "bound", "again", "bound", "most extra")


def changed(programme: Programme, changes: int, seed: int) -> Programme:
    """The changed flights are cancelled, retimed and added in turn. An added one flies a known route at a new time."""
    draw = random.Random(seed)
    chosen = draw.sample(programme.flights, changes)

    def new_flights() -> Iterator[Flight]:
        for flight in chosen[1::3]:  # it may overlap its aircraft's other flights now, so it gets none
            yield replace(flight, start=(flight.start + draw.choice(RETIMINGS)) % WEEK, tail="")
        for number, flight in enumerate(chosen[2::3], start=1):
            yield replace(flight, number=f"NEW{number}", start=draw.choice(programme.flights).start, tail="")

    gone = {*chosen[0::3], *chosen[1::3]}
    return replace(programme, flights=(*(each for each in programme.flights if each not in gone), *new_flights()))


def timed_plan(programme: Path, out: Path, earlier: Path | None = None) -> tuple[Plan, float]:
    started = time.perf_counter()
    week = read_week(Source.at(programme), settings_source(programme, None))
    plan = plan_week(week, earlier=read_earlier(Source.at(earlier), week) if earlier else None)
    seconds = time.perf_counter() - started
    write_files(out, {PLAN_FILE: plan_json(plan).encode()})
    return plan, seconds


def measure(folder: Path, out: Path, seed: int) -> str:
    programme, new_programme = folder / "programme.csv", out / "programme.csv"
    airline = settings_source(programme, None)
    week = read_week(Source.at(programme), airline)
    compile_kernels(week.settings.rules.preset)
    earlier, _ = timed_plan(programme, out / "earlier")

    changes = max(1, round(SHARE * len(week.flights)))
    new_programme.write_text(plain_form(changed(week.programme, changes, seed)))
    if airline:
        shutil.copy(airline.name, out)
    afresh, slow = timed_plan(new_programme, out / "afresh")
    again, quick = timed_plan(new_programme, out / "again", out / "earlier" / PLAN_FILE)

    extra = max(group.headcount - afresh.group(group.type, group.rank).headcount for group in again.groups)
    figures = (
        *(len(week.flights), changes, f"{slow:.1f}", f"{quick:.1f}", f"{slow / quick:.1f}"),
        *(afresh.headcount, afresh.lower_bound, again.headcount, again.lower_bound, f"{extra:+}"),
        f"{again.unchanged_since(earlier) / again.headcount:.0%}",
    )
    return f"| {folder.name} | {' | '.join(map(str, figures))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", nargs="?", type=Path)
    parser.add_argument("--only", nargs="+", metavar="NAME")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep each changed week and its three plans there")
    parser.add_argument("--seed", type=int, default=0, help="of the changes")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        given = sorted(path.parent for path in arguments.data.glob("*/programme.csv")) if arguments.data else []
        print(f"| week | {' | '.join(TITLES)} | unchanged |\n|---|{'--:|' * (len(TITLES) + 1)}")
        for week in given or generated_weeks(scratch):
            if week.name in (arguments.only or [week.name]):
                print(measure(week, (arguments.keep or scratch / "out") / week.name, arguments.seed), flush=True)


if __name__ == "__main__":
    main()
