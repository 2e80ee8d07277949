"""A first choice of columns: fix those that the relaxation takes most of, solve it again, and so on."""

import numpy as np

from crewplan.covering.bare.sifting import Relaxation, Sifter
from crewplan.covering.deadline import Deadline

SURE_AMOUNT = 0.9
TOLERANCE = 1e-6


def dive(sifter: Sifter, relaxation: Relaxation, deadline: Deadline) -> list[int]:
    """It never exceeds an exact demand. It leaves rows short at a dead end, or if time runs out."""
    model, amounts = sifter.model, relaxation.amounts
    while True:
        taken = np.flatnonzero((amounts > TOLERANCE) & model.can_join(sifter.fixed))
        if not len(taken):
            return sifter.fixed
        taken = taken[np.argsort(-amounts[taken], kind="stable")]
        # Unless a fractional column is among them, the relaxation stays as it is.
        count = max(
            np.count_nonzero(amounts[taken] >= SURE_AMOUNT), np.count_nonzero(amounts[taken] > 1 - TOLERANCE) + 1
        )
        left = model.left_by(sifter.fixed)
        for column in taken[:count].tolist():
            rows = list(model.columns[column])
            if not model.exact or (left[rows] > 0).all():
                left[rows] -= 1
                sifter.fix([column])
        amounts = sifter.solve(deadline).amounts
