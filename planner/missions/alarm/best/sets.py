"""Families of sets, as the rows of sparse matrices."""

import numpy as np
from scipy.sparse import csr_array

from planner.arrays import Floats, Ints
from planner.missions.alarm.best import kernel, team_kernel


def maximal(starts: Ints, members: Ints) -> Ints:
    """The sets `members[starts[n] : starts[n + 1]]` that lie inside no other."""
    starts, members = starts.astype(np.int64), members.astype(np.int64)
    order = np.argsort(-np.diff(starts), kind="stable")
    return np.flatnonzero(kernel.maximal(starts, members, int(members.max(initial=0)) + 1, order))


class Demands:
    """Rows in each of which the chosen columns must add up to its need, and a local search for such columns."""

    def __init__(self, rows: csr_array, plain: int) -> None:
        """The first rows are `plain`: their entries are 1, and their needs 1 or 0."""
        self._plain = plain
        self._rows, self._columns = (
            team_kernel.Lines(m.indptr.astype(np.int32, copy=False), m.indices.astype(np.int32, copy=False), m.data)
            for m in (rows, rows.tocsc())
        )
        self._weight = np.ones(rows.shape[0])

    def meet(self, chosen: Ints, steps: int, rng: np.random.Generator, need: Floats | None = None) -> bool:
        """Changes `chosen` in place. Another call goes on from where this one ended. The usual need is 1."""
        need = np.ones(len(self._weight)) if need is None else need
        return team_kernel.satisfy(
            self._rows, self._columns, self._plain, need, chosen, self._weight, steps, int(rng.integers(2**31))
        )
