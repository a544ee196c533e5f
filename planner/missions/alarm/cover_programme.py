"""The fewest posts that reach every target, by an integer programme."""

import math

import numpy as np
from scipy.sparse import csr_array

from planner.arrays import Ints
from planner.solving.budget import Budget
from planner.solving.integer import IntegerProgramme


def least_cover(reach: csr_array, below: int, budget: Budget) -> tuple[Ints | None, int]:
    """(rows of `reach`, fewer than `below`, that touch every column, if it found any; the fewest that there can be)."""
    programme = IntegerProgramme()
    programme.add_variables(reach.shape[0], 1, whole=True)
    programme.add_rows(1, np.inf, (reach > 0).T)
    programme.add_rows(0, below - 1, np.ones((1, reach.shape[0])))
    found = programme.search(budget)
    least = math.ceil(min(below, max(1.0, found.bound - 1e-6)))
    return None if found.values is None else np.flatnonzero(found.values > 0.5), least
