"""Runs the search on threads of its own, so that news and Stop never wait for a stage to end."""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from planner.missions.rounds.best.search import Search
from planner.missions.rounds.incumbent import Incumbent
from planner.solving.budget import Budget
from planner.solving.crew import Crew
from planner.solving.step import Step

POLL_S = 0.1


def improve(incumbent: Incumbent, budget: Budget, rng: np.random.Generator) -> Iterator[Step]:
    dismissed = threading.Event()
    with Crew() as crew, ThreadPoolExecutor(1) as lead:
        search = Search(incumbent, crew, budget.until(lambda: dismissed.is_set() or incumbent.optimal), rng)
        running = lead.submit(search.run)
        try:
            while wait([running], POLL_S).not_done:
                yield incumbent.step(search.stage)
        finally:
            dismissed.set()
        running.result()
