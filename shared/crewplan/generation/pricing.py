"""What the covering asks of generation, and what it gets back. This is the seam between the two transports."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from crewplan.compiled import dtype_of
from crewplan.generation.kernel.records import Step
from crewplan.model.settings import AirportClass

CLOSED = -np.inf
"""The price of a row that no line may take. Its flight can still be ridden."""

STEP = dtype_of(Step)
"""One activity of a generated line. `Network.line` turns steps back into the model."""


@dataclass(frozen=True)
class Shard:
    """The lines of one type and base that have this local day off, and land at no airport harder than the class."""

    type: str
    base: str
    day_off: int
    airport_class: AirportClass


class Effort(IntEnum):
    """How hard a shard is searched. `EXACT` and `RELAXED` prove a ceiling.

    Under a weekly cap or a law, `EXACT` may miss the best line of a large week, and its ceiling may lie above it.
    """

    QUICK = 0
    BROAD = 1
    THOROUGH = 2
    EXACT = 3
    RELAXED = 4
    """The lines are those that hold the ceiling up. They may break the rules: they serve a bound, never a plan."""


SEARCHING_EFFORTS = tuple(effort for effort in Effort if effort is not Effort.RELAXED)
"""Those that offer legal lines, from the cheapest up."""


@dataclass(frozen=True)
class Prices:
    """A line's value is the sum of its rows' prices, less the cost of its positioning."""

    rows: NDArray[np.float64]
    """One for each row of the type's network: its flights, then the stand-by shifts."""
    positioning_cost: float
    """For each minute."""
    threshold: float
    """Only lines of more value than this are wanted."""
    max_lines: int
    effort: Effort
    followers: NDArray[np.int32] = field(default_factory=lambda: np.zeros(0, np.int32))
    """For each row, the flight that whoever takes it must operate next, in the same duty, or NONE. It may be empty."""


@dataclass(frozen=True)
class Offer:
    """A shard's best lines, best first. Line i is `steps[offsets[i]:offsets[i + 1]]`."""

    ceiling: float
    """No line of the shard has more value. Infinite unless the effort proves one."""
    steps: NDArray[np.void]
    offsets: NDArray[np.int32]


class Pricer(Protocol):
    def price(self, shards: Sequence[Shard], prices: Prices) -> list[Offer]:
        """One offer for each shard, in order. It depends on nothing but the week and the arguments.

        All the shards are of one type. Several threads may call this at once.
        """
