"""Betters a choice of columns by dropping related ones, and having SCIP meet the demand that they leave."""

import numpy as np

from crewplan.covering.bare.model import SHORTFALL_COST, CoverModel
from crewplan.covering.bare.program import Program
from crewplan.covering.bare.race import Race
from crewplan.covering.bare.sifting import Relaxation

FIRST_SIZE = 15
SIZE_STEP = 1.05
COLUMNS_PER_ROW = 30
NODES = 30
QUICK_SCIP = f"""
misc/catchctrlc = FALSE
limits/totalnodes = {NODES}
presolving/maxrestarts = 0
propagating/probing/maxprerounds = 0
separating/maxrounds = 0
separating/maxroundsroot = 0
branching/relpscost/maxreliable = 1
branching/relpscost/inititer = 20
"""


def search_neighbourhoods(race: Race, relaxation: Relaxation, chosen: list[int]) -> None:
    """`chosen` may leave rows short. Neighbourhoods grow while SCIP settles them without a gain, and else shrink."""
    model, random = race.model, np.random.default_rng(0)
    size: float = FIRST_SIZE
    while race.seconds_left:
        if race.best is not None and race.cost < _penalised_cost(model, chosen):
            chosen = race.best
        dropped = _related(model, relaxation, chosen, round(size), random)
        found, is_settled = _refilled(race, relaxation, chosen, dropped)
        gain = _penalised_cost(model, chosen) - _penalised_cost(model, found)
        if gain >= 0:
            chosen = found
            race.offer(chosen)
        if gain <= 0:
            size = min(max(size * SIZE_STEP if is_settled else size / SIZE_STEP, 2), len(chosen) + 2)


def _penalised_cost(model: CoverModel, chosen: list[int]) -> int:
    return model.cost_of(chosen) + SHORTFALL_COST * model.dearest * int(model.left_by(chosen).clip(0).sum())


def _related(
    model: CoverModel, relaxation: Relaxation, chosen: list[int], size: int, random: np.random.Generator
) -> set[int]:
    """Chosen columns that stand in the way of promising ones, spreading from the short rows or from any column."""
    holders: list[list[int]] = [[] for _ in model.demand]
    for column in chosen:
        for row in model.columns[column]:
            holders[row].append(column)
    dropped: set[int] = set()
    freed = np.flatnonzero(model.left_by(chosen) > 0).tolist() or [int(random.integers(len(holders)))]
    for _ in range(10 * size):
        rivals = model.holders[freed[random.integers(len(freed))]]
        if len(dropped) >= size:
            break
        if not len(rivals):
            continue
        rivals = rivals[np.argsort(relaxation.reduced_costs[rivals], kind="stable")]
        for row in model.columns[rivals[min(random.geometric(0.15), len(rivals)) - 1]]:
            if holders[row] and dropped.isdisjoint(holders[row]):
                dropped.add(column := holders[row][random.integers(len(holders[row]))])
                freed += model.columns[column]
    return dropped


def _refilled(race: Race, relaxation: Relaxation, chosen: list[int], dropped: set[int]) -> tuple[list[int], bool]:
    """The best choice found that keeps all but the dropped columns, and whether SCIP saw the search through."""
    model = race.model
    kept = [column for column in chosen if column not in dropped]
    left = model.left_by(kept).clip(0)
    usable = np.flatnonzero(model.can_join(kept) & relaxation.could_beat(race.cost + 1))
    usable = usable[np.argsort(relaxation.reduced_costs[usable], kind="stable")]
    columns = sorted({*usable[: COLUMNS_PER_ROW * np.count_nonzero(left)].tolist(), *dropped})
    program = Program(model.restricted(columns, left), "SCIP", QUICK_SCIP, is_linear=False)
    program.add(range(len(columns)))
    if model.is_met_by(chosen):
        program.solver.SetHint(list(program.amounts.values()), [float(column in dropped) for column in columns])
    else:
        program.allow_shortfall(np.flatnonzero(left).tolist())
    status = race.solve(program)
    if status not in (program.solver.OPTIMAL, program.solver.FEASIBLE):
        return chosen, False
    return kept + [columns[each] for each in np.flatnonzero(program.values() > 0.5)], status == program.solver.OPTIMAL
