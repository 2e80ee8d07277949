"""Made-up weeks of a scheduled airline: single legs of one type and rank, through up to three hubs.

    python -m benchmarks.scheduled LEGS FOLDER [--seed N]

A circuit is seven days of flying that ends where it began. Seven aircraft fly it, each starting on another weekday, so
the timetable repeats daily, but for the trips that are dropped. An aircraft spends the night wherever the evening finds
it, which is an outstation on about four nights in ten.
"""

import argparse
import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cache
from itertools import count, pairwise
from pathlib import Path

from crewplan.model.airports import Airport, find_airport
from crewplan.model.clock import DAY, HOUR, WEEK
from crewplan.model.programme import Flight, Programme
from crewplan.model.settings import Settings
from crewplan.reports.plain_form import plain_form

WEEK_OF = date(2026, 7, 6)
TYPE = "B738"
HUB_SHARES = {"ORD": 0.55, "DFW": 0.3, "CLT": 0.15}
SPOKES = """
    LGA LAX ATL DCA DEN BOS MCO MSP LAS PHX SFO MIA DTW PHL SEA STL IAH BNA AUS EWR TPA MCI SAN RDU CLE MSY SLC IND PIT
    CMH FLL SAT BWI CVG PDX MKE OMA JAX RSW BDL MEM OKC SDF BUF ABQ RIC TUL CHS SMF DSM ORF GRR ELP BHM TUS SAV LIT ROC
    PBI SYR TYS MSN ALB PVD ICT GSO XNA GSP COS BOI PNS DAY LEX PWM RNO HSV FSD MYR BTV CID
""".split()  # noqa: SIM905
"""The busiest first."""

LEGS_FOR_EACH_HUB, FEWEST_SPOKES, LEGS_FOR_EACH_SPOKE = 100, 12, 35
HUB_TO_HUB_CHANCE, OTHER_HUB_CHANCE, DROPPED_SHARE = 0.08, 0.25, 0.06
FIRST_DEPARTURE, LAST_DEPARTURE, MORNING_WAVE = 6 * HOUR, 21 * HOUR + 30, 150
"""In local time."""
TAXI_AND_CLIMB_MINUTES, KM_PER_MINUTE = 40, 12.5
SHORTEST_TURN, MEAN_WAIT = 40, 25

Trip = list[Flight]
"""From a hub to a hub, by way of at most one spoke."""


def hubs_for(legs: int) -> list[str]:
    return list(HUB_SHARES)[: 1 + legs // LEGS_FOR_EACH_HUB]


def scheduled_week(legs: int, seed: int = 0) -> Programme:
    """A week of `legs` legs. A small one may have one fewer, since trips are dropped whole."""
    draw, hubs = random.Random(seed), hubs_for(legs)
    spokes = SPOKES[: FEWEST_SPOKES + legs // LEGS_FOR_EACH_SPOKE]
    trips: list[Trip] = []
    rotations = _rotations(draw, hubs, spokes)
    while sum(map(len, trips)) * (1 - DROPPED_SHARE) < legs:
        trips += next(rotations)

    crossings = [trip for trip in trips if len(trip) == 2 and trip[0].origin != trip[1].destination]
    if crossings and (sum(map(len, trips)) - legs) % 2:
        _fly_direct(crossings[0])
    flights = [flight for trip in trips for flight in trip]
    returns = [trip for trip in trips if trip[0].origin == trip[-1].destination]
    dropped = {flight for trip in draw.sample(returns, (len(flights) - legs + 1) // 2) for flight in trip}
    kept = sorted(set(flights) - dropped, key=lambda flight: (flight.start, flight.number))
    return Programme(tuple(kept), WEEK_OF)


def write_week(folder: Path, legs: int, seed: int = 0) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "programme.csv").write_text(plain_form(scheduled_week(legs, seed)))
    settings = f"week_of = {WEEK_OF}\nbases = {hubs_for(legs)}\ntypes.{TYPE}.crew = {{ captain = 1 }}\n"
    (folder / "airline.toml").write_text(settings.replace("'", '"'))
    return folder


def _fly_direct(trip: Trip) -> None:
    stops = (trip[0].origin, trip[-1].destination)
    trip[:] = [replace(trip[0], stops=stops, minutes=_block_minutes(*stops))]


def _rotations(draw: random.Random, hubs: Sequence[str], spokes: Sequence[str]) -> Iterator[list[Trip]]:
    """The week of one aircraft after another, without end."""
    numbers, tails = count(100), count(100)
    while True:
        circuit = list(_circuit(draw, hubs, spokes, numbers))
        for shift in range(0, WEEK, DAY):
            tail = f"N{next(tails)}CW"
            yield [[replace(leg, tail=tail, start=(leg.start + shift) % WEEK) for leg in trip] for trip in circuit]


def _circuit(draw: random.Random, hubs: Sequence[str], spokes: Sequence[str], numbers: Iterator[int]) -> Iterator[Trip]:
    home = place = _some_hub(draw, hubs)
    first = ready = _departure(draw, home, -_airport(home).utc_offset)
    while True:
        # The last two days are for getting home.
        is_free = ready < first + WEEK - 2 * DAY
        stops = _route(draw, place, hubs, spokes) if is_free else (place, _some_spoke(draw, spokes), home)
        trip = []
        for leg in pairwise(stops):
            start = _departure(draw, leg[0], ready)
            trip.append(Flight(f"CW{next(numbers)}", TYPE, leg, start, _block_minutes(*leg)))
            ready = trip[-1].end + SHORTEST_TURN + 5 * round(draw.expovariate(5 / MEAN_WAIT))
        if ready > first + WEEK:
            return
        yield trip
        place = stops[-1]


def _route(draw: random.Random, hub: str, hubs: Sequence[str], spokes: Sequence[str]) -> tuple[str, ...]:
    other = _some_hub(draw, hubs)
    if other != hub and draw.random() < HUB_TO_HUB_CHANCE:
        return hub, other
    return hub, _some_spoke(draw, spokes), other if draw.random() < OTHER_HUB_CHANCE else hub


def _some_hub(draw: random.Random, hubs: Sequence[str]) -> str:
    return draw.choices(hubs, [HUB_SHARES[hub] for hub in hubs])[0]


def _some_spoke(draw: random.Random, spokes: Sequence[str]) -> str:
    return draw.choices(spokes, [1 / (rank + 8) for rank in range(len(spokes))])[0]


def _departure(draw: random.Random, airport: str, ready: int) -> int:
    """At once by day, else in the next morning's wave."""
    local = (ready + _airport(airport).utc_offset) % DAY
    if FIRST_DEPARTURE <= local <= LAST_DEPARTURE:
        return ready
    return ready + (FIRST_DEPARTURE - local) % DAY + 5 * draw.randrange(MORNING_WAVE // 5)


def _block_minutes(origin: str, destination: str) -> int:
    km = _airport(origin).km_to(_airport(destination))
    assert km is not None
    return round(TAXI_AND_CLIMB_MINUTES + km / KM_PER_MINUTE)


@cache
def _airport(code: str) -> Airport:
    airport = find_airport(code, Settings(), WEEK_OF)
    assert airport is not None
    return airport


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("legs", type=int)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    write_week(arguments.folder, arguments.legs, arguments.seed)


if __name__ == "__main__":
    main()
