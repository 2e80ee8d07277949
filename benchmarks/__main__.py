"""Runs the benchmarks, and prints their tables in Markdown.

    python -m benchmarks [PART ...] [--data FOLDER] [--weeks NAME ...] [--out FOLDER]

Each part has generated weeks of its own, and --data adds every folder within FOLDER that holds a programme.csv.
--weeks names the weeks instead: of that data, or legs-N for a scheduled week of N legs, or fleet-N for a charter week
of N aircraft. The part or-library reads FOLDER/or-library/, and startup times the example.

Each row is added to OUT/tables.md as it comes, and each plan is kept in OUT/WEEK/METHOD-RULES/.
OUT/time-by-size.svg shows the latest run of each week and method that OUT holds.
"""

import argparse
import math
import sys
import tempfile
from pathlib import Path

from benchmarks import whole_command
from benchmarks.comparison import Comparison
from benchmarks.plumbing import printing_also_to, relay_module
from benchmarks.results import Method
from benchmarks.weeks import CHARTER_WEEKS, GENERATED, Case, generate, weeks_within
from crewplan.errors import InputError
from crewplan_cli.main import tune_process

GENERATED_WEEKS: dict[str, tuple[str, ...]] = {
    Method.COMMAND: (*CHARTER_WEEKS, "legs-100", "legs-500", "legs-2000", "legs-10000"),
    Method.ENUMERATION: ("legs-8", "legs-14", "fleet-1", "fleet-2", "fleet-3", "fleet-6"),
    Method.COLUMN_GENERATION: ("fleet-1", "fleet-6", "fleet-18", "legs-20", "legs-100", "legs-500"),
    Method.CP_SAT: ("legs-4", "fleet-1", "fleet-6", "fleet-18", "legs-20", "legs-100"),
    "replanning": CHARTER_WEEKS,
}
PARTS = (*map(str, GENERATED_WEEKS), "startup", "or-library")
OR_LIBRARY_SECONDS = 60


def parse(words: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--data", type=Path, metavar="FOLDER")
    parser.add_argument("--weeks", nargs="+", default=[], metavar="NAME")
    parser.add_argument("--out", type=Path, default=Path("build/bench"), metavar="FOLDER", help="default: %(default)s")
    parser.add_argument("--rules", metavar="PRESET", help="in place of each week's own, except in replanning")
    parser.add_argument("--time-limit", type=float, default=300, metavar="SECONDS", help="crewplan's (default: 300)")
    parser.add_argument("--cap", type=float, default=400, metavar="SECONDS", help="on a baseline's run (default: 400)")
    arguments = parser.parse_args(words)

    if unknown := [part for part in arguments.parts if part not in PARTS]:
        parser.error(f"there is no part {unknown[0]}; the parts are {', '.join(PARTS)}")
    if not all(0 < seconds < math.inf for seconds in (arguments.time_limit, arguments.cap)):
        parser.error("give a number of seconds above 0")
    if arguments.data and not arguments.data.is_dir():
        parser.error(f"{arguments.data} is not a folder")
    if arguments.out.exists() and not arguments.out.is_dir():
        parser.error(f"{arguments.out} is not a folder")
    arguments.given = weeks_within(arguments.data) if arguments.data else {}
    if unknown := [name for name in arguments.weeks if name not in arguments.given and not GENERATED.fullmatch(name)]:
        parser.error(f"there is no week {unknown[0]}; the weeks are {', '.join([*arguments.given, 'legs-N, fleet-N'])}")
    if not (arguments.data and (arguments.data / "or-library").is_dir()):
        if "or-library" in arguments.parts:
            parser.error("the part or-library needs --data, with a folder or-library in it")
        arguments.parts = arguments.parts or [part for part in PARTS if part != "or-library"]
    arguments.parts = arguments.parts or PARTS
    return arguments


def cases_for(part: str, arguments: argparse.Namespace) -> list[Case]:
    """The smallest first. No real week can be enumerated, so that is tried only if it is asked for by name."""
    given = () if part == Method.ENUMERATION else arguments.given
    names = dict.fromkeys(arguments.weeks or (*GENERATED_WEEKS[part], *given))
    cases = [Case.at(arguments.given.get(name) or generate(name, arguments.out), arguments.rules) for name in names]
    return sorted(cases, key=lambda case: case.flights)


def compile_for(presets: set[str]) -> None:
    """So that no measured run has to. Short legs are legal under every preset."""
    with tempfile.TemporaryDirectory() as scratch:
        for preset in presets:
            whole_command.measure(Case.at(generate("legs-8", Path(scratch)), preset), Path(scratch), time_limit=1)


def run(part: str, cases: list[Case], comparison: Comparison, arguments: argparse.Namespace) -> bool:
    """Prints the part's table, and tells whether no run failed."""
    match part:
        case "startup":
            return relay_module("benchmarks.startup")
        case "or-library":
            seconds = min(arguments.cap, OR_LIBRARY_SECONDS)
            return relay_module("benchmarks.or_library", arguments.data / part, "--seconds", seconds)
        case "replanning":
            names: dict[Path, list[str]] = {}
            for case in cases:
                names.setdefault(case.folder.resolve().parent, []).append(case.name)
            runs = [(data, "--keep", arguments.out / part, "--only", *only) for data, only in names.items()]
            return sum(relay_module("benchmarks.replanning", *each) for each in runs) == len(runs)
        case Method.COMMAND:
            return whole_command.report(cases, arguments.out, arguments.time_limit)
        case _:
            return comparison.report(Method(part), cases)


def main(words: list[str] | None = None) -> int:
    arguments = parse(words)
    cases = {part: cases_for(part, arguments) for part in arguments.parts if part in GENERATED_WEEKS}
    compile_for({case.rules for of_part in cases.values() for case in of_part})
    comparison = Comparison(arguments.out, arguments.time_limit, arguments.cap)

    went_well = True
    with printing_also_to(arguments.out / "tables.md"):
        for part in arguments.parts:
            print(f"\n## {part}{f', under {arguments.rules}' if arguments.rules and part in list(Method) else ''}\n")
            went_well &= run(part, cases.get(part, []), comparison, arguments)

    from benchmarks.plot import draw  # not sooner, or matplotlib would count towards each child's peak memory

    draw(arguments.out, arguments.out / "time-by-size.svg")
    return 0 if went_well else 1


if __name__ == "__main__":
    tune_process()  # the children inherit its limit on numpy's threads, which they would set too late
    try:
        sys.exit(main())
    except InputError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("interrupted; the results so far are kept")
