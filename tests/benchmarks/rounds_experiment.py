"""Repeats the comparison of Yang et al. 2019, with `best` beside it: by attacker, penalty, degree and size.

Spots are random in a square that takes 12 minutes to cross for 30 of them, and coefficients are from 0.001 to 1. The
penalty is a share of what he gets against the shortest tour with none. Cells are what he expects as a share of
that, the mean of three sites (one for the other sizes). Every method gets 5 s for each 30 spots,
at most 30 s.
"""

import itertools
import math
import random
from statistics import mean

import planner
from planner.missions.rounds.best.warming import compile_kernels
from planner.missions.rounds.kind import OPTIONS
from planner.scenario.storage import read_scenario
from planner.wording import number

USUAL = {"attacker": "full", "penalty": 0, "degree": 0, "size": 30}
ROWS = [
    *({"attacker": attacker, "penalty": share} for attacker in ("full", "local", "none") for share in (0, 0.25, 1)),
    *({"degree": degree, "penalty": share} for degree in (1, 2) for share in (0, 0.25)),
    *({"size": size} for size in (10, 100, 200)),
]


def site_of(seed, attacker, degree, size):
    rng, side = random.Random(seed), 720 * math.sqrt(size / 30)
    nodes = [{"id": f"n{n}", "x": rng.uniform(0, side), "y": rng.uniform(0, side)} for n in range(size)]
    edges = [{"id": f"{a}-{b}", "from": f"n{a}", "to": f"n{b}"} for a, b in itertools.combinations(range(size), 2)]
    targets = [
        {"id": f"t{n}", "node": f"n{n}", "value": 1, "loss_rate": [rng.uniform(0.001, 1) for _ in range(degree + 1)]}
        for n in range(size)
    ]
    mission = {"id": "m", "kind": "rounds", "speed_kmh": 3.6, "attacker": attacker}
    return read_scenario({"format": 1, "nodes": nodes, "edges": edges, "targets": targets, "missions": [mission]})


def shares(seed, attacker, penalty, degree, size):
    site, limit_s = site_of(seed, attacker, degree, size), min(30, max(5, size / 6))
    scale = planner.solve(site, method="tsp-b", options={"alpha": 1, "backbone": "tour"}, seed=seed).attacker_utility
    site = planner.set_mission(site, "m", penalty=penalty * scale)
    plans = [planner.solve(site, method=name, time_limit=limit_s, seed=seed) for name in OPTIONS]
    return [*(plan.attacker_utility / scale for plan in plans), plans[0].bound / scale]


def main():
    compile_kernels()
    print("| " + " | ".join([*USUAL, *(f"`{name}`" for name in OPTIONS), "bound"]) + " |")
    for changes in ROWS:
        row = USUAL | changes
        found = [shares(seed, **row) for seed in range(1 if "size" in changes else 3)]
        cells = [number(mean(column), 2) for column in zip(*found, strict=True)]
        print("| " + " | ".join([*map(str, row.values()), *cells]) + " |", flush=True)


if __name__ == "__main__":
    main()
