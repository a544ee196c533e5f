"""Puts `best` beside `covering-sets` on the papers' hard instances, as they grow.

Every junction is a target, every street takes one second, one sensor watches all, each attack takes one second less
than there are targets, and values are uniform on (0, 1]. The streets are a random tree with further random pairs, up to
a share of all pairs. The guard's post is random. Each size has one instance for each share. A size counts as finished
if `covering-sets` proves every one within a minute. Times are of `planner.solve`, with the search compiled and loaded.
"""

import time
from itertools import combinations, count

import numpy as np
import pytest

import planner
from tests.support.alarm_truth import site_of

DENSITIES = (0.05, 0.1, 0.25, 0.5, 1.0)
LIMIT_S = 60
BEYOND = (30, 50)


def instance(size, density):
    rng = np.random.default_rng([size, round(100 * density)])
    pairs = {(int(rng.integers(node)), node) for node in range(1, size)}
    others = [pair for pair in combinations(range(size), 2) if pair not in pairs]
    more = max(0, round(density * size * (size - 1) / 2) - len(pairs))
    pairs |= {others[index] for index in rng.permutation(len(others))[:more]}
    targets = [(node, 1 - rng.random(), size - 1) for node in range(size)]
    return site_of([(*pair, 1) for pair in sorted(pairs)], targets, posts=[int(rng.integers(size))])


def timed(site, method):
    """Seconds, and the value if it was proven."""
    began = time.perf_counter()
    plan = planner.solve(site, method=method, time_limit=LIMIT_S, seed=1)
    return time.perf_counter() - began, plan.bound if plan.bound == plan.attacker_utility else None


def main():
    timed(instance(12, 0.1), "best")
    print("targets  covering-sets (all, slowest)  best (all, slowest)  ratio")
    for size in count(10, 2):
        paper, ours = [], []
        for density in DENSITIES:
            (slow, value), (quick, same) = (timed(instance(size, density), m) for m in ("covering-sets", "best"))
            if value is None:
                break
            assert same == pytest.approx(value, abs=1e-5), (size, density)
            paper.append(slow)
            ours.append(quick)
        if len(paper) < len(DENSITIES):
            print(f"{size:7}  not finished at density {density}: gave up after {slow:.0f} s")
            break
        print(
            f"{size:7}  {sum(paper):8.2f} s {max(paper):8.2f} s {sum(ours):14.3f} s {max(ours):7.3f} s "
            f"{sum(paper) / sum(ours):7.0f}",
            flush=True,
        )
    for size in BEYOND:
        runs = [timed(instance(size, density), "best") for density in DENSITIES]
        proven = sum(value is not None for _, value in runs)
        print(f"{size:7}  best alone: {proven} of {len(runs)} proven, the slowest in {max(s for s, _ in runs):.2f} s")


if __name__ == "__main__":
    main()
