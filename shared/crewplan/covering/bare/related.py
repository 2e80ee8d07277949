"""Which columns to drop together, so that others can take their place."""

import numpy as np

from crewplan.covering.bare.model import CoverModel
from crewplan.covering.bare.sifting import Relaxation

TRIES_PER_COLUMN = 10
CHANCE_OF_BEST_RIVAL = 0.15


def related_columns(
    model: CoverModel, relaxation: Relaxation, chosen: list[int], size: int, random: np.random.Generator
) -> set[int]:
    """Chosen columns that stand in the way of promising ones, spreading from the short rows or from any column."""
    holders: list[list[int]] = [[] for _ in model.demand]
    for column in chosen:
        for row in model.columns[column]:
            holders[row].append(column)
    dropped: set[int] = set()
    freed = np.flatnonzero(model.left_by(chosen) > 0).tolist() or [int(random.integers(len(holders)))]
    for _ in range(TRIES_PER_COLUMN * size):
        rivals = model.holders[freed[random.integers(len(freed))]]
        if len(dropped) >= size:
            break
        if not len(rivals):
            continue
        rivals = rivals[np.argsort(relaxation.reduced_costs[rivals], kind="stable")]
        for row in model.columns[rivals[min(random.geometric(CHANCE_OF_BEST_RIVAL), len(rivals)) - 1]]:
            if holders[row] and dropped.isdisjoint(holders[row]):
                dropped.add(column := holders[row][random.integers(len(holders[row]))])
                freed += model.columns[column]
    return dropped
