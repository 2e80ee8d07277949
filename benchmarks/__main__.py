"""Runs the benchmarks, and prints their tables in Markdown.

    python -m benchmarks [PART ...] [--data FOLDER] [--weeks NAME ...] [--out FOLDER]

Each part has generated weeks of its own, and --data adds every folder within FOLDER that holds a programme.csv.
--weeks names the weeks instead: of that data, or legs-N for a scheduled week of N legs, or fleet-N for a charter week
of N aircraft. Every plan is kept in OUT/WEEK/METHOD-RULES/, and OUT/time-by-size.svg shows all that OUT has recorded.
"""

import argparse
import math
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks import whole_command
from benchmarks.comparison import Comparison
from benchmarks.plumbing import module_command
from benchmarks.results import Method
from benchmarks.weeks import CHARTER_WEEKS, GENERATED, Case, generate, weeks_within
from crewplan.errors import InputError

GENERATED_WEEKS = {
    Method.COMMAND: (*CHARTER_WEEKS, "legs-100", "legs-500", "legs-2000", "legs-10000"),
    Method.ENUMERATION: ("legs-4", "legs-8", "fleet-1", "fleet-2", "fleet-3", "fleet-6"),
    Method.COLUMN_GENERATION: ("fleet-1", "fleet-6", "fleet-18", "legs-20", "legs-100", "legs-500"),
    Method.CP_SAT: ("legs-4", "fleet-1", "fleet-6", "fleet-18", "legs-20", "legs-100"),
}
MOST_FLIGHTS = {Method.ENUMERATION: 200}
"""Of a week in the data, unless it is named. Beyond this the answer is always "out of time"."""
SCRIPTS = ("replanning",)
"""Parts that are programs of their own."""
PARTS = (*map(str, GENERATED_WEEKS), *SCRIPTS)


def parse(words: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--data", type=Path, metavar="FOLDER")
    parser.add_argument("--weeks", nargs="+", default=[], metavar="NAME")
    parser.add_argument("--out", type=Path, default=Path("build/bench"), metavar="FOLDER", help="default: %(default)s")
    parser.add_argument("--rules", metavar="PRESET", help="in place of each week's own")
    parser.add_argument("--time-limit", type=float, default=300, metavar="SECONDS", help="crewplan's (default: 300)")
    parser.add_argument("--cap", type=float, default=400, metavar="SECONDS", help="on a baseline's run (default: 400)")
    arguments = parser.parse_args(words)

    if unknown := [part for part in arguments.parts if part not in PARTS]:
        parser.error(f"there is no part {unknown[0]}; the parts are {', '.join(PARTS)}")
    if not all(0 < seconds < math.inf for seconds in (arguments.time_limit, arguments.cap)):
        parser.error("give a number of seconds above 0")
    if arguments.data and not arguments.data.is_dir():
        parser.error(f"{arguments.data} is not a folder")
    arguments.given = weeks_within(arguments.data) if arguments.data else {}
    if unknown := [name for name in arguments.weeks if name not in arguments.given and not GENERATED.fullmatch(name)]:
        parser.error(f"there is no week {unknown[0]}; the weeks are {', '.join([*arguments.given, 'legs-N, fleet-N'])}")
    return arguments


def cases_for(method: Method, arguments: argparse.Namespace) -> list[Case]:
    """The smallest first."""
    own = GENERATED_WEEKS[method]
    names = dict.fromkeys(arguments.weeks or (*own, *arguments.given))
    cases = [Case.at(arguments.given.get(name) or generate(name, arguments.out), arguments.rules) for name in names]
    most_flights = math.inf if arguments.weeks else MOST_FLIGHTS.get(method, math.inf)
    return sorted((case for case in cases if case.flights <= most_flights), key=lambda case: case.flights)


def compile_for(presets: set[str]) -> None:
    """So that no measured run has to."""
    with tempfile.TemporaryDirectory() as scratch:
        for preset in presets:
            whole_command.measure(Case.at(generate("fleet-1", Path(scratch)), preset), Path(scratch), time_limit=1)


def run_script(part: str, arguments: argparse.Namespace) -> bool:
    options: list[object] = ["--keep", arguments.out / part]
    if arguments.data:
        options += [arguments.data, *(["--only", *arguments.weeks] if arguments.weeks else [])]
    return subprocess.call(module_command(f"benchmarks.{part}", *options)) == 0


def main(words: list[str] | None = None) -> int:
    arguments = parse(words)
    parts = arguments.parts or PARTS
    cases = {Method(part): cases_for(Method(part), arguments) for part in parts if part not in SCRIPTS}
    compile_for({case.rules for of_part in cases.values() for case in of_part})
    comparison = Comparison(arguments.out, arguments.time_limit, arguments.cap)

    went_well = True
    for part in parts:
        print(f"\n## {part}{f', under {arguments.rules}' if arguments.rules and part in cases else ''}\n", flush=True)
        if part in SCRIPTS:
            went_well &= run_script(part, arguments)
        elif part == Method.COMMAND:
            went_well &= whole_command.report(cases[Method.COMMAND], arguments.out, arguments.time_limit)
        else:
            went_well &= comparison.report(Method(part), cases[Method(part)])
    if cases:
        from benchmarks.plot import draw  # not sooner, or matplotlib would count towards each child's peak memory

        draw(arguments.out, arguments.out / "time-by-size.svg")
    return 0 if went_well else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except InputError as error:
        sys.exit(str(error))
