"""Solves crew problems of Beasley's OR-Library with `solve_cover`, and with a plain CP-SAT call for as long.

    python -m benchmarks.or_library FOLDER [--only NAME ...] [--seconds 60] [--no-baseline]

FOLDER holds the files as the library names them, such as sppnw41.txt; those that it lacks are passed over. Both
solvers get the same columns and two threads. A time includes building the solver's model, but not reading the file.
"""

import argparse
import math
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ortools.sat.python import cp_model

from crewplan import Cover, NoLegalPlanError, solve_cover

THREADS = 2


class Model(NamedTuple):
    columns: list[list[int]]
    demand: list[int]
    costs: list[int]
    exact: bool


class Case(NamedTuple):
    name: str
    file: str
    best: int
    crews: int | None = None
    """Of a crew scheduling file: the number that must be used. Without it, the aim is the fewest."""


CASES = (
    Case("sppnw41", "sppnw41", 11307),
    Case("sppnw01", "sppnw01", 114852),
    Case("sppaa01", "sppaa01", 56137),
    Case("rail507", "rail507", 174),
    # The fewest crews are not published figures: they are optima over all paths.
    Case("csp50-fewest", "csp50", 27),
    Case("csp200-fewest", "csp200", 84),
    Case("csp500-fewest", "csp500", 182),
    Case("csp50-27", "csp50", 3139, crews=27),
    Case("csp200-93", "csp200", 6914, crews=93),
    Case("csp500-204", "csp500", 13302, crews=204),
)


def read_model(folder: Path, case: Case) -> Model:
    numbers = map(int, (folder / f"{case.file}.txt").read_text().split())
    if case.file.startswith("csp"):
        return _paths_model(numbers, case.crews)
    rows, count = islice(numbers, 2)
    costs, columns = [], []
    for cost in islice(numbers, count):
        costs.append(cost)
        columns.append([row - 1 for row in islice(numbers, next(numbers))])
    return Model(columns, [1] * rows, costs, exact=case.file.startswith("spp"))


def _paths_model(numbers: Iterator[int], crews: int | None) -> Model:
    """A column for each path of tasks within the time limit. One more row, which all hold, counts the crews."""
    tasks, limit = islice(numbers, 2)
    starts, ends = zip(*((next(numbers), next(numbers)) for _ in range(tasks)), strict=True)
    arcs = defaultdict(list)
    for before, after, cost in zip(numbers, numbers, numbers, strict=True):
        arcs[before - 1].append((after - 1, cost))

    def paths(path: list[int], cost: int) -> Iterator[tuple[list[int], int]]:
        if ends[path[-1]] - starts[path[0]] <= limit:
            yield path, cost
            for task, step in arcs[path[-1]]:
                yield from paths([*path, task], cost + step)

    found = [each for task in range(tasks) for each in paths([task], 0)]
    if crews is None:
        return Model([path for path, _ in found], [1] * tasks, [1] * len(found), exact=True)
    return Model([[*path, tasks] for path, _ in found], [1] * tasks + [crews], [cost for _, cost in found], exact=True)


def by_crewplan(model: Model, seconds: float) -> Cover | None:
    try:
        return solve_cover(model.columns, model.demand, costs=model.costs, exact=model.exact, time_limit=seconds)
    except NoLegalPlanError:
        return None


def by_cp_sat(model: Model, seconds: float) -> Cover | None:
    program = cp_model.CpModel()
    taken = [program.new_bool_var("") for _ in model.columns]
    holders: list[list[cp_model.IntVar]] = [[] for _ in model.demand]
    for variable, rows in zip(taken, model.columns, strict=True):
        for row in rows:
            holders[row].append(variable)
    for variables, demand in zip(holders, model.demand, strict=True):
        program.add_linear_constraint(cp_model.LinearExpr.sum(variables), demand, demand if model.exact else len(taken))
    program.minimize(cp_model.LinearExpr.weighted_sum(taken, model.costs))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, THREADS
    if solver.solve(program) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    chosen = [column for column, variable in enumerate(taken) if solver.value(variable)]
    return Cover(chosen, round(solver.objective_value), math.ceil(solver.best_objective_bound - 1e-6))


def measure(solve: Callable[[Model, float], Cover | None], model: Model, seconds: float) -> list[object]:
    started, cpu_before = time.perf_counter(), time.process_time()
    cover = solve(model, seconds)
    times = [f"{time.perf_counter() - started:.1f}", f"{time.process_time() - cpu_before:.1f}"]
    if cover is None:
        return ["none", "", *times]
    held = Counter(row for column in cover.chosen for row in model.columns[column])
    if (
        any(held[row] != demand if model.exact else held[row] < demand for row, demand in enumerate(model.demand))
        or len(set(cover.chosen)) < len(cover.chosen)
        or sum(model.costs[column] for column in cover.chosen) != cover.cost
    ):
        raise SystemExit(f"{solve.__name__} gave a wrong answer")
    return [cover.cost, cover.lower_bound, *times]


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", metavar="NAME", choices=[case.name for case in CASES])
    parser.add_argument("--seconds", type=float, default=60, help="for each solver on each problem")
    parser.add_argument("--no-baseline", action="store_true", help="leave CP-SAT out")
    arguments = parser.parse_args(argv)
    wanted = (case for case in CASES if case.name in (arguments.only or [case.name]))
    cases = [case for case in wanted if (arguments.folder / f"{case.file}.txt").is_file()]
    if not cases:
        parser.error(f"{arguments.folder} holds none of the files")

    solvers = {"`solve_cover`": by_crewplan} | ({} if arguments.no_baseline else {"CP-SAT": by_cp_sat})
    titles = ["rows", "columns", "best known", *(each for name in solvers for each in (name, "bound", "s", "CPU s"))]
    print(f"| problem | {' | '.join(titles)} |\n|---|{'--:|' * len(titles)}")
    for case in cases:
        model = read_model(arguments.folder, case)
        cells: list[object] = [case.name, len(model.demand), len(model.columns), case.best]
        for solve in solvers.values():
            cells += measure(solve, model, arguments.seconds)
        print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main()
