"""A first plan for CP-SAT to improve on: line after line, the fullest that a beam search finds among the free seats."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from heapq import nsmallest
from typing import NamedTuple

from benchmarks.baselines.cp_sat.graph import Graph, Route
from benchmarks.baselines.cp_sat.links import Link, State
from crewplan.model.clock import DAY, HOUR

BEAM_WIDTH = 12
FULL_FATIGUE_MINUTES = 12 * HOUR
"""About the rest that sheds it."""


class _Label(NamedTuple):
    route: list[Link]
    state: State
    work: int
    """Minutes."""


def greedy_routes(graph: Graph) -> list[Route]:
    """It knows nothing of limits on classes and bases. There are no routes at all if a seat can begin none."""
    onward: dict[int | None, list[Link]] = defaultdict(list)
    openings: dict[int | None, list[Link]] = defaultdict(list)
    for link in graph.links:
        (openings[link.head] if link.tail is None else onward[link.tail]).append(link)

    free, routes = set(range(len(graph.seats))), []
    for seat in sorted(free, key=lambda number: graph.seats[number].activity.start):
        if seat in free and (route := _fullest_route(graph, openings[seat], onward, free)):
            routes.append(route)
            free -= {link.head for link in route}
    return [] if free else routes


def _fullest_route(
    graph: Graph, openings: Sequence[Link], onward: Mapping[int | None, list[Link]], free: set[int]
) -> Route:
    """Of the routes with equally many seats, those go on that have wasted least of their week and are least tired."""

    def waste(label: _Label) -> float:
        idle = label.state.elapsed - label.work - DAY * label.state.had_second_day_off
        return idle + FULL_FATIGUE_MINUTES * label.state.level / graph.max_points

    seats, best, most_work = graph.seats, [], -1
    beam = [_Label([link], state, 0) for link in openings if (state := State(link.base).after(link, seats))]
    while beam:
        reached: dict[tuple[int, str | None, bool], _Label] = {}
        for route, state, work in beam:
            taken = {link.head for link in route}
            for link in onward[route[-1].head]:
                if link.head is None:
                    if work > most_work and state.after(link, seats):
                        best, most_work = [*route, link], work
                elif link.head in free and link.head not in taken and (then := state.after(link, seats)):
                    label = _Label([*route, link], then, work + seats[link.head].minutes)
                    key = link.head, then.base, then.had_second_day_off
                    reached[key] = min(reached.get(key, label), label, key=waste)
        beam = nsmallest(BEAM_WIDTH, reached.values(), key=waste)
    return best
