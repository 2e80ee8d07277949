"""Times what the command costs whatever the search does: starting, `check`, and each step around the search.

    python -m benchmarks.startup [DATA_FOLDER] [--only NAME ...] [--time-limit SECONDS] [--runs N]

Each folder within DATA_FOLDER that holds a programme.csv is a week. Without one, it plans the example. Every run is a
new process with the kernel compiled, and a figure is the least of the runs. Steps are in CPU seconds; "search" includes
evening the hours, and "around it" is the sum of the others.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

EXAMPLE = Path(__file__).parent.parent / "examples" / "charter"
STEPS = ("imports", "reading", "network", "kernel", "search", "audit, year", "reports")


def time_steps(programme: Path, out: Path, time_limit: float) -> dict[str, float]:
    """Plans as the command does. The imports stand here because they are the first thing timed."""
    from crewplan_cli.main import tune_process

    tune_process()
    from crewplan.model.progress import Progress, Stage
    from crewplan.planning import plan_week
    from crewplan.readers.source import Source
    from crewplan.readers.week import read_week, settings_source
    from crewplan.reports.folder import write_plan
    from crewplan.reports.terminal import summary

    def note(progress: Progress) -> None:
        if progress.stage is Stage.DONE:
            ends["search"] = time.process_time()
        else:
            ends.setdefault("network" if progress.stage is Stage.COMPILING else "kernel", time.process_time())

    ends = {"imports": time.process_time()}
    week = read_week(Source.at(programme), settings_source(programme, None))
    ends["reading"] = time.process_time()
    plan = plan_week(week, time_limit=time_limit, on_progress=note)
    ends["audit, year"] = time.process_time()
    write_plan(week, plan, out)
    summary(week, plan)
    ends["reports"] = time.process_time()
    starts = [0.0, *(ends[step] for step in STEPS)]
    return {step: ends[step] - start for step, start in zip(STEPS, starts, strict=False)}


def steps_row(week: Path, out: Path, time_limit: float, runs: int) -> str:
    options = ["--time-limit", str(time_limit), "--child", str(out)]
    command = [sys.executable, "-m", "benchmarks.startup", str(week), *options]
    timings = [json.loads(subprocess.check_output(command)) for _ in range(runs)]
    least = {step: min(timing[step] for timing in timings) for step in STEPS}
    figures = (*least.values(), sum(least.values()) - least["search"])
    return f"| {week.name} | {' | '.join(f'{seconds:.2f}' for seconds in figures)} |"


def time_command(*arguments: str | Path) -> tuple[float, float]:
    """Seconds on the clock, and of CPU."""
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run([sys.executable, "-m", "crewplan_cli", *arguments], stdout=subprocess.DEVNULL, check=True)
    seconds, after = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    return seconds, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def print_commands(out: Path, runs: int) -> None:
    programme = EXAMPLE / "programme.csv"
    commands: dict[str, list[str | Path]] = {
        "`crewplan --help`": ["--help"],
        "`crewplan plan` of the example": ["plan", programme, "--out", out],
        "`crewplan check` of the example": ["check", programme, out / "plan.json"],
    }
    time_command("plan", programme, "--out", out)  # compiles, if that is still to do
    print("| command | seconds | CPU seconds |\n|---|--:|--:|")
    for title, arguments in commands.items():
        seconds, cpu = map(min, zip(*(time_command(*arguments) for _ in range(runs)), strict=True))
        print(f"| {title} | {seconds:.2f} | {cpu:.2f} |", flush=True)


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", nargs="?", type=Path)
    parser.add_argument("--only", nargs="+", metavar="NAME")
    parser.add_argument("--time-limit", type=float, default=10, metavar="SECONDS", help="of each search")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--child", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args(argv)
    if arguments.child:
        print(json.dumps(time_steps(arguments.data / "programme.csv", arguments.child, arguments.time_limit)))
        return

    weeks = sorted(path.parent for path in arguments.data.glob("*/programme.csv")) if arguments.data else [EXAMPLE]
    with tempfile.TemporaryDirectory() as name:
        print_commands(Path(name), arguments.runs)
        print(f"\n| week | {' | '.join(STEPS)} | around it |\n|---|{'--:|' * (len(STEPS) + 1)}")
        for week in weeks:
            if week.name in (arguments.only or [week.name]):
                print(steps_row(week, Path(name), arguments.time_limit, arguments.runs), flush=True)


if __name__ == "__main__":
    main()
