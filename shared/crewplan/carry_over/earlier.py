"""What a search inherits from an earlier plan: the lines that can stay, and a guess at each row's weight."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from crewplan.carry_over.changes import Changes
from crewplan.carry_over.fitness import is_fit
from crewplan.carry_over.mending import mended
from crewplan.compiled import Floats
from crewplan.generation.network import Network
from crewplan.model.line import Activity, Kind, Line
from crewplan.model.plan import Group
from crewplan.model.week import Week
from crewplan.staffing.demand import Demand


@dataclass(frozen=True, eq=False)
class Earlier:
    lines: tuple[Line, ...]
    """Each is legal and takes a row. Together they exceed no row's seats, and no limit on a class or a base."""
    weights: Floats
    """For each row, the part of the earlier bound that its seats account for; NaN where that is unknown."""
    gap: int
    """How many members the earlier plan had above its bound."""


def carried_over(network: Network, demand: Demand, group: Group) -> Earlier:
    """The group's times count from the network's week. Lines that can stay whole have first call on the seats."""
    changes, places = Changes(network.week, group), _Places(network.week, demand)
    touched = []
    for line in group.lines:
        if not (places.has_seats(line) and is_fit(network, line) and places.take(line)):
            touched.append(line)

    def follow(activity: Activity) -> Activity | None:
        now = changes.successor(activity)
        if now is None or now.is_positioning or places.has_seat(now):
            return now
        return replace(now, kind=Kind.DEADHEAD) if now.kind is Kind.FLIGHT else None

    for line in touched:
        places.take(mended(network, line, follow))
    return Earlier(
        tuple(places.lines), _weights(network, demand, group, changes), max(group.headcount - group.lower_bound, 0)
    )


def _seats(demand: Demand) -> Counter[Activity]:
    flights = {Activity.aboard(flight, Kind.FLIGHT, flight.start): seats for flight, seats in demand.seats.items()}
    return Counter({**flights, **demand.standby})


def _work(line: Line) -> Iterator[Activity]:
    return (activity.folded() for activity in line.activities if not activity.is_positioning)


class _Places:
    """What is left of a demand while lines are taken."""

    def __init__(self, week: Week, demand: Demand) -> None:
        self.lines: list[Line] = []
        self._week, self._seats = week, _seats(demand)
        self._cleared, self._stationed = dict(demand.cleared), dict(demand.stationed)

    def has_seat(self, activity: Activity) -> bool:
        return self._seats[activity.folded()] > 0

    def has_seats(self, line: Line) -> bool:
        work = list(_work(line))
        return bool(work) and all(map(self.has_seat, work))

    def take(self, line: Line) -> bool:
        """Whether there was a place for the line."""
        classes = [each for each in self._cleared if self._week.line_class(line) >= each]
        has_member = self._stationed.get(line.base, 1) and all(self._cleared[each] for each in classes)
        if not (has_member and self.has_seats(line)):
            return False
        self.lines.append(line)
        self._seats.subtract(_work(line))
        for each in classes:
            self._cleared[each] -= 1
        if line.base in self._stationed:
            self._stationed[line.base] -= 1
        return True


def _weights(network: Network, demand: Demand, group: Group, changes: Changes) -> Floats:
    """A plan lists no weight of 0, and none can exceed its lines. A row keeps its weight for each seat."""
    weights = np.full(len(network.rows), np.nan)
    stated = {weight.activity.folded(): weight.members for weight in group.weights}
    seats = _seats(demand)
    for activity, held in Counter(each for line in group.lines for each in _work(line)).items() if stated else ():
        now, members = changes.successor(activity), stated.get(activity, 0)
        if now and (row := now.folded()) in network.row_of and 0 <= members <= group.headcount:
            weights[network.row_of[row]] = members * seats[row] / held
    return weights
