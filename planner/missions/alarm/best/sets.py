"""Families of sets, as the rows of sparse matrices."""

import numpy as np
from scipy.sparse import csr_array

from planner.arrays import Ints
from planner.missions.alarm.best import kernel, team_kernel


def maximal(starts: Ints, members: Ints) -> Ints:
    """The sets `members[starts[n] : starts[n + 1]]` that lie inside no other."""
    starts, members = starts.astype(np.int64), members.astype(np.int64)
    order = np.argsort(-np.diff(starts), kind="stable")
    return np.flatnonzero(kernel.maximal(starts, members, int(members.max(initial=0)) + 1, order))


class Demands:
    """Rows that the chosen columns must each add up to 1 in, and a local search for such columns."""

    def __init__(self, rows: csr_array) -> None:
        self._rows, self._columns = (
            team_kernel.Lines(m.indptr.astype(np.int64), m.indices.astype(np.int64), np.minimum(m.data, 1.0))
            for m in (rows, rows.tocsc())
        )
        self._weight = np.ones(rows.shape[0])

    def meet(self, chosen: Ints, steps: int, rng: np.random.Generator) -> bool:
        """Changes `chosen` in place. Another call goes on from where this one ended."""
        return team_kernel.satisfy(self._rows, self._columns, chosen, self._weight, steps, int(rng.integers(2**31)))
