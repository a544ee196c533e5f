"""Puts `best` beside `cass` on the paper's own size of escort, and shows `dass` fooled.

Times are of `planner.solve`, scoring included, with the search compiled and loaded. The two take turns.
"""

import statistics
import time

import pytest

import planner
from tests.benchmarks.bench import shared_folder

ROUNDS, LIMIT_S = 5, 300


def timed(site, method, seed):
    began = time.perf_counter()
    plan = planner.solve(site, method=method, time_limit=LIMIT_S, seed=seed)
    return time.perf_counter() - began, plan


def main():
    cases = shared_folder(__doc__) / "cases/escort"
    site = planner.load(cases / "03-limit.json")
    fooled, right = (timed(site, method, 1)[1] for method in ("dass", "best"))
    print(
        f"03: dass believes {fooled.apparent_utility:.2f} and suffers {fooled.attacker_utility:.2f}; "
        f"the optimum is {right.bound:.2f}"
    )
    site, seconds = planner.load(cases / "07-paper.json"), {"cass": [], "best": []}
    for seed in range(ROUNDS):
        levels = []
        for method, times in seconds.items():
            took, plan = timed(site, method, seed)
            times.append(took)
            levels += [plan.attacker_utility, plan.bound]
        assert levels == pytest.approx(levels[:1] * 4, rel=1e-5)
    for method, times in seconds.items():
        spread = f"{min(times):.3f} to {max(times):.3f}"
        print(f"07: {method} proves {levels[0]:.4f} in {statistics.median(times):.3f} s ({spread})")
    print(f"best is {statistics.median(seconds['cass']) / statistics.median(seconds['best']):.0f} times faster")


if __name__ == "__main__":
    main()
