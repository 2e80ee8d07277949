"""What the command shows while it works. Progress and logs go to standard error, results to standard output."""

import logging
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console, RenderableType

from crewplan.model.progress import Progress, Stage
from crewplan.reports.wording import printable

UNBOUNDED_WIDTH = 1000

STAGE_WORDS = {
    Stage.COMPILING: "compiling the search, on the first run only",
    Stage.STARTING: "finding a first plan",
    Stage.BOUNDING: "proving a bound",
    Stage.COVERING: "seeking the fewest lines",
    Stage.POLISHING: "trimming positioning, evening out hours",
    Stage.DONE: "done",
}


def configure_logs(verbose: bool) -> None:
    """The library logs through structlog to the standard `logging`; this decides what reaches the user."""
    logging.basicConfig(format="%(message)s", stream=sys.stderr, level=logging.WARNING)
    logging.getLogger("crewplan").setLevel(logging.DEBUG if verbose else logging.WARNING)
    if verbose:
        import structlog

        structlog.configure(
            processors=[
                structlog.stdlib.filter_by_level,
                structlog.contextvars.merge_contextvars,
                structlog.processors.TimeStamper(fmt="%H:%M:%S.%f"),
                structlog.dev.ConsoleRenderer(colors=sys.stderr.isatty(), sort_keys=False),
            ]
        )


def show(result: RenderableType) -> None:
    """A pipe or a file gets whole lines, whatever the width of the terminal."""
    Console(width=None if sys.stdout.isatty() else UNBOUNDED_WIDTH, highlight=False).print(result)


@contextmanager
def live_progress() -> Iterator[Callable[[Progress], None]]:
    """One row for each type and rank, gone when the work ends. Shows nothing off a terminal."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.progress import Progress as Display
    from rich.progress import SpinnerColumn, TaskID, TextColumn, TimeElapsedColumn

    columns = (SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    rows: dict[tuple[str, str], TaskID] = {}
    lock = threading.Lock()
    with Display(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4) as display:

        def update(progress: Progress) -> None:
            with lock:
                if (progress.type, progress.rank) not in rows:
                    rows[progress.type, progress.rank] = display.add_task("", total=1)
            is_done = progress.stage is Stage.DONE
            display.update(rows[progress.type, progress.rank], description=_describe(progress), completed=is_done)

        yield update


def _describe(progress: Progress) -> str:
    figures = "" if progress.headcount is None else f"{progress.headcount} members, bound {progress.lower_bound}; "
    return printable(f"{progress.type} {progress.rank}: {figures}{STAGE_WORDS[progress.stage]}")
