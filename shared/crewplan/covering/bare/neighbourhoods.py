"""Betters a choice of columns by dropping related ones, and having SCIP meet the demand that they leave."""

import numpy as np

from crewplan.covering.bare.model import SHORTFALL_COST, CoverModel, Whole
from crewplan.covering.bare.program import SCIP, Program
from crewplan.covering.bare.race import Race
from crewplan.covering.bare.related import related_columns
from crewplan.covering.bare.sifting import Relaxation

FIRST_SIZE = 15
SIZE_STEP = 1.05
COLUMNS_PER_ROW = 10
SHALLOW_SCIP = f"{SCIP}separating/maxroundsroot = 0\nlimits/totalnodes = 30"


def search_neighbourhoods(race: Race, relaxation: Relaxation, chosen: list[int]) -> None:
    """`chosen` may leave rows short. Neighbourhoods grow while SCIP settles them without a gain, and else shrink."""
    model, random = race.model, np.random.default_rng(0)
    size: float = FIRST_SIZE
    while race.seconds_left:
        if race.best is not None and race.cost < _penalised_cost(model, chosen):
            chosen = race.best
        dropped = related_columns(model, relaxation, chosen, round(size), random)
        found, is_settled = _refilled(race, relaxation, chosen, dropped)
        gain = _penalised_cost(model, chosen) - _penalised_cost(model, found)
        if gain >= 0:
            chosen = found
            race.offer(chosen)
        if gain <= 0:
            size = min(max(size * SIZE_STEP if is_settled else size / SIZE_STEP, 2), len(chosen) + 2)


def _penalised_cost(model: CoverModel, chosen: list[int]) -> int:
    return model.cost_of(chosen) + SHORTFALL_COST * model.dearest * int(model.left_by(chosen).clip(0).sum())


def _refilled(race: Race, relaxation: Relaxation, chosen: list[int], dropped: set[int]) -> tuple[list[int], bool]:
    """The best choice found that keeps all but the dropped columns, and whether SCIP saw the search through."""
    model = race.model
    kept = [column for column in chosen if column not in dropped]
    left = model.left_by(kept).clip(0)
    usable = relaxation.best_first(model.can_join(kept) & relaxation.could_beat(race.cost + 1))
    if (left <= 1).all():
        usable = _without_twins(model, usable, left)
    columns = sorted({*usable[: COLUMNS_PER_ROW * np.count_nonzero(left)].tolist(), *dropped})
    program = Program(model.restricted(columns, left), "SCIP", SHALLOW_SCIP, is_linear=False)
    program.add(range(len(columns)))
    if model.is_met_by(chosen):
        program.solver.SetHint(list(program.amounts.values()), [float(column in dropped) for column in columns])
    else:
        program.allow_shortfall(np.flatnonzero(left).tolist())
    status = race.solve(program)
    if status not in (program.solver.OPTIMAL, program.solver.FEASIBLE):
        return chosen, False
    return kept + [columns[each] for each in np.flatnonzero(program.values() > 0.5)], status == program.solver.OPTIMAL


def _without_twins(model: CoverModel, columns: Whole, left: Whole) -> Whole:
    """Of columns that are alike in cost and on the rows left, the first. The others would crowd out useful ones."""
    fingerprints = model.costs + model.column_sums(left * np.random.default_rng(0).random(len(left)))
    _, firsts = np.unique(fingerprints[columns], return_index=True)
    return columns[np.sort(firsts)]
