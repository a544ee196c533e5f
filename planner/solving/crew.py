"""Runs searches and the bound side by side, on as many threads as there are cores."""

import os
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from types import TracebackType
from typing import Self, TypeVar

from planner.solving.budget import Budget

T = TypeVar("T")
MOST_THREADS = 8
SWITCH_S = 1e-4


class Crew:
    def __init__(self) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self._cores = min(cores, MOST_THREADS)
        self._pool = ThreadPoolExecutor(self._cores + 1, thread_name_prefix="solver")
        self._aside: Future[None] | None = None
        self._dismissed = False

    def __enter__(self) -> Self:
        # A search takes the GIL back dozens of times, and by default would wait 5 ms for the bound at each.
        self._usual_switch_s = sys.getswitchinterval()
        sys.setswitchinterval(min(self._usual_switch_s, SWITCH_S))
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._dismissed = True
        self._pool.shutdown()
        sys.setswitchinterval(self._usual_switch_s)
        if self._aside and error is None:
            self._aside.result()

    @property
    def hands(self) -> int:
        """How many tasks can run at once now."""
        return max(1, self._cores - self.busy_aside)

    @property
    def busy_aside(self) -> bool:
        return self._aside is not None and not self._aside.done()

    def set_aside(self, work: Callable[[Budget], None], budget: Budget) -> None:
        """Starts the one long task, which ends with its budget or with the crew."""
        self._aside = self._pool.submit(work, budget.until(lambda: self._dismissed))

    def run(self, tasks: Sequence[Callable[[], T]]) -> list[T]:
        """The tasks' results, in order."""
        hands = min(self.hands, len(tasks))
        pending, results = iter(enumerate(tasks)), {}

        def work() -> None:
            for index, task in pending:
                results[index] = task()

        helpers = [self._pool.submit(work) for _ in range(hands - 1)]
        work()
        for helper in helpers:
            helper.result()
        return [results[index] for index in range(len(tasks))]
