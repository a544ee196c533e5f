"""The routes, one for each guard, that together collect the most in prizes, by an integer programme."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack, vstack

from planner.arrays import Floats
from planner.solving.budget import Budget
from planner.solving.integer import IntegerProgramme


def best_joint_route(options: Sequence[csr_array], prizes: Floats, budget: Budget) -> tuple[list[int] | None, float]:
    """(a row of each guard's `options`, which are routes by cells, if it found any; the most that any collect)."""
    priced = np.flatnonzero(prizes > 0)
    if not len(priced):
        return [0] * len(options), 0.0
    answers, scale = vstack(options, format="csc")[:, priced], float(prizes.max())
    ends = np.cumsum([0, *(option.shape[0] for option in options)])
    programme = IntegerProgramme()
    programme.add_variables(int(ends[-1]), 0, whole=True)
    programme.add_variables(len(priced), -prizes[priced] / scale)
    programme.add_rows(
        1, 1, csr_array((np.ones(ends[-1]), np.arange(ends[-1]), ends), (len(options), programme.columns))
    )
    programme.add_rows(0, np.inf, hstack([answers.T, -eye_array(len(priced))]))
    found = programme.search(budget)
    most = min(-found.bound * scale, float(prizes.sum()))
    if found.values is None:
        return None, most
    return [int(part.argmax()) for part in np.split(found.values[: ends[-1]], ends[1:-1])], most
