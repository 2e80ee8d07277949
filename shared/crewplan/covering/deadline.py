"""The clock of a run. Work is budgeted by counts, so the clock decides nothing unless it cuts the run short."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from crewplan.model.plan import Ending

LONGEST_SECONDS = 1e9
"""Thirty years. The solvers count their time limits in 64 bits of nanoseconds."""


class Deadline:
    def __init__(self, seconds: float, stop: threading.Event | None = None) -> None:
        self._seconds = min(seconds, LONGEST_SECONDS)
        self._started = time.monotonic()
        self._stop = stop or threading.Event()
        self._is_interrupted = False
        self.ending = Ending.FINISHED

    def interrupt(self) -> None:
        self._is_interrupted = True

    @contextmanager
    def interrupting_on_error(self) -> Iterator[None]:
        """An error within ends the run, so other threads wind up, and it need not wait for their work."""
        try:
            yield
        except BaseException:
            self.interrupt()
            raise

    @property
    def seconds_left(self) -> float:
        return max(self._started + self._seconds - time.monotonic(), 0)

    def has_passed(self, share: float = 1) -> bool:
        """Whether that share of the time is used up. Ask only where a yes changes what is done: it is recorded."""
        if self._is_interrupted or self._stop.is_set():
            self.ending = Ending.INTERRUPTED
        elif self.seconds_left <= (1 - share) * self._seconds:
            self.ending = Ending.TIME_LIMIT
        else:
            return False
        return True
