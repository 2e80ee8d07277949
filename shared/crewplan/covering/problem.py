"""The paper's zero-one model for one aircraft type and rank.

With x_j the number of members who hold line j:

    minimise    sum of x_j
    subject to  sum of x_j over the lines that take row i  =  b_i     for each flight and stand-by shift
                sum of x_j over the lines of class c or harder <= q_c for each class that not all are cleared for
                sum of x_j over the lines of base k <= m_k            for each base whose members are given

A line can nearly always give up a row and stay legal: it rides the flight as a deadhead, or skips the shift. For
those rows "at least b_i" is as good as "exactly b_i". The exception is a flight that tires a passenger more than
its crew, as a reinforced one does.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crewplan.covering.columns import Columns
from crewplan.generation.network import Network
from crewplan.model.line import Line
from crewplan.model.settings import AIRPORT_CLASSES
from crewplan.staffing.demand import Demand


@dataclass(frozen=True, eq=False)
class Need:
    """The right-hand side of the model, or what is left of it once some lines are fixed."""

    seats: NDArray[np.int64]
    """For each row."""
    room: NDArray[np.int64]
    """For each limited class, then each limited base, how many more lines it allows. Negative if there are too many."""


class Score(NamedTuple):
    """Of a set of lines. Less is better, and the earlier field decides."""

    empty_seats: int
    excess_lines: int
    headcount: int
    positioning: float

    @property
    def is_legal(self) -> bool:
        return self.empty_seats == self.excess_lines == 0


class Problem:
    def __init__(self, network: Network, demand: Demand) -> None:
        self.network = network
        self.demand = demand
        self.row_count = len(network.rows)
        seats = [demand.seats.get(flight, 0) for flight in network.flights]
        seats += (demand.standby.get(shift, 0) for shift in network.rows[len(seats) :])
        limited = sorted(demand.cleared)
        room = [*(demand.cleared[each] for each in limited), *demand.stationed.values()]
        self.need = Need(np.array(seats, np.int64), np.array(room, np.int64))
        self.limited_bases = list(demand.stationed)
        self.limited_classes = np.array([AIRPORT_CLASSES.index(each) for each in limited], np.int32)

        self.riding_minutes = np.zeros(self.row_count)
        """The positioning that a line gains by giving up the row; infinite where that could make it illegal."""
        self.riding_minutes[: len(network.flights)] = [
            flight.minutes if network.is_no_harder_to_ride(flight) else np.inf for flight in network.flights
        ]
        just_easier = [AIRPORT_CLASSES[index - 1] for index in self.limited_classes if index > 0]
        self.shards = network.shards([*just_easier, AIRPORT_CLASSES[-1]])
        self._fingerprints = np.random.default_rng(0).integers(
            1 << 63, size=self.row_count + len(self.limited_bases), dtype=np.uint64
        )

    def usage(self, columns: Columns) -> NDArray[np.bool_]:
        """For each column and each limit of `Need.room`, whether the column counts against it."""
        by_class = columns.highest(self.network.row_classes)[:, np.newaxis] >= self.limited_classes
        return np.hstack([by_class, self._by_limited_base(columns)])

    def _by_limited_base(self, columns: Columns) -> NDArray[np.bool_]:
        if not self.limited_bases:
            return np.zeros((len(columns), 0), bool)
        bases = np.array([itinerary.base for itinerary in columns.itineraries], str)
        return np.asarray(bases[:, np.newaxis] == self.limited_bases)

    def left_after(self, need: Need, lines: Columns) -> Need:
        return Need(need.seats - lines.cover(self.row_count), need.room - self.usage(lines).sum(axis=0))

    def score(self, need: Need, lines: Columns) -> Score:
        left = self.left_after(need, lines)
        return Score(int(left.seats.sum()), int(-left.room.clip(max=0).sum()), len(lines), lines.positioning.sum())

    def fingerprints(self, columns: Columns) -> NDArray[np.uint64]:
        """Equal for columns with the same rows and limits. A chance collision only costs the pool a column."""
        of_bases = self._by_limited_base(columns) @ self._fingerprints[self.row_count :]
        return columns.total(self._fingerprints) + of_bases

    def distinct(self, columns: Columns) -> Columns:
        return columns[np.unique(self.fingerprints(columns), return_index=True)[1]]

    def without_surplus(self, need: Need, lines: Columns) -> Columns:
        """Where the lines take a row more often than it is needed, the later ones give it up."""
        order = np.argsort(lines.rows, kind="stable")
        turn = np.empty(len(order), np.intp)
        turn[order] = np.arange(len(order)) - np.searchsorted(lines.rows[order], lines.rows[order])
        return lines.keeping(turn < need.seats[lines.rows], self.riding_minutes)[0]

    def columns(self, lines: Sequence[Line]) -> Columns:
        rows = [[self.network.row_at(each) for each in line.activities if not each.is_positioning] for line in lines]
        return Columns.of(
            np.fromiter(map(len, rows), np.int32),
            np.fromiter(chain.from_iterable(rows), np.int32),
            np.array([line.positioning_minutes for line in lines], np.float64),
            np.fromiter(lines, object),
        )

    def line(self, columns: Columns, column: int) -> Line:
        """The model's form of a column, which rides the flights and skips the shifts that it has given up."""
        itinerary = columns.itineraries[column]
        kept = set(columns.rows_of(column).tolist())
        line = itinerary if isinstance(itinerary, Line) else self.network.line(itinerary.base, itinerary.steps)
        work = (activity for activity in line.activities if not activity.is_positioning)
        return line.giving_up([activity for activity in work if self.network.row_at(activity) not in kept])
