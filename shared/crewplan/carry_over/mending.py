"""Mends a line that a change has touched, in the simple ways that a planner would try first.

A line is a series of trips, each from the base and back. They are put back one by one, for as long as the rules accept
the line. A touched trip follows its flights to their new times. Failing that it loses the least stretch of work around
the change, and transfers close the gap. Failing that too, it is left out.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations_with_replacement, groupby, islice
from typing import NamedTuple

from crewplan.carry_over.fitness import is_fit
from crewplan.generation.network import Network, Route
from crewplan.model.line import Activity, Duty, Kind, Line

TRIES_FOR_A_TRIP = 16
LONGEST_TRIP_TO_CUT = 100
"""In activities. No legal trip comes near it, and the work of cutting grows with its cube."""

Trip = tuple[Duty, ...]


class _Step(NamedTuple):
    duty: int
    """Its duty's place in the trip."""
    was: Activity
    now: Activity | None


def mended(network: Network, line: Line, follow: Callable[[Activity], Activity | None]) -> Line:
    """What can legally stay of the line, which may be no duty at all. `follow` gives an activity as it is now."""
    kept = Line(line.base, (), line.id)
    if not network.rules.is_legal(kept):  # its base is gone
        return kept
    trips = [
        [_Step(number, each, follow(each)) for number, duty in enumerate(trip) for each in duty.activities]
        for trip in _trips(line)
    ]
    for steps in sorted(trips, key=lambda steps: any(step.now != step.was for step in steps)):
        versions = islice(_versions(network, line.base, steps), TRIES_FOR_A_TRIP)
        longer = (Line.folded(line.base, (*kept.duties, *trip), line.id) for trip in versions)
        kept = next((each for each in longer if is_fit(network, each)), kept)
    return kept


def _trips(line: Line) -> Iterator[Trip]:
    first = next((index for index, duty in enumerate(line.duties) if duty.origin == line.base), 0)
    trip: Trip = ()
    for duty in (*line.duties[first:], *line.duties[:first]):
        trip += (duty,)
        if duty.destination == line.base:
            yield trip
            trip = ()


def _versions(network: Network, base: str, steps: Sequence[_Step]) -> Iterator[Trip]:
    """The trip as it is now, if nothing is lost; then with ever more of its work cut out."""
    if all(step.now and step.now.kind is step.was.kind for step in steps):
        yield _duties((step.duty, step.now) for step in steps if step.now)
    if len(steps) > LONGEST_TRIP_TO_CUT:
        return

    changed = [index for index, step in enumerate(steps) if step.now != step.was]
    work = [step.now.minutes if step.now and not step.now.is_positioning else 0 for step in steps]

    def work_lost(cut: tuple[int, int]) -> int:
        return sum(work[slice(*cut)])

    every_cut = combinations_with_replacement(range(len(steps) + 1), 2)
    cuts = [(start, end) for start, end in every_cut if any(start - 1 <= index <= end for index in changed)]
    for lost, equal_cuts in groupby(sorted(cuts, key=work_lost), key=work_lost):
        if lost < sum(work):
            trips = dict.fromkeys(_joined(network, base, (*steps[:start], *steps[end:])) for start, end in equal_cuts)
            yield from sorted(filter(None, trips), key=lambda trip: Line(base, trip).positioning_minutes)


def _joined(network: Network, base: str, steps: Sequence[_Step]) -> Trip | None:
    """The steps with new transfers in the duties that changed, or None if there is no way across some gap.

    A transfer home closes the duty before a gap, and any other opens the duty after it.
    """

    def route(origin: str, destination: str) -> Route | None:
        minutes = network.week.transfer_minutes(origin, destination, base)
        return Route(origin, destination, minutes) if minutes else None

    changed = {step.duty for step in steps if step.now != step.was}
    left = [(duty, now) for duty, was, now in steps if now and not (was.kind is Kind.TRANSFER and duty in changed)]
    joined: list[tuple[int, Activity]] = []
    for following in (*left, None):
        place = joined[-1][1].destination if joined else base
        target = following[1].origin if following else base
        if place not in (target, base) and (target == base or not route(place, target)):
            if not (home := route(place, base)):
                return None
            duty, last = joined[-1]
            ready = last.end + network.rules.limits.min_connection_minutes
            joined.append((duty, home.taken(network.transfer_start(place, ready, 1))))
            place = base
        if following:
            if place != target:
                if not (out := route(place, target)):
                    return None
                joined.append((following[0], out.taken(network.last_transfer(out, following[1].start))))
            joined.append(following)
    return _duties(joined)


def _duties(numbered: Iterable[tuple[int, Activity]]) -> Trip:
    by_duty = groupby(numbered, key=lambda pair: pair[0])
    return tuple(Duty(tuple(activity for _, activity in pairs)) for _, pairs in by_duty)
