"""`solve_cover`: the paper's zero-one model on columns of the caller's own.

    minimise    c.x
    subject to  Ax = b, or Ax >= b,    x_j in {0, 1}

A dive in its relaxation gives a first solution. Then one thread looks for a proof, by exact searches of a growing core
of the columns, while another looks for better solutions, which make that core smaller.
"""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral, Real

import numpy as np

from crewplan.covering.bare.cores import search_cores
from crewplan.covering.bare.diving import dive
from crewplan.covering.bare.model import CoverModel
from crewplan.covering.bare.neighbourhoods import search_neighbourhoods
from crewplan.covering.bare.race import Race
from crewplan.covering.bare.sifting import Relaxation, Sifter
from crewplan.covering.deadline import Deadline
from crewplan.errors import InputError, NoLegalPlanError, Problem

RELAXING_TIME_SHARE = 0.4
DIVING_TIME_SHARE = 0.5
"""Of what the relaxation leaves."""
HEAD_START_SECONDS = 1
"""Of the exact search. An easy model ends within it, and so always with the same solution."""
LARGEST_TOTAL = 2**36
"""Of the costs as whole numbers; SCIP's tolerances still tell them apart there."""


@dataclass(frozen=True)
class Cover:
    chosen: list[int]
    """Column numbers, in order."""
    cost: float
    lower_bound: float
    """No solution costs less. It equals `cost` where the solution is proven optimal."""


def solve_cover(
    columns: Sequence[Sequence[int]],
    demand: Sequence[int],
    *,
    costs: Sequence[float] | None = None,
    exact: bool = True,
    time_limit: float = 60,
) -> Cover:
    """Choose the cheapest columns that hold row i `demand[i]` times: exactly, or with `exact=False` at least.

    Each column lists its rows, counted from 0, and is chosen at most once. Costs default to 1. After `time_limit`
    seconds the result is the best so far. Raises InputError for a malformed model, and NoLegalPlanError if there is
    no solution or none was found in time.
    """
    deadline = Deadline(time_limit)
    costs = [1] * len(columns) if costs is None else costs
    if problems := list(_faults(columns, demand, costs, time_limit)):
        raise InputError(problems)
    whole_costs, scale, loss = _whole_numbers(costs)
    lists = [list(map(int, rows)) for rows in columns]
    model = CoverModel(lists, np.array(whole_costs, np.int64), np.array(demand, np.int64), bool(exact))
    chosen, lower_bound = _solve(model, deadline)
    cost = sum(costs[column] for column in chosen)
    is_proven = not loss and lower_bound >= sum(whole_costs[column] for column in chosen)
    return Cover(chosen, cost, cost if is_proven else min(cost, lower_bound if scale == 1 else lower_bound / scale))


def _faults(
    columns: Sequence[Sequence[int]], demand: Sequence[int], costs: Sequence[float], time_limit: float
) -> Iterator[Problem]:
    def is_count(value: object, limit: float) -> bool:
        return (type(value) is int or isinstance(value, Integral)) and 0 <= int(value) < limit

    if not 0 < time_limit < math.inf:
        yield Problem(f"the time limit cannot be {time_limit}", "Give a number of seconds above 0")
    if len(costs) != len(columns) or not all(isinstance(cost, Real) and abs(cost) < 1e15 for cost in costs):
        yield Problem(f"the costs are not {len(columns)} finite numbers", "Give one for each column")
    if not all(is_count(count, 2**31) for count in demand):
        yield Problem("a demand is not a whole number from 0", "Give how often each row must be held")
    for number, rows in enumerate(columns):
        if not all(is_count(row, len(demand)) for row in rows) or len(set(rows)) < len(rows):
            yield Problem(f"column {number} is {list(rows)}", f"List different rows from 0 to {len(demand) - 1}")


def _whole_numbers(costs: Sequence[float]) -> tuple[list[int], float, bool]:
    """The costs times a scale, rounded down so that a bound stays one; the scale; and whether that lost anything."""
    exact = [Fraction(cost if type(cost) is int else str(cost)) for cost in costs]
    scale = Fraction(math.lcm(*(cost.denominator for cost in exact)))
    total = sum(map(abs, exact))
    loses = total * scale > LARGEST_TOTAL
    if loses:
        scale = Fraction(LARGEST_TOTAL, math.ceil(total))
    return [math.floor(cost * scale) for cost in exact], float(scale), loses


def _solve(model: CoverModel, deadline: Deadline) -> tuple[list[int], float]:
    sifter = Sifter(model)
    relaxation = sifter.solve(Deadline(RELAXING_TIME_SHARE * deadline.seconds_left))
    race = Race(model, math.ceil(relaxation.bound), deadline)
    start = dive(sifter, relaxation, Deadline(DIVING_TIME_SHARE * deadline.seconds_left))
    race.offer(start)
    with ThreadPoolExecutor(2, thread_name_prefix="cover") as threads:
        try:
            proving = threads.submit(search_cores, race, relaxation)
            improving = threads.submit(_improve, race, relaxation, start)
            next(as_completed([proving, improving])).result()
            if race.bound < race.cost:
                proving.result()  # it has a bound to give when time is up
        finally:
            race.end()
    proving.result()
    improving.result()
    if race.best is None:
        if race.bound == math.inf:
            raise NoLegalPlanError([Problem("no choice of columns meets the demand", "Add columns, or lower it")])
        raise NoLegalPlanError([Problem("no solution was found within the time limit", "Allow more time")])
    return race.best, race.bound


def _improve(race: Race, relaxation: Relaxation, start: list[int]) -> None:
    if race.ends_within(HEAD_START_SECONDS):
        return
    search_neighbourhoods(race, relaxation, start)
