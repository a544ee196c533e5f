"""A programme with whole variables, on HiGHS. It always minimises."""

from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from planner.arrays import Floats
from planner.solving.budget import Budget
from planner.solving.linear import Programme, Status


class Outcome(NamedTuple):
    values: Floats | None
    """The best solution found, if any."""
    bound: float
    """No solution costs less. Infinite if there is none."""
    finished: bool


class IntegerProgramme(Programme):
    def __init__(self) -> None:
        super().__init__()
        self._set(presolve="on", solver="choose", mip_rel_gap=0.0, mip_abs_gap=1e-9, mip_feasibility_tolerance=1e-8)

    def add_variables(self, count: int, cost: ArrayLike, high: ArrayLike = 1, whole: bool = False) -> None:
        """All come before the first row, and none is below 0."""
        first = self.columns
        self.add_columns(cost, 0, high, np.zeros((0, count)))
        if whole:
            kinds = np.full(count, highspy.HighsVarType.kInteger)
            self._highs.changeColsIntegrality(count, np.arange(first, first + count, dtype=np.int32), kinds)

    def search(self, budget: Budget) -> Outcome:
        if budget.over():
            return Outcome(None, -np.inf, False)
        # The callback sees Stop, and the limit reaches the stages that never call back.
        self._set(time_limit=budget.remaining())
        self._highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(budget.over()))
        self._highs.run()
        self._highs.cbMipInterrupt.clear()
        status, info = self._highs.getModelStatus(), self._highs.getInfo()
        if status == Status.kInfeasible:
            return Outcome(None, np.inf, True)
        found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        sound = status in (Status.kOptimal, Status.kTimeLimit, Status.kInterrupt) and info.mip_dual_bound < np.inf
        return Outcome(
            np.array(self._highs.getSolution().col_value) if found else None,
            float(info.mip_dual_bound) if sound else -np.inf,
            status == Status.kOptimal,
        )
