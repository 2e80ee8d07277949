"""What the benchmark scripts share: measured child processes, and Markdown tables."""

import io
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO


@dataclass(frozen=True)
class Usage:
    """Of a process that has ended. Linux starts its peak at the parent's, so a parent that measures must stay small."""

    status: int
    output: str
    seconds: float
    cpu_seconds: float
    megabytes: int


def _command(module: str, *arguments: object) -> list[str]:
    return [sys.executable, "-m", module, *map(str, arguments)]


def run_module(module: str, *arguments: object) -> Usage:
    """Runs `python -m module` in a process of its own. Its standard error is ours."""
    with tempfile.TemporaryFile("w+") as output:
        started = time.monotonic()
        with subprocess.Popen(_command(module, *arguments), stdout=output) as process:
            _, status, usage = os.wait4(process.pid, 0)
        seconds, cpu_seconds = time.monotonic() - started, usage.ru_utime + usage.ru_stime
        megabytes = usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10)
        output.seek(0)
        return Usage(os.waitstatus_to_exitcode(status), output.read(), seconds, cpu_seconds, megabytes)


def relay_module(module: str, *arguments: object) -> bool:
    """Runs `python -m module`, prints its lines as they come, and tells whether it succeeded."""
    with subprocess.Popen(_command(module, *arguments), stdout=subprocess.PIPE, text=True) as process:
        for line in process.stdout or ():
            print(line, end="")
    print()
    return process.returncode == 0


class _Tee(io.StringIO):
    def __init__(self, *streams: TextIO) -> None:
        super().__init__()
        self._streams = streams

    def write(self, text: str) -> int:
        for stream in self._streams:
            print(text, end="", file=stream, flush=True)
        return len(text)


@contextmanager
def printing_also_to(log: Path) -> Iterator[None]:
    """What is printed is added to the file at once, so a run that is cut short loses nothing."""
    log.parent.mkdir(parents=True, exist_ok=True)
    with log.open("a") as file, redirect_stdout(_Tee(sys.stdout, file)):
        yield


def table_head(*headings: str) -> str:
    """The first and the last column are text, and the others are figures."""
    return f"{table_row(*headings)}\n|---|{'--:|' * (len(headings) - 2)}---|"


def table_row(*cells: object) -> str:
    return f"| {' | '.join(map(figure, cells))} |"


def figure(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.1f}" if value >= 1 else f"{value:.2g}"
    if isinstance(value, int):
        return f"{value:,}"
    return "" if value is None else str(value)
