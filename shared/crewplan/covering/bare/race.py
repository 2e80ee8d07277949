"""What the searches of one model share: the best solution, the bound, and the moment at which all of them stop."""

import math
import threading
import time
from collections.abc import Sequence

from crewplan.covering.bare.model import CoverModel
from crewplan.covering.bare.program import Program
from crewplan.covering.deadline import Deadline

INTERRUPT_EVERY_SECONDS = 0.02


class Race:
    def __init__(self, model: CoverModel, bound: float, deadline: Deadline) -> None:
        self.model, self.bound = model, bound
        self.best: list[int] | None = None
        self.cost = math.inf
        self._deadline = deadline
        self._lock, self._ended = threading.Lock(), threading.Event()
        self._running: set[Program] = set()

    @property
    def seconds_left(self) -> float:
        return 0 if self._ended.is_set() or self.bound >= self.cost else self._deadline.seconds_left

    def offer(self, chosen: Sequence[int]) -> None:
        """Keeps it if it is a solution, and the best so far."""
        cost = self.model.cost_of(chosen)
        with self._lock:
            if cost < self.cost and self.model.is_met_by(chosen):
                self.best, self.cost = sorted(chosen), cost

    def solve(self, program: Program, least_seconds: float = 0) -> int:
        """The solver's status, once it is done or the race has ended."""
        with self._lock:
            self._running.add(program)
        try:
            return program.solve(max(self.seconds_left, least_seconds))
        finally:
            with self._lock:
                self._running.remove(program)

    def ends_within(self, seconds: float) -> bool:
        return self._ended.wait(min(seconds, self.seconds_left)) or not self.seconds_left

    def end(self) -> None:
        """A solver that is only just starting forgets an interruption, so it is repeated."""
        self._ended.set()
        while self._running:
            with self._lock:
                for program in self._running:
                    program.solver.InterruptSolve()
            time.sleep(INTERRUPT_EVERY_SECONDS)
