"""A linear programme that grows between solves, on HiGHS. It always minimises."""

from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_array, csr_array

from planner.arrays import Floats
from planner.solving.budget import Budget

PRIMAL, DUAL = 4, 1
Status = highspy.HighsModelStatus


class Answer(NamedTuple):
    values: Floats
    reduced_costs: Floats
    duals: Floats


class Programme:
    def __init__(self, tolerance: float = 1e-7) -> None:
        self._highs = highspy.Highs()
        self.infeasible = False
        self._set(output_flag=False, presolve="off", solver="simplex")
        self._set(primal_feasibility_tolerance=tolerance, dual_feasibility_tolerance=tolerance)

    @property
    def rows(self) -> int:
        return int(self._highs.getNumRow())

    @property
    def columns(self) -> int:
        return int(self._highs.getNumCol())

    def add_columns(self, cost: ArrayLike, low: ArrayLike, high: ArrayLike, entries: object) -> None:
        """`entries` is a dense or sparse matrix with a column for each new one."""
        matrix = csc_array(entries, dtype=float)
        n = matrix.shape[1]
        limits = _floats(n, cost, low, high)
        self._highs.addCols(n, *limits, matrix.nnz, *_ints(matrix.indptr[:-1], matrix.indices), matrix.data)

    def add_rows(self, low: ArrayLike, high: ArrayLike, entries: object) -> None:
        matrix = csr_array(entries, dtype=float)
        n = matrix.shape[0]
        limits = _floats(n, low, high)
        self._highs.addRows(n, *limits, matrix.nnz, *_ints(matrix.indptr[:-1], matrix.indices), matrix.data)

    def drop_columns(self, columns: ArrayLike) -> None:
        self._highs.deleteCols(np.size(columns), *_ints(columns))

    def drop_rows(self, rows: ArrayLike) -> None:
        self._highs.deleteRows(np.size(rows), *_ints(rows))

    def limit_row(self, row: int, low: float, high: float) -> None:
        self._highs.changeRowBounds(row, low, high)

    def limit_column(self, column: int, low: float, high: float) -> None:
        self._highs.changeColBounds(column, low, high)

    def set_costs(self, costs: ArrayLike) -> None:
        self._highs.changeColsCost(self.columns, *_ints(np.arange(self.columns)), *_floats(self.columns, costs))

    def set_entry(self, row: int, column: int, value: float) -> None:
        self._highs.changeCoeff(row, column, value)

    def use_devex(self) -> None:
        """For a programme that gains rows all the time: steepest edge would work out every weight anew."""
        self._set(simplex_dual_edge_weight_strategy=1)

    def solve(self, budget: Budget, simplex: int = DUAL) -> Answer | None:
        """The optimum, warm-started. None if there is none (see `infeasible`) or the budget ran out."""
        self._set(simplex_strategy=simplex)
        status = self._run(budget)
        if status not in (Status.kOptimal, Status.kInfeasible) and not budget.over():
            # A warm basis can go numerically sour; a cold start usually does not.
            self._highs.clearSolver()
            self._set(simplex_strategy=DUAL)
            status = self._run(budget)
        return self._answer(status)

    def solve_from_inside(self, budget: Budget) -> Answer | None:
        """The optimum by interior point, which suits one large solve."""
        self._set(solver="ipm", presolve="on", time_limit=budget.remaining())
        self._highs.cbIpmInterrupt.subscribe(lambda event: event.interrupt(budget.over()))
        return self._answer(self._run(budget))

    def _answer(self, status: object) -> Answer | None:
        self.infeasible = status == Status.kInfeasible
        if status != Status.kOptimal:
            return None
        found = self._highs.getSolution()
        return Answer(np.array(found.col_value), np.array(found.col_dual), np.array(found.row_dual))

    def _run(self, budget: Budget) -> object:
        # A callback rather than a time limit, because it also sees Stop.
        self._highs.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(budget.over()))
        self._highs.run()
        self._highs.cbSimplexInterrupt.clear()
        return self._highs.getModelStatus()

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            if self._highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise ValueError(f"HiGHS refused the option {name}={value}")


def _floats(n: int, *arrays: ArrayLike) -> list[Floats]:
    return [np.array(np.broadcast_to(np.asarray(array), n), dtype=float) for array in arrays]


def _ints(*arrays: ArrayLike) -> list[np.ndarray]:
    return [np.asarray(array, dtype=np.int32) for array in arrays]
